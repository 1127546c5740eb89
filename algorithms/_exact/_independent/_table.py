"""The options that the exact solvers choose among, listed only as deep as a proof needs.

A subsystem's unlisted, larger options are stood in for by one that is better than them all: it
never fails, and uses what the smallest of them would. An optimum without a stand-in is therefore
the true optimum; where a stand-in is chosen, that subsystem is listed deeper.
"""

from contextlib import suppress

import numpy as np

from rap_problems._core import NEGLIGIBLE, Bools, Floats, Ints, TooLargeError, loss_of
from rap_problems._models import MAX_OPTIONS
from rap_problems._space import Space

from ..._core import TIE, Deadline

# The depths to list at first, each with the most rows at which that depth is still cheap.
_FIRST_DEPTHS = ((24, 5_000), (8, 500_000), (3, MAX_OPTIONS))
# The share of the time that may go into the first table, before a shallower one is taken.
SHARE_FOR_FIRST_TABLE = 0.2
# Options of one subsystem count as equally good within this share, which is well inside a tie.
_SAME_LOSS = TIE / 100
# A subsystem is listed deeper for a bound's sake alone only up to this many options, and this
# depth, at which a stand-in is hardly a better buy than real options.
_FEW_OPTIONS, _DEEP = 600, 32


class Table:
    """Each subsystem's options down to its depth. A *choice* holds one row for each subsystem."""

    def __init__(
        self, space: Space, depths: Ints, deadline: Deadline, most_rows: int = MAX_OPTIONS
    ) -> None:
        self.space, self.resources, self.depths = space, space.resources, depths
        listed = space.shortlist(depths, most_rows, deadline.check)
        self.options, self.stand_in, self.up = listed.options, listed.stand_in, listed.up
        # All that is negligible counts alike, so the cheapest such option wins.
        self.down: Floats = np.maximum(listed.down, NEGLIGIBLE)
        self.loss = loss_of(self.up, self.down)
        self.costs: Floats = self.options.usage[:, 0] / space.resources.scale[0]
        self.starts: Ints = np.searchsorted(self.options.subsystem, np.arange(space.size))

    @classmethod
    def first(cls, space: Space, deadline: Deadline) -> "Table":
        """The table at the greatest of the first depths that is still cheap."""

        def listed(depth: int, most_rows: int) -> Table:
            return cls(space, np.full(space.size, depth), deadline, most_rows)

        for attempt in _FIRST_DEPTHS[:-1]:
            with suppress(TooLargeError):
                return listed(*attempt)
        return listed(*_FIRST_DEPTHS[-1])

    def deepened(self, subsystems: Bools, deadline: Deadline) -> "Table":
        """The table with these subsystems listed twice as deep."""
        deeper = np.maximum(2 * self.depths, 1)
        return Table(self.space, np.where(subsystems, deeper, self.depths), deadline)

    def cheap_to_deepen(self) -> Bools:
        """The subsystems that have a stand-in, and few enough options to list twice as deep."""
        sizes = np.diff(self.starts, append=len(self.up))
        has_stand_in: Bools = np.logical_or.reduceat(self.stand_in, self.starts)
        return has_stand_in & (sizes <= _FEW_OPTIONS) & (self.depths < _DEEP)

    def design(self, choice: Ints) -> Ints:
        return self.space.assemble(self.options.values[choice])

    def allows(self, choice: Ints) -> bool:
        """The exact check of the limits, for resources whose sums are rounded."""
        resources = self.resources
        if resources.whole[resources.limited].all() or self.stand_in[choice].any():
            return True
        return self.space.fits(self.design(choice))

    def trimmed(self, choice: Ints, limits: Floats | None) -> Ints | None:
        """For each subsystem, the cheapest of the best real options that use no more than now.

        The stand-ins also share what is left of `limits`, if those are given.
        """
        subsystem, usage = self.options.subsystem, self.options.usage
        allowed, is_stand_in = usage[choice], self.stand_in[choice]
        if limits is not None and is_stand_in.any():
            allowed[is_stand_in] += np.maximum(limits - allowed.sum(axis=0), 0) / is_stand_in.sum()
        within = (usage <= allowed[subsystem]).all(axis=1) & ~self.stand_in
        best = np.minimum.reduceat(np.where(within, self.loss, np.inf), self.starts)
        if np.isinf(best).any():
            return None
        rows = np.flatnonzero(within & (self.loss <= best[subsystem] * (1 + _SAME_LOSS)))
        sizes = self.options.values[rows].sum(axis=1)
        rows = rows[np.lexsort([sizes, *usage[rows].T[::-1], subsystem[rows]])]
        real = rows[np.searchsorted(subsystem[rows], np.arange(len(choice)))]
        return real if self.allows(real) else None

    def cheapened(self, choice: Ints, negligible: Bools, limits: Floats) -> Ints:
        """`choice` with each subsystem's cheapest option that `limits` still allow.

        Only options whose effect on the loss is `negligible` are taken.
        """
        subsystem, usage = self.options.subsystem, self.options.usage
        now = choice[subsystem]
        savings = usage[now, 0] - usage[:, 0]
        rows = np.flatnonzero(negligible & (savings > 0) & ~self.stand_in)
        rows = rows[np.lexsort([self.loss[rows], -savings[rows], subsystem[rows]])]
        cheaper, left = choice.copy(), limits - usage[choice].sum(axis=0)
        for its_rows in np.split(rows, np.flatnonzero(np.diff(subsystem[rows])) + 1):
            extra = usage[its_rows] - usage[now[its_rows]]
            if len(fitting := np.flatnonzero((extra <= left).all(axis=1))):
                cheaper[subsystem[its_rows[0]]], left = (
                    its_rows[fitting[0]],
                    left - extra[fitting[0]],
                )
        return cheaper if self.allows(cheaper) else choice
