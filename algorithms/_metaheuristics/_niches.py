"""Keep designs with different whole values apart while their real values settle.

Whole values show their worth only with real ones that suit them. So those that happen to be tuned
first would take over a population. A *niche* holds the designs with the same whole values.
"""

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._space import Space

from .._operators._steps import hashes_of

# For this share of a run, a niche takes only so many designs.
_SHARE_OF_RUN, _ROOM = 0.6, 6


def has_niches(space: Space, progress: float) -> bool:
    return bool(space.reals) and progress < _SHARE_OF_RUN


def are_crowded_out(space: Space, designs: Ints, energies: Floats) -> Bools:
    """Whether designs of lower energy fill each one's niche."""
    niches = _niches(space, designs)
    order, places = np.lexsort([energies, niches]), np.empty(len(designs), dtype=np.int64)
    places[order] = np.arange(len(order)) - np.searchsorted(niches[order], niches[order])
    return places >= _ROOM


def may_move(space: Space, held: Ints, reached: Ints) -> Bools:
    """Whether each of the `held` designs would stay in its niche, or reach one with room."""
    before, after = _niches(space, held), _niches(space, reached)
    allowed: Bools = (after == before) | ((after[:, None] == before).sum(axis=1) < _ROOM)
    return allowed


def _niches(space: Space, designs: Ints) -> Ints:
    """A hash of each design's whole values."""
    return hashes_of(np.delete(designs, space.reals.columns, axis=1))
