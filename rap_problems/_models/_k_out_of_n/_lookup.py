"""Remembered figures, so that a search solves each chain once."""

import numpy as np

from ..._core import NEVER, Floats, Ints
from .._states import RepairLoad
from .._variables import Box
from ._figures import design_figures, option_figures, repair_load
from ._layout import Layout, OptionRows

_MOST_ENTRIES = 4_000_000
# In states of chains. Below this, one pass over the whole table beats many small ones.
_FILL_AT_ONCE = 400_000


class Lookup:
    """A table over the box of each member's variables, filled as designs ask for entries."""

    def __init__(self, layout: Layout, box: Box, member: Ints, slot: Ints) -> None:
        """Each variable is of a `member`, among whose variables it has a `slot`."""
        self._layout, self._low, self._high = layout, box.low, box.high
        spans = np.ones((layout.size, slot.max() + 1))
        spans[member, slot] = box.high - box.low + 1
        # Overflow cannot matter: such a table is never built.
        with np.errstate(over="ignore"):
            ends = np.cumprod(spans, axis=1)
        self._table: Floats | None = None
        if ends[:, -1].sum() > _MOST_ENTRIES:
            return
        sizes = ends[:, -1].astype(np.int64)
        self._strides = (ends / spans).astype(np.int64)[member, slot]
        self._offsets = np.cumsum(sizes) - sizes
        self._table = np.full((2, int(sizes.sum())), np.nan)
        longest = layout.totals(box.high) - layout.suspended
        is_simple = not (layout.typed or len(layout.stock_member))
        if is_simple and (sizes * longest).sum() < _FILL_AT_ONCE:
            own = np.repeat(np.arange(layout.size), sizes)
            entry = np.arange(len(own)) - self._offsets[own]
            crew, spares = np.divmod(entry, spans[own, 0].astype(np.int64))
            totals = layout.fewest[own] + spares
            crews = layout.min_crew[own] + crew if layout.dedicated else totals
            self._table[:] = option_figures(layout, layout.of_one_type(own, totals, crews))

    def __call__(self, designs: Ints) -> tuple[Floats, Floats]:
        """As `design_figures`, for valid designs."""
        layout = self._layout
        if self._table is None or (designs > self._high).any():
            return design_figures(layout, designs)
        steps = (designs - self._low) * self._strides
        entries = self._offsets + layout.totals(steps)
        if layout.dedicated:
            entries += steps[:, layout.crew_columns]
        if len(layout.stock_member):
            entries[:, layout.stock_member] += steps[:, layout.stock_columns]
        found = self._table.take(entries, axis=1)
        if len(missing := np.flatnonzero(np.isnan(found[0]))):
            new, first = np.unique(entries.ravel()[missing], return_index=True)
            options = layout.options(designs).take(missing[first])
            self._table[:, new] = option_figures(layout, options)
            found = self._table.take(entries, axis=1)
        return found[0], found[1]


class KnownLoads:
    """What the options met so far ask of a pool."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._columns: dict[bytes, int] = {}
        # The three arrays of a `RepairLoad`, with a column for each option.
        self._table = np.zeros((3, 0, 0))

    def __call__(self, options: OptionRows) -> RepairLoad:
        if self._table.size > _MOST_ENTRIES:
            self._columns, self._table = {}, np.zeros((3, 0, 0))
        rows = np.column_stack(options)
        keys = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist()
        if new := {key: row for row, key in enumerate(keys) if key not in self._columns}:
            found = np.array(repair_load(self._layout, options.take(np.array([*new.values()]))))
            length = max(found.shape[1], self._table.shape[1])
            self._table = np.dstack([_lengthened(self._table, length), _lengthened(found, length)])
            self._columns.update({key: len(self._columns) + i for i, key in enumerate(new)})
        return RepairLoad(*self._table[:, :, [self._columns[key] for key in keys]])


def _lengthened(loads: Floats, length: int) -> Floats:
    """With further numbers in repair, which never occur."""
    longer = np.zeros((3, length, loads.shape[2]))
    longer[0] = NEVER
    longer[:, : loads.shape[1]] = loads
    return longer
