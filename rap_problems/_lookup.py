"""Remembered subsystem availabilities, so that a search solves each chain once."""

import numpy as np

from ._arrays import Floats, Ints
from ._bounds import Bounds
from ._chain import availabilities, design_availabilities
from ._layout import Layout

_MOST_ENTRIES = 4_000_000
_FILL_AT_ONCE = 400_000  # chain states; below this, one pass beats many small ones


class Lookup:
    """A table over the box of each subsystem's variables, filled as designs ask for entries."""

    def __init__(self, layout: Layout, bounds: Bounds) -> None:
        self._layout = layout
        own = layout.n_var - int(layout.pooled)
        self._low, self._high = bounds.low[:own], bounds.high[:own]
        spans = np.ones((layout.size, layout.ratios.shape[1] + 1))
        self._owner = np.concatenate([layout.owner, np.arange(layout.size)])[:own]
        self._slot = np.concatenate([layout.slot, np.full(layout.size, -1)])[:own]
        spans[self._owner, self._slot] = self._high - self._low + 1
        # Overflow cannot matter: such a table is never built.
        with np.errstate(over="ignore"):
            ends = np.cumprod(spans, axis=1)
        self._table: Floats | None = None
        if ends[:, -1].sum() > _MOST_ENTRIES:
            return
        sizes = ends[:, -1].astype(np.int64)
        self._strides = (ends / spans).astype(np.int64)[self._owner, self._slot]
        self._offsets = np.cumsum(sizes) - sizes
        self._table = np.full((2, int(sizes.sum())), np.nan)
        if not layout.typed and (sizes * (bounds.most - layout.idle)).sum() < _FILL_AT_ONCE:
            subsystem = np.repeat(np.arange(layout.size), sizes)
            entry = np.arange(len(subsystem)) - self._offsets[subsystem]
            crew, spares = np.divmod(entry, spans[subsystem, 0].astype(np.int64))
            totals = layout.fewest[subsystem] + spares
            crews = layout.min_crew[subsystem] + crew if layout.dedicated else totals
            self._table[:] = availabilities(layout, subsystem, totals[:, None], crews)

    def __call__(self, designs: Ints) -> tuple[Floats, Floats]:
        """A and U of each subsystem (column) of each valid design (row)."""
        layout, own = self._layout, designs[:, : len(self._low)]
        if self._table is None or (own > self._high).any():
            return design_availabilities(layout, designs)
        steps = (own - self._low) * self._strides
        entries = self._offsets + layout.totals(steps)
        if layout.dedicated:
            entries += steps[:, layout.n_counts :]
        found = self._table.take(entries, axis=1)
        if (missing := np.isnan(found[0])).any():
            new, first = np.unique(entries[missing], return_index=True)
            row, subsystem = (index[first] for index in np.nonzero(missing))
            counts = layout.counts(designs)[row, subsystem]
            crews = layout.crews(designs)[row, subsystem]
            self._table[:, new] = availabilities(layout, subsystem, counts, crews)
            found = self._table.take(entries, axis=1)
        return found[0], found[1]
