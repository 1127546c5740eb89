"""The options that an exact solver chooses among, listed only as deep as a proof needs.

A subsystem's unlisted, larger options are stood in for by one that is better than them all: it
never fails, and uses what the smallest of them would. An optimum without a stand-in is therefore
the true optimum; where a stand-in is chosen, that subsystem is listed deeper.

With behaviours, more components need not help, so a stand-in stays for as long as any larger option
is affordable. It then fails as often as the largest would with parts at hand and no planned stops.
Each combination of the times to choose has a stand-in of its own. A stock is listed up to the size
that runs out with a chance below 1e-36, unless it costs more than the stand-in.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

import numpy as np

from rap_problems._core import Bools, Floats, Ints, TooLargeError
from rap_problems._models import MAX_OPTIONS, Options
from rap_problems._space import Space

from ..._core import Deadline, StopSearch

# The share of the time that may go into the first table, before a shallower one is taken.
_SHARE_FOR_FIRST_TABLE = 0.2


class NoOptionError(Exception):
    """Some subsystem has no option that leaves the others their least use."""


class Table:
    """Options (rows), sorted by subsystem. A *choice* holds one row for each subsystem.

    Each solver's table adds what it needs to know of how the options fail.
    """

    def __init__(self, space: Space, options: Options, stand_in: Bools, size: int) -> None:
        """`size` is the number of subsystems."""
        self.space, self.resources = space, space.resources
        self.options, self.stand_in = options, stand_in
        self.costs: Floats = options.usage[:, 0] / space.resources.scale[0]
        # Where each subsystem's options begin, and how many they are.
        self.starts: Ints = np.searchsorted(options.subsystem, np.arange(size))
        self.sizes: Ints = np.diff(self.starts, append=len(options))
        if not self.sizes.all():
            raise NoOptionError

    def least(self, scores: Floats) -> Floats:
        """The least of the options' scores (rows) in each subsystem."""
        return np.minimum.reduceat(scores, self.starts)

    def rows_by_subsystem(self) -> list[Ints]:
        return np.split(np.arange(len(self.options)), self.starts[1:])

    def design(self, choice: Ints) -> Ints:
        return self.space.assemble(self.options.values[choice])

    def allows(self, choice: Ints) -> bool:
        """The exact check of the limits, for resources whose sums are rounded."""
        resources = self.resources
        if resources.whole[resources.limited].all() or self.stand_in[choice].any():
            return True
        return self.space.fits(self.design(choice))

    def fits(self, choice: Ints, limits: Floats) -> bool:
        return (self.options.usage[choice].sum(axis=0) <= limits).all() and self.allows(choice)


AnyTable = TypeVar("AnyTable", bound=Table)


def deepest_cheap_table(
    kind: Callable[[Space, Ints, Deadline, int], AnyTable],
    space: Space,
    attempts: Sequence[tuple[int, int]],
    shallowest: int,
    deadline: Deadline,
) -> AnyTable:
    """The table of this `kind` at the first of the attempts that is cheap and quick enough.

    Each attempt is a depth, with the most rows at which that depth is still cheap.
    """
    with suppress(StopSearch), deadline.share_of_rest(_SHARE_FOR_FIRST_TABLE):
        for depth, most_rows in attempts:
            try:
                return kind(space, np.full(space.size, depth), deadline, most_rows)
            except TooLargeError:
                if most_rows == MAX_OPTIONS:
                    raise
    # The options are many or slow to compute. A shallow table soon gives a design to improve on.
    deadline.check()
    return kind(space, np.full(space.size, shallowest), deadline, MAX_OPTIONS)


def doubled(depths: Ints, subsystems: Bools) -> Ints:
    """The depths at which these subsystems are listed twice as deep."""
    return np.where(subsystems, np.maximum(2 * depths, 1), depths)
