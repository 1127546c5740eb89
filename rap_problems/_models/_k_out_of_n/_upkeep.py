"""What options pay in a year at some rate: for repairs, tests and replacements.

That is not linear in the variables. So it is split into a slope for each type, which is the least
that one more component adds, and the rest, which is never below 0 and never falls with one more.
"""

import numpy as np

from ..._core import Floats, Ints
from ..._description._system import has_yearly_costs
from ..._keys._declarations import YEARLY_COST
from ..._keys._time_units import year_in
from .._resources import UsageColumns
from ._composition import shaped_chains
from ._layout import PRACTICALLY_NEVER, Layout, OptionRows

# A slope is taken this much lower, so that rounding cannot make the rest negative.
_MARGIN = 1e-9


def yearly_parts(layout: Layout, options: OptionRows) -> dict[str, Floats]:
    """What each option pays in a year for all its copies, by the name of each part."""
    chains = shaped_chains(layout, options)
    by_type = chains.counts * chains.failure_rates * layout.repair_costs[options.member]
    is_real = layout.load_ratios[options.member] > PRACTICALLY_NEVER
    parts = {"repairs": (by_type * is_real).sum(axis=1) * chains.ageing_count / chains.totals}
    for behaviour in layout.acting:
        for name, amounts in behaviour.costs(chains).items():
            parts[name] = parts.get(name, 0) + amounts
    year = year_in(layout.system.time_unit) * layout.copies[options.member]
    return {name: amounts * year for name, amounts in parts.items()}


class Upkeep:
    """The same as usage, with a last axis for its columns."""

    def __init__(self, layout: Layout, columns: UsageColumns) -> None:
        self._layout, self._of_one = layout, np.zeros(len(columns.names))
        # For each count among the variables.
        self.slopes = np.zeros(layout.n_counts)
        self.applies = has_yearly_costs(layout.system)
        if self.applies:
            self._of_one = columns.amounts_of([{YEARLY_COST: 1.0}])[0]
            linear_from = layout.running.max(axis=1)
            (fewer, types), (more, _) = (self._every_choice(linear_from + step) for step in (0, 1))
            rises = np.maximum(self._whole(more) - self._whole(fewer), 0)
            self.slopes = _reduced(np.minimum, rises, types) * (1 - _MARGIN)

    @property
    def slope_amounts(self) -> Floats:
        return self.slopes[:, None] * self._of_one

    def beyond(self, options: OptionRows) -> Floats:
        """What each option uses beyond its slopes."""
        return self._rest(options)[:, None] * self._of_one

    def beyond_slopes(self, components: Ints) -> tuple[Floats, Floats]:
        """The least and the most of that, for each member's options with so many components."""
        layout = self._layout
        ends = np.zeros((2, layout.size))
        if self.applies:
            options, _ = self._every_choice(components)
            rest = self._rest(options)
            ends[:] = [_reduced(end, rest, options.member) for end in (np.minimum, np.maximum)]
        return ends[0, :, None] * self._of_one, ends[1, :, None] * self._of_one

    def least_beyond(self, options: OptionRows, components: Ints) -> Floats:
        """The least of that with each option's times, and so many components of any one type."""
        least = np.zeros(len(options.member))
        if self.applies and len(least):
            by_type, origins = self._layout.with_every_type(options, components)
            least = _reduced(np.minimum, self._rest(by_type), origins)
        return least[:, None] * self._of_one

    def beyond_per_component(self) -> Floats:
        """For each type, the least of that in its smallest option, over its components."""
        layout, least = self._layout, np.zeros(self._layout.n_counts)
        if self.applies:
            options, types = self._every_choice(layout.fewest)
            least = _reduced(np.minimum, self._rest(options), types)
        return (least / layout.fewest[layout.count_member])[:, None] * self._of_one

    def cheapest(self, options: OptionRows) -> Ints:
        """`options.chosen`, for one option of each member, with the times that cost least."""
        every, rows = self._layout.with_every_choice(options)
        order = np.lexsort([self._whole(every), rows])
        return every.chosen[order[np.searchsorted(rows, np.arange(len(options.member)))]]

    def _whole(self, options: OptionRows) -> Floats:
        whole: Floats = np.sum(list(yearly_parts(self._layout, options).values()), axis=0)
        return whole

    def _rest(self, options: OptionRows) -> Floats:
        layout = self._layout
        slopes = np.zeros(layout.is_type.shape)
        slopes[layout.is_type] = self.slopes
        linear = (options.counts * slopes[options.member]).sum(axis=1)
        rest: Floats = np.maximum(self._whole(options) - linear, 0)
        return rest

    def _every_choice(self, components: Ints) -> tuple[OptionRows, Ints]:
        """Each member's options of one type with so many components, and that type's column."""
        layout = self._layout
        counts = components[layout.count_member]
        return layout.with_every_choice(layout.of_one_type(np.arange(len(counts)), counts, counts))


def _reduced(by: np.ufunc, values: Floats, groups: Ints) -> Floats:
    """One value for each of the `groups`, which are 0, 1, 2 ... in rising order."""
    reduced: Floats = by.reduceat(values, np.flatnonzero(np.diff(groups, prepend=-1)))
    return reduced
