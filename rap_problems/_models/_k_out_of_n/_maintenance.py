"""Planned maintenance: for a share of the time, the subsystem is one component short."""

from typing import NamedTuple

import numpy as np

from ..._core import Floats, Ints
from ._chains import LogChances, log


class Phases(NamedTuple):
    """The phases of some options' calendars: with all present, and with each type one short.

    Each has the row of its option, the counts that are present, and its share of the time.
    """

    option: Ints
    counts: Ints
    share: Floats


def phases_of(counts: Ints, outage_share: Floats) -> Phases:
    """`outage_share` is the share of the time for which each of an option's components is out."""
    option, kind = np.nonzero(counts * outage_share[:, None])
    short = counts[option]
    short[np.arange(len(option)), kind] -= 1
    all_present = np.maximum(1 - counts.sum(axis=1) * outage_share, 0)
    return Phases(
        np.concatenate([np.arange(len(counts)), option]),
        np.concatenate([counts, short]),
        np.concatenate([all_present, counts[option, kind] * outage_share[option]]),
    )


def over_the_calendar(chances: LogChances, phases: Phases, options: int) -> LogChances:
    """Each option's chances, from those of its phases."""
    if len(phases.option) == options:
        return chances
    mixed = LogChances.impossible(len(chances.up), options)
    for whole, of_phases in zip(mixed, chances, strict=True):
        np.logaddexp.at(whole.T, phases.option, (of_phases + log(phases.share)).T)
    return mixed
