"""What the built-in model's components, repairmen and parts use, and how many the limits afford."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..._core import Floats, Ints
from ..._description import component_types, component_uses
from ..._description._behaviours import stock_uses
from ..._description._sizes import MAX_COMPONENTS
from ..._description._subsystem import Subsystem, repairman_uses
from .._resources import COST, affordable
from .._variables import Scope
from ._layout import Layout


def uses_of_variables(layout: Layout, members: Sequence[Subsystem]) -> list[Mapping[str, float]]:
    """What one more of each variable uses."""
    components = [component_uses(kind) for own in members for kind in component_types(own)]
    repairmen = map(repairman_uses, members) if layout.dedicated else ()
    return [*components, *repairmen, *(stock_uses(members[i]) for i in layout.stock_member)]


class Usage:
    """What one of each thing uses, in the units of `Resources`. The last axis is the resources'."""

    def __init__(self, layout: Layout, units: Floats) -> None:
        self._layout = layout
        self.of_count = units[layout.count_columns]
        # By member and type, padded with 0.
        self.of_type: Floats = np.zeros((layout.size, layout.most_types, units.shape[1]))
        self.of_type[layout.count_member, layout.count_type] = self.of_count
        # For each member: its lightest type, resource by resource; one repairman; and one part.
        self.of_lightest: Floats = self.of_type.min(
            axis=1, where=layout.may_add[..., None], initial=np.inf
        )
        self.of_repairman: Floats = np.zeros_like(self.of_lightest)
        if layout.dedicated:
            self.of_repairman = units[layout.crew_columns]
        self.of_part: Floats = np.zeros_like(self.of_lightest)
        self.of_part[layout.stock_member] = units[layout.stock_columns]
        # What each member's installed components use. They cost nothing.
        self.of_installed: Floats = (layout.installed[..., None] * self.of_type).sum(axis=1)
        self.of_installed[:, COST] = 0
        # The least that each member can use.
        self.least: Floats = (layout.fewest - layout.installed_totals)[:, None] * self.of_lightest
        self.least += self.of_installed
        self.least += layout.min_crew[:, None] * self.of_repairman
        self.least += layout.min_stock[:, None] * self.of_part

    def affordable_counts(self, scope: Scope) -> Ints:
        """The most of each type that the limits and the file allow."""
        layout, member = self._layout, self._layout.count_member
        fewest, most = (
            layout.fewest - layout.installed_totals,
            layout.most - layout.installed_totals,
        )
        room = scope.slack + fewest[:, None] * self.of_lightest
        added = np.clip(affordable(room[member], self.of_count), fewest[member], most[member])
        counts: Ints = layout.installed[member, layout.count_type]
        return counts + added * layout.may_add[member, layout.count_type]

    def affordable_totals(self, scope: Scope) -> Ints:
        """The most components of each member, of any types, that they allow."""
        extra = np.maximum(affordable(scope.slack, self.of_lightest), 0)
        return np.minimum(self._layout.fewest + extra, self._layout.most)

    def affordable_crews(self, scope: Scope) -> Ints:
        """The most repairmen that each member can have at its service."""
        layout = self._layout
        if not layout.dedicated:
            return np.full(layout.size, scope.largest_pool or MAX_COMPONENTS)
        extra = np.maximum(affordable(scope.slack, self.of_repairman), 0)
        return np.minimum(layout.min_crew + extra, layout.max_crew)

    def affordable_stocks(self, scope: Scope) -> Ints:
        """The most parts that each member can have on its shelf."""
        extra = np.maximum(affordable(scope.slack, self.of_part), 0)
        return np.minimum(self._layout.min_stock + extra, self._layout.max_stock)
