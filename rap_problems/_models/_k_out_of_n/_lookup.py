"""Remembered figures, so that a search solves each chain once."""

import numpy as np

from ..._core import Floats, Ints
from .._variables import Box
from ._figures import design_figures, option_figures
from ._layout import Layout

_MOST_ENTRIES = 4_000_000
# In states of chains. Below this, one pass over the whole table beats many small ones.
_FILL_AT_ONCE = 400_000


class Lookup:
    """A table over the box of each member's variables, filled as designs ask for entries."""

    def __init__(self, layout: Layout, box: Box) -> None:
        member, slot = layout.member, layout.slot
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
        is_simple = not (layout.typed or layout.further)
        if is_simple and (sizes * longest).sum() < _FILL_AT_ONCE:
            owner = np.repeat(np.arange(layout.size), sizes)
            entry = np.arange(len(owner)) - self._offsets[owner]
            crew, spares = np.divmod(entry, spans[owner, 0].astype(np.int64))
            totals = layout.fewest[owner] + spares
            crews = layout.min_crew[owner] + crew if layout.dedicated else totals
            self._table[:] = option_figures(layout, layout.of_one_type(owner, totals, crews))

    def __call__(self, designs: Ints) -> tuple[Floats, Floats]:
        """As `design_figures`, for valid designs."""
        layout = self._layout
        if self._table is None or (designs > self._high).any():
            return design_figures(layout, designs)
        steps = (designs - self._low) * self._strides
        entries = self._offsets + layout.totals(steps)
        if layout.dedicated:
            entries += steps[:, layout.crew_columns]
        for further in layout.further:
            entries[:, further.members] += steps[:, further.columns]
        found = self._table.take(entries, axis=1)
        if len(missing := np.flatnonzero(np.isnan(found[0]))):
            new, first = np.unique(entries.ravel()[missing], return_index=True)
            options = layout.options(designs).take(missing[first])
            self._table[:, new] = option_figures(layout, options)
            found = self._table.take(entries, axis=1)
        return found[0], found[1]
