"""What the built-in model's variables use, and how many the limits afford."""

from collections.abc import Mapping

import numpy as np

from ..._core import Bools, Floats, Ints
from ..._keys._component import component_uses
from ..._keys._declarations import REPAIRMEN
from ..._keys._sizes import MAX_COMPONENTS
from ..._keys._subsystem import component_types
from .._resources import ROUNDING, affordable
from .._variables import Scope
from ._layout import Layout
from ._upkeep import Upkeep


def uses_of_variables(layout: Layout) -> list[Mapping[str, float]]:
    """What one more of each variable uses."""
    uses: list[Mapping[str, float]] = [
        component_uses(kind, subsystem)
        for subsystem in layout.members
        for kind in component_types(subsystem)
    ]
    if layout.dedicated:
        uses += map(REPAIRMEN.uses, layout.members)
    for behaviour, _, members, *_ in layout.further:
        counted = behaviour.decision
        uses += [counted.uses(layout.members[member]) if counted else {} for member in members]
    return uses


class Usage:
    """What one of each thing uses, in the units of `Resources`. The last axis is the resources'."""

    def __init__(self, layout: Layout, units: Floats, unpaid: Floats, upkeep: Upkeep) -> None:
        """`unpaid` is what one installed component of each type uses."""
        self._layout, self.upkeep = layout, upkeep
        self.of_count = units[layout.count_columns]
        # By member and type, padded with 0.
        self.of_type: Floats = np.zeros((layout.size, layout.most_types, units.shape[1]))
        self.of_type[layout.count_member, layout.count_type] = self.of_count
        # For each member: its lightest type, resource by resource; and one repairman.
        self.of_lightest: Floats = self.of_type.min(
            axis=1, where=layout.may_add[..., None], initial=np.inf
        )
        self.of_repairman: Floats = np.zeros_like(self.of_lightest)
        if layout.dedicated:
            self.of_repairman = units[layout.crew_columns]
        # The same for one more of each further decision.
        self.of_further = np.zeros((len(layout.further), *self.of_lightest.shape))
        for of_one, further in zip(self.of_further, layout.further, strict=True):
            of_one[further.members] = units[further.columns]
        installed = layout.installed[layout.is_type][:, None]
        of_installed = np.add.reduceat(installed * unpaid, layout.first_count)
        # What each member uses before any component is added, and the least that it can use.
        self.of_base: Floats = of_installed + layout.min_crew[:, None] * self.of_repairman
        for of_one, further in zip(self.of_further, layout.further, strict=True):
            self.of_base += further.low[:, None] * of_one
        self.least = self.least_with(layout.fewest)
        # The members whose repairmen use nothing and cannot hurt, and so are all hired.
        self.hires_all: Bools = self.of_repairman.max(axis=1) == 0
        for behaviour in layout.behaviours:
            self.hires_all &= behaviour.repairmen_never_hurt | (behaviour.values == 0)

    def least_with(self, components: Ints) -> Floats:
        """The least that each member's options with at least so many components use."""
        return self.linear_with(components) + self.upkeep.beyond_slopes(components)[0]

    def linear_with(self, components: Ints) -> Floats:
        """The same without what the upkeep uses beyond its slopes."""
        added = (components - self._layout.installed_totals)[:, None] * self.of_lightest
        return self.of_base + added

    def of_larger(self, components: Ints, scope: Scope) -> tuple[Floats, Bools]:
        """The least that each member uses with more components, and whether it may have more."""
        least = self.least_with(components + 1)
        fits = (least - self.least <= scope.slack + ROUNDING * least).all(axis=1)
        return least, (components < self._layout.most) & fits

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
