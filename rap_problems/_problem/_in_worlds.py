"""A problem whose mean times are other than the given ones, or are averaged over."""

from collections.abc import Iterator

import numpy as np

from .._core import Floats, Ints
from .._description._copies import has_copies
from .._models import WhatIf
from .._structures import Formula
from .._uncertainty import Averaging, Uncertainty, Worlds
from ._access import scorer_of, varied
from ._problem import RedundancyProblem

_OPTIONS_AT_ONCE = 20_000


def unavailabilities_in(
    problem: RedundancyProblem, uncertainty: Uncertainty, worlds: Worlds, designs: Ints
) -> Iterator[Floats]:
    """U in each world (row) of each design (column), a few worlds at a time."""
    scorer = scorer_of(problem)
    space = scorer.space
    if problem.system.demand is not None or _has_event_by_share(problem):
        for row in range(worlds.count):
            other = varied(problem, uncertainty.system_in(worlds, row))
            yield scorer_of(other).figures(designs).unavailability[None]
        return
    # The pieces grow slowly, so that a slow model cannot keep the caller from its clock. A pool's
    # figures look at it themselves, and take long to set up.
    growth, at_once = (2, 1) if space.pool else (0.25, len(designs))
    most, start = _OPTIONS_AT_ONCE // (space.size * at_once) + 1, 0
    while start < worlds.count:
        some = worlds.take(slice(start, start + min(int(start * growth) + 1, most)))
        start += some.count
        each = (scorer.structure.figures_in(space, uncertainty, some, x) for x in designs)
        yield np.column_stack([scorer.with_stops(figures).unavailability for figures in each])


def _has_event_by_share(problem: RedundancyProblem) -> bool:
    """Whether an event's rate follows those of its members from one world to another."""
    return any(event.share for event in problem.system.events)


def has_mean_of_means(problem: RedundancyProblem) -> bool:
    """Whether a design's mean A follows from its subsystems' mean figures.

    That needs independent subsystems, and an A that is linear in each one's figures.
    """
    scorer = scorer_of(problem)
    if scorer.space.pool or problem.system.shutoff == "system":
        return False
    # Copies share their true mean times, and so do an event and the members that it has a share of.
    if has_copies(problem.system.groups) or _has_event_by_share(problem):
        return False
    is_formula = isinstance(scorer.structure, Formula)
    return not is_formula or scorer.structure.as_diagram(scorer.space.size) is not None


def averaged(problem: RedundancyProblem, averaging: Averaging) -> RedundancyProblem:
    """The problem in which each option has its mean figures."""
    other = varied(problem, problem.system)
    scorer = scorer_of(other)
    scorer.space = scorer.space.what_if(WhatIf(averaging=averaging))
    return other
