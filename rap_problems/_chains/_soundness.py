"""The states of chains whose good components may have failed without being noticed.

The hazard H that has built up since the last test is evenly spread over a range. Given H, each good
component is sound with chance exp(-α·H), and all are out together with chance 1 - exp(-β·H).
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from .._core import Floats, Ints, look_at_clock
from ._many import log

# Past this hazard nothing is sound, to within 1e-19.
_ALL_FAILED = 45.0
_CELLS_AT_ONCE = 2_000_000


class Hazards(NamedTuple):
    """For each chain: H just after a test, what it gains until the next, α and β."""

    start: Floats
    span: Floats
    alone: Floats
    together: Floats


def with_unsound(states: Floats, totals: Ints, hazards: Hazards) -> Floats:
    """States by the number missing, once the unsound components count as missing too."""
    peak = np.maximum(states.max(axis=1, keepdims=True), -1e300)
    before, after, outcomes = np.exp(states - peak), np.zeros_like(states), states.shape[1]
    at_once = _CELLS_AT_ONCE // (max(totals.max(), outcomes) + 1) ** 2 + 1
    for some in np.split(np.arange(len(totals)), range(at_once, len(totals), at_once)):
        look_at_clock()
        rows = np.column_stack(hazards)[some]
        _, first, case = np.unique(
            rows.view(f"V{rows.itemsize * 4}").ravel(), return_index=True, return_inverse=True
        )
        exactly = _unsound_chances(max(totals[some].max(), outcomes), Hazards(*rows[first].T))
        at_least = np.cumsum(exactly[..., ::-1], axis=-1)[..., ::-1]
        for missing in range(outcomes):
            good, further = np.maximum(totals[some] - missing, 0), outcomes - 1 - missing
            chances = np.vstack([exactly[case, good, :further].T, at_least[case, good, further]])
            after[:, missing:, some] += before[:, None, missing, some] * chances
    changed: Floats = log(after) + peak
    return changed


def _unsound_chances(most: int, hazards: Hazards) -> Floats:
    """[case, g, b]: the mean chance that b of g good components are unsound."""
    hazard, weights = _nodes(most, hazards)
    powers = np.arange(most + 1.0)[:, None]
    alone = (hazards.alone[:, None] * hazard)[:, None]
    spared = weights * np.exp(-hazards.together[:, None] * hazard)
    # [case, s, b]: the mean chance that some s components are sound, and b others are not.
    sound, unsound = np.exp(-alone * powers), (-np.expm1(-alone)) ** powers
    given_which = (sound * spared[:, None]) @ unsound.swapaxes(1, 2)
    good, bad = np.indices((most + 1, most + 1))
    chances: Floats = given_which[:, np.maximum(good - bad, 0), bad] * _binomials(most)
    chances[:, good[:, 0], good[:, 0]] += all_out(hazards)[:, None]
    return chances


def all_out(hazards: Hazards) -> Floats:
    """The mean chance that all are out together."""
    hazard, weights = _nodes(1, hazards._replace(alone=0 * hazards.alone))
    chance: Floats = (weights * -np.expm1(-hazards.together[:, None] * hazard)).sum(axis=1)
    return chance


def _nodes(most: int, hazards: Hazards) -> tuple[Floats, Floats]:
    """Values of H for each case (row), with the weights of Gauss and Legendre's rule.

    The chances change fastest just after a test, so the range is cut into pieces that double in
    length. One last node stands for all of it in which nothing can be sound.
    """
    rate = np.maximum(hazards.alone + hazards.together, 1e-300)
    covered = np.minimum(hazards.span, _ALL_FAILED / rate)
    pieces = math.ceil(math.log2(1 + most * (covered * rate).max() / 4)) or 1
    ends = np.append(0, 2.0 ** np.arange(1 - pieces, 1))
    places, shares = _gauss_legendre(8 + 4 * math.isqrt(most))
    places = (ends[:-1, None] + np.diff(ends)[:, None] * places).ravel()
    shares = (np.diff(ends)[:, None] * shares).ravel()
    part = np.where(covered < hazards.span, covered / np.maximum(hazards.span, 1e-300), 1)[:, None]
    hazard = np.column_stack([covered[:, None] * places, 1e3 / rate]) + hazards.start[:, None]
    return hazard, np.column_stack([part * shares, 1 - part])


@cache
def _gauss_legendre(count: int) -> tuple[Floats, Floats]:
    """The nodes and weights for the range from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def _binomials(most: int) -> Floats:
    table = np.zeros((most + 1, most + 1))
    table[:, 0] = 1
    for count in range(most):
        table[count + 1, 1:] = table[count, 1:] + table[count, :-1]
    return table
