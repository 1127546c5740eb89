"""The built-in model under a pooled crew: its options' loads, and the stand-ins for larger ones.

Spares must outlast the pool's queue, so no count is too large to help: a stand-in stays for as
long as any larger option is affordable.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from ..._core import NEVER, Floats, Ints, look_at_clock
from ..._uncertainty import Uncertainty, Worlds
from .._abilities import Pooling
from .._options import PooledOptions, refuse_too_many
from .._states import RepairLoad
from .._variables import Box, Scope
from ._box import KOutOfNBox
from ._claims import sure_outages
from ._figures import in_worlds, repair_load
from ._layout import Layout, OptionRows
from ._listing import as_options, checked_work, list_options, without_covered
from ._usage import Usage

# The most options times their numbers in repair. The solver holds a few arrays of this size.
_MOST_CELLS = 5_000_000
# The work between two looks at the clock, in options times the square of their length.
_CELLS_AT_ONCE = 150_000
_MOST_REMEMBERED = 4_000_000
_NO_LOAD = RepairLoad(np.zeros((1, 1)), np.ones((1, 1)), np.zeros((1, 1)))


class KOutOfNPooling(Pooling):
    def __init__(self, layout: Layout, usage: Usage) -> None:
        self._layout, self._usage = layout, usage
        # The three arrays of a `RepairLoad`, with a column for each option met so far.
        self._table = np.zeros((3, 0, 0))
        self._columns: dict[bytes, int] = {}

    def most_in_repair(self, designs: Ints) -> Ints:
        return self._layout.most_failed_of(self._layout.totals(designs))

    def most_in_repair_within(self, box: Box) -> int:
        assert isinstance(box, KOutOfNBox)
        return int(self._layout.most_failed_of(box.most) @ self._layout.copies)

    def repair_loads(self, designs: Ints, remember: bool) -> list[RepairLoad]:
        size, options = self._layout.size, self._layout.options(designs)
        # Only the chains of behaviours are dearer to solve than to look up.
        if remember and self._layout.behaviours:
            together = self._remembered(options)
        else:
            together = repair_load(self._layout, options)
        return [
            RepairLoad(*(np.ascontiguousarray(rows[: most + 1, member::size]) for rows in together))
            for member, most in enumerate(self.most_in_repair(designs).max(axis=0))
        ]

    def repair_loads_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> list[RepairLoad]:
        together = in_worlds(self._layout, design, uncertainty, worlds, repair_load)
        return [
            RepairLoad(*np.ascontiguousarray(together[:, : most + 1, :, member]))
            for member, most in enumerate(self.most_in_repair(design))
        ]

    def _remembered(self, options: OptionRows) -> RepairLoad:
        if self._table.size > _MOST_REMEMBERED:
            self._columns, self._table = {}, np.zeros((3, 0, 0))
        keys = options.keys().tolist()
        if new := {key: row for row, key in enumerate(keys) if key not in self._columns}:
            found = np.array(repair_load(self._layout, options.take(np.array([*new.values()]))))
            length = max(found.shape[1], self._table.shape[1])
            self._table = np.dstack([_lengthened(self._table, length), _lengthened(found, length)])
            self._columns.update({key: len(self._columns) + i for i, key in enumerate(new)})
        return RepairLoad(*self._table[:, :, [self._columns[key] for key in keys]])

    def shortlist(
        self,
        scope: Scope,
        depths: Ints,
        members: Ints,
        most_rows: int,
        check_time: Callable[[], None],
    ) -> dict[int, PooledOptions]:
        layout, usage, found = self._layout, self._usage, {}
        listed = np.minimum(layout.fewest + depths, layout.most)
        any_crew = np.zeros(layout.size, dtype=bool)
        rows, used = list_options(layout, usage, scope, listed, listed, any_crew, most_rows)
        least, has_larger = usage.of_larger(listed, scope)
        rows, used = without_covered(
            layout, rows, used, np.flatnonzero(has_larger), least[has_larger]
        )
        checked_work(layout, rows)
        refuse_too_many(len(used), len(used) * _MOST_CELLS // int(listed[rows.member].sum() or 1))
        if len(np.unique(rows.member)) < layout.size:
            return {}
        floors = np.where(layout.n_types == 1, sure_outages(layout)[:, 0], 0).tolist()
        wanted = rows.take(np.isin(rows.member, members))
        least_loads = _least_loads(layout, members[has_larger[members]], listed + 1)
        for member, load in _loads_of(layout, wanted, check_time).items():
            some = np.arange(*rows.member.searchsorted([member, member + 1]))
            amounts, floor = used[some], None
            if has_larger[member]:
                some, floor = np.append(some, some[-1]), floors[member]
                amounts = np.vstack([amounts, least[member]])
                load = RepairLoad.joined([load, least_loads[member]])
            found[member] = PooledOptions(as_options(layout, rows.take(some), amounts), load, floor)
        return found


def _loads_of(
    layout: Layout, options: OptionRows, check_time: Callable[[], None]
) -> dict[int, RepairLoad]:
    """The loads of each member's options."""
    lengths = layout.most_failed(options) + 1
    cuts = np.flatnonzero(np.diff(np.cumsum(lengths**2) // _CELLS_AT_ONCE)) + 1
    parts: dict[int, list[RepairLoad]] = defaultdict(list)
    for rows in np.split(np.arange(len(lengths)), cuts):
        check_time()
        together, members = repair_load(layout, options.take(rows)), options.member[rows]
        for member in np.unique(members).tolist():
            is_its = members == member
            length = lengths[rows[is_its]].max()
            parts[member].append(RepairLoad._make(field[:length, is_its] for field in together))
    return {member: RepairLoad.joined(loads) for member, loads in parts.items()}


def _least_loads(layout: Layout, members: Ints, components: Ints) -> dict[int, RepairLoad]:
    """For some members, no more than the load of any option with at least so many components."""
    loads, rising = dict.fromkeys(members.tolist(), _NO_LOAD), []
    for member in loads:
        subsystem = layout.members[member]
        if all(each.has_rising_load(subsystem) for each in layout.behaviours_of(member)):
            rising.append(member)
    if rising:
        ratios = np.where(layout.is_type, layout.load_ratios, np.inf)
        types, counts = (layout.first_count + ratios.argmin(axis=1))[rising], components[rising]
        loads |= _loads_of(layout, layout.of_one_type(types, counts, counts), look_at_clock)
    return loads


def _lengthened(loads: Floats, length: int) -> Floats:
    """With further numbers in repair, which never occur."""
    longer = np.zeros((3, length, loads.shape[2]))
    longer[0] = NEVER
    longer[:, : loads.shape[1]] = loads
    return longer
