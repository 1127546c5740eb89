"""The options that the exact solvers choose among, listed only as deep as a proof needs.

A subsystem's unlisted, larger options are stood in for by one that is better than them all: it
never fails, and uses what the smallest of them would. An optimum without a stand-in is therefore
the true optimum; where a stand-in is chosen, that subsystem is listed deeper.
"""

from contextlib import suppress

import numpy as np

from rap_problems._arrays import Bools, Floats, Ints
from rap_problems._bounds import affordable_counts, still_improves
from rap_problems._chain import NEGLIGIBLE, availabilities, loss_of
from rap_problems._errors import TooLargeError
from rap_problems._options import MAX_OPTIONS, Options, list_options
from rap_problems._resources import Resources

from .._deadline import Deadline
from .._outcome import TIE

_MOST_STATES = 2_000_000_000
_STATES_AT_ONCE = 2_000_000
# The spares to list at first, each with the most rows at which that depth is still cheap.
_FIRST_DEPTHS = ((24, 5_000), (8, 500_000), (3, MAX_OPTIONS))
# Where types mix, options of one type are few. So past this depth they are listed further ahead,
# by this multiple of the depth.
_SHALLOW, _FURTHER = 8, 3


class Table:
    def __init__(
        self, resources: Resources, spares: Ints, deadline: Deadline, most_rows: int = MAX_OPTIONS
    ) -> None:
        layout = resources.layout
        self.resources, self.spares = resources, spares
        listed = np.minimum(layout.fewest + spares, layout.most)
        unpaid: Bools = resources.crew_units.max(axis=1) == 0
        ahead = layout.mixing & (layout.n_types > 1) & (spares > _SHALLOW)
        unmixed = np.minimum(listed + _FURTHER * spares * ahead, layout.most)
        real = list_options(resources, unmixed, unpaid, most_rows, most_mixed=listed)
        up, down = _tabulate(resources, real, deadline)
        extra = _stand_ins(resources, listed)
        order = np.argsort(np.concatenate([real.subsystem, extra.subsystem]), kind="stable")

        def merged(first: np.ndarray, second: np.ndarray) -> np.ndarray:
            return np.concatenate([first, second])[order] if len(second) else first

        self.options = Options(*map(merged, vars(real).values(), vars(extra).values()))
        self.stand_in: Bools = order >= len(real)
        self.up: Floats = merged(up, np.ones(len(extra)))
        # All that is negligible counts alike, so the cheapest such option wins.
        self.down: Floats = np.maximum(merged(down, np.zeros(len(extra))), NEGLIGIBLE)
        self.loss = loss_of(self.up, self.down)
        self.starts: Ints = np.searchsorted(self.options.subsystem, np.arange(layout.size))

    @classmethod
    def first(cls, resources: Resources, deadline: Deadline) -> "Table":
        def listed(depth: int, most_rows: int) -> Table:
            return cls(resources, np.full(resources.layout.size, depth), deadline, most_rows)

        for attempt in _FIRST_DEPTHS[:-1]:
            with suppress(TooLargeError):
                return listed(*attempt)
        return listed(*_FIRST_DEPTHS[-1])

    def deepened(self, subsystems: Bools, deadline: Deadline) -> "Table":
        return Table(self.resources, np.where(subsystems, 2 * self.spares, self.spares), deadline)

    def design(self, choice: Ints) -> Ints:
        return self.resources.layout.assemble(
            self.options.counts[choice], self.options.crew[choice]
        )

    def allows(self, choice: Ints) -> bool:
        """The exact check of the limits, for resources whose sums are rounded."""
        resources = self.resources
        if resources.whole[resources.limited].all() or self.stand_in[choice].any():
            return True
        return resources.fits(self.design(choice))

    def trimmed(self, choice: Ints, limits: Floats | None) -> Ints | None:
        """For each subsystem, the cheapest of the best real options that use no more than now.

        The stand-ins also share what is left of `limits`, if those are given.
        """
        subsystem, usage = self.options.subsystem, self.options.usage
        allowed, standing = usage[choice], self.stand_in[choice]
        if limits is not None and standing.any():
            allowed[standing] += np.maximum(limits - allowed.sum(axis=0), 0) / standing.sum()
        within = (usage <= allowed[subsystem]).all(axis=1) & ~self.stand_in
        best = np.minimum.reduceat(np.where(within, self.loss, np.inf), self.starts)
        if np.isinf(best).any():
            return None
        rows = np.flatnonzero(within & (self.loss <= best[subsystem] * (1 + TIE / 100)))
        sizes = self.options.crew[rows], self.options.counts[rows].sum(axis=1)
        rows = rows[np.lexsort([*sizes, *usage[rows].T[::-1], subsystem[rows]])]
        real = rows[np.searchsorted(subsystem[rows], np.arange(len(choice)))]
        return real if self.allows(real) else None

    def cheapened(self, choice: Ints, harmless: Bools, limits: Floats) -> Ints:
        """`choice` with each subsystem's cheapest `harmless` option that `limits` still allow."""
        subsystem, usage = self.options.subsystem, self.options.usage
        now = choice[subsystem]
        savings = usage[now, 0] - usage[:, 0]
        rows = np.flatnonzero(harmless & (savings > 0) & ~self.stand_in)
        rows = rows[np.lexsort([self.loss[rows], -savings[rows], subsystem[rows]])]
        cheaper, left = choice.copy(), limits - usage[choice].sum(axis=0)
        for own in np.split(rows, np.flatnonzero(np.diff(subsystem[rows])) + 1):
            extra = usage[own] - usage[now[own]]
            if len(fitting := np.flatnonzero((extra <= left).all(axis=1))):
                cheaper[subsystem[own[0]]], left = own[fitting[0]], left - extra[fitting[0]]
        return cheaper if self.allows(cheaper) else choice


def _tabulate(resources: Resources, options: Options, deadline: Deadline) -> tuple[Floats, Floats]:
    layout = resources.layout
    lengths = options.counts.sum(axis=1) - layout.idle[options.subsystem]
    work = np.cumsum(lengths * lengths // 3 + lengths if layout.mixing else lengths)
    if len(work) and work[-1] > _MOST_STATES:
        raise TooLargeError(
            f"the subsystems' {len(options):,} options are too large to tabulate; "
            "set min_components, max_components or max_repairmen, or use a metaheuristic."
        )
    figures = np.empty((2, len(options)))
    cuts = np.flatnonzero(np.diff(work // _STATES_AT_ONCE)) + 1
    for rows in map(slice, [0, *cuts], [*cuts, len(options)]):
        if rows.start:
            deadline.check()
        figures[:, rows] = availabilities(
            layout, options.subsystem[rows], options.counts[rows], options.crew[rows]
        )
    return figures[0], figures[1]


def _stand_ins(resources: Resources, listed: Ints) -> Options:
    layout, owner = resources.layout, resources.layout.owner
    usage = resources.least + (listed + 1 - layout.fewest)[:, None] * resources.lightest_units
    room = resources.limits - resources.least_total + resources.least
    columns = np.flatnonzero(((listed < layout.most) & (usage <= room).all(axis=1))[owner])
    if len(columns):
        crews = affordable_counts(resources)[1]
        columns = columns[still_improves(resources, columns, listed[owner[columns]], crews)]
    subsystem = np.unique(owner[columns])
    counts = np.zeros((len(subsystem), layout.ratios.shape[1]), dtype=np.int64)
    return Options(subsystem, counts, layout.min_crew[subsystem], usage[subsystem])
