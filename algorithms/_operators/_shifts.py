"""The step of a real decision, which is called a shift."""

import math

import numpy as np

from rap_problems._core import Bools, Ints
from rap_problems._space import Space

# A shift is normal. Its deviation, as a share of the range, is drawn on a logarithmic scale between
# two sizes, since no one size both explores and settles.
FINE = (3e-4, 0.2)
# Beside a change of a whole variable, the best real values lie further off.
COARSE = (0.03, 0.3)
# The chance that a step leaves the whole variables alone.
_FINE_CHANCE = 0.5


def shift(
    space: Space,
    designs: Ints,
    chosen: Bools | bool,
    sizes: tuple[float, float],
    random: np.random.Generator,
) -> None:
    """Shift, in place, the real variables (column) of each design (row) that are `chosen`."""
    columns = space.reals.columns
    low, high, shape = space.box.low[columns], space.box.high[columns], (len(designs), len(columns))
    shares = np.exp(random.uniform(math.log(sizes[0]), math.log(sizes[1]), shape)) * random.normal(
        size=shape
    )
    steps = (np.clip(shares, -1, 1) * chosen * (high - low)).astype(np.int64)
    designs[:, columns] = np.clip(designs[:, columns] + steps, low, high)


def _some_reals(space: Space, count: int, random: np.random.Generator) -> Bools:
    """For each of `count` designs, one real variable, and about one more."""
    draws = random.random((2, count, len(space.reals.columns)))
    chosen: Bools = draws[0] == draws[0].max(axis=1, keepdims=True)
    chosen |= draws[1] * draws.shape[2] < 1
    return chosen


def with_shifts(space: Space, before: Ints, after: Ints, random: np.random.Generator) -> Ints:
    """Steps of whole variables, from `before` to `after`, made into steps of the real ones too.

    Some give way to a fine shift. In the others, the subsystems that have changed shift with them.
    """
    is_fine = (random.random(len(after)) < _FINE_CHANCE) | (before == after).all(axis=1)
    designs = np.where(is_fine[:, None], before, after)
    changed = np.zeros((len(designs), space.size), dtype=bool)
    rows, variables = np.nonzero(designs != before)
    changed[rows, space.subsystem[variables]] = True
    shift(space, designs, changed[:, space.subsystem[space.reals.columns]], COARSE, random)
    shift(space, designs, _some_reals(space, len(designs), random) & is_fine[:, None], FINE, random)
    return designs
