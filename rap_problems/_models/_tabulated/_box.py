"""The range of the variables of users' models, and the steps within it."""

import numpy as np

from ..._core import Bools, Floats, Ints, Random
from .._variables import SwitchingBox


class TabulatedBox(SwitchingBox):
    """A box in which counts grow and shrink, and any whole variable can be switched to any value.

    Nothing is known of a model's shape, so the switch is what crosses a dip in its figures.
    """

    def __init__(
        self,
        low: Ints,
        high: Ints,
        step_usage: Floats,
        is_count: Bools,
        member: Ints,
        is_real: Bools | bool = False,
    ) -> None:
        super().__init__(low, high, step_usage)
        self._is_count = is_count
        self._free = np.flatnonzero((high > low) & np.logical_not(is_real))
        self.switchable = len(np.unique(member[self._free]))

    def normalise(self, designs: Ints) -> None:
        np.clip(designs, self.low, self.high, out=designs)

    def can_grow(self, designs: Ints) -> Bools:
        return super().can_grow(designs) & self._is_count

    def can_shrink(self, designs: Ints) -> Bools:
        return super().can_shrink(designs) & self._is_count

    def switch(self, designs: Ints, random: Random) -> Ints:
        rows, variables = np.arange(len(designs)), random.choice(self._free, len(designs))
        low, span = self.low[variables], (self.high - self.low + 1)[variables]
        # A count mostly jumps a short way, and a choice goes to any other value.
        short = random.geometric(0.4, len(rows)) * random.choice([-1, 1], len(rows))
        jumps = np.where(self._is_count[variables], short, random.integers(1, span))
        designs[rows, variables] = low + (designs[rows, variables] - low + jumps) % span
        return variables

    def random_starts(self, count: int, random: Random) -> tuple[Ints, Bools]:
        chosen = random.integers(self.low, self.high + 1, (count, len(self.low)))
        return np.where(self._is_count, self.low, chosen), np.tile(self._is_count, (count, 1))
