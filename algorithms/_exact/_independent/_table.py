"""Tables whose options each have an A and a U, whatever the other subsystems take."""

import numpy as np

from rap_problems._core import NEGLIGIBLE, Bools, Floats, Ints, loss_of
from rap_problems._models import MAX_OPTIONS
from rap_problems._space import Space

from ..._core import TIE, Deadline
from .._search._table import Table
from . import _tuned as tuned

# Options of one subsystem count as equally good within this share, which is well inside a tie.
_SAME_LOSS = TIE / 100


class StandInError(Exception):
    """Ends a search that stand-ins would mislead, so that the table is deepened first.

    It holds the best choice so far, if any, and says which subsystems to list deeper.
    """

    def __init__(self, choice: Ints | None, subsystems: Bools) -> None:
        super().__init__()
        self.choice, self.subsystems = choice, subsystems


class RatedTable(Table):
    """A table with each option's A, U and loss."""

    up: Floats
    down: Floats
    loss: Floats

    def cheap_to_deepen(self) -> Bools:
        """The subsystems that are soon listed deeper: none, in a table made from another."""
        return np.zeros(len(self.starts), dtype=bool)

    def refuse_stand_ins(self, best: Ints | None) -> None:
        """Call this before a long search, which a table that is too shallow would waste."""
        if best is not None and self.stand_in[best].any():
            raise StandInError(best, self.stand_in[best])

    def refuse_cheap_stand_ins(self, best: Ints | None) -> None:
        """Call this before using planes, which any stand-in lowers, chosen or not."""
        if (subsystems := self.cheap_to_deepen()).any():
            raise StandInError(best, subsystems)

    def trimmed(self, choice: Ints, limits: Floats | None) -> Ints | None:
        """For each subsystem, the cheapest of the best real options that use no more than now.

        The stand-ins also share what is left of `limits`, if those are given.
        """
        subsystem, usage = self.options.subsystem, self.options.usage
        allowed, is_stand_in = usage[choice], self.stand_in[choice]
        if limits is not None and is_stand_in.any():
            allowed[is_stand_in] += np.maximum(limits - allowed.sum(axis=0), 0) / is_stand_in.sum()
        within = (usage <= allowed[subsystem]).all(axis=1) & ~self.stand_in
        best = self.least(np.where(within, self.loss, np.inf))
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
                cheaper[subsystem[its_rows[0]]] = its_rows[fitting[0]]
                left = left - extra[fitting[0]]
        return cheaper if self.allows(cheaper) else choice


class ListedTable(RatedTable):
    """Each subsystem's options down to its depth, as its model lists them."""

    def __init__(
        self, space: Space, depths: Ints, deadline: Deadline, most_rows: int = MAX_OPTIONS
    ) -> None:
        listed = space.shortlist(depths, most_rows, deadline.check)
        super().__init__(space, listed.options, listed.stand_in, space.size)
        self.depths = depths
        # All that is negligible counts alike, so the cheapest such option wins.
        self.up, self.down = listed.up, np.maximum(listed.down, NEGLIGIBLE)
        self.loss = loss_of(self.up, self.down)

    def cheap_to_deepen(self) -> Bools:
        """The subsystems that have a stand-in, and few enough options to list twice as deep."""
        has_stand_in: Bools = np.logical_or.reduceat(self.stand_in, self.starts)
        return has_stand_in & (self.sizes <= tuned.FEW_OPTIONS) & (self.depths < tuned.DEEP)
