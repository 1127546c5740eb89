"""The subsystems with the built-in model, computed together in arrays."""

import copy
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from ..._behaviours import REPAIRMAN
from ..._core import Bools, Floats, InputError, Ints, decimal
from ..._description._decisions import DECISIONS
from ..._description._system import System
from ..._keys._declarations import YEARLY_COST, Decisions
from ..._keys._subsystem import type_names
from ..._uncertainty import Uncertainty, Worlds
from .._batch import Batch, FigureSource, WhatIf
from .._counts import outside_bounds
from .._resources import Resources, UsageColumns, as_typed, of_copies
from .._variables import COMPONENTS_BLOCK, OTHER_BLOCK, REPAIRMEN_BLOCK, Box, LinearVariables, Scope
from ._box import KOutOfNBox
from ._capacity import KOutOfNCarrying
from ._figures import design_figures, in_worlds, option_figures
from ._given import given_variables
from ._layout import Layout
from ._listing import KOutOfNListing
from ._lookup import Lookup
from ._model import KOutOfNOverTime
from ._pooling import KOutOfNPooling
from ._upkeep import Upkeep, yearly_parts
from ._usage import Usage, uses_of_variables
from ._words import KOutOfNWords


class KOutOfNBatch(LinearVariables, Batch):
    """The k-out-of-n subsystems of a system. `Layout` says what its variables mean."""

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        super().__init__(system, positions)
        self.layout = layout = Layout(system, positions)
        self.subsystem, self.slot = self.positions[layout.member], layout.slot
        self.block = np.full(layout.n_var, OTHER_BLOCK)
        self.block[layout.count_columns] = COMPONENTS_BLOCK
        self.block[layout.crew_columns] = REPAIRMEN_BLOCK
        self._installed = np.zeros(layout.n_var, dtype=np.int64)
        self._installed[layout.count_columns] = layout.installed[layout.is_type]
        columns, uses = UsageColumns(system), uses_of_variables(layout)
        self._upkeep = Upkeep(layout, columns)
        self.amounts = of_copies(columns.amounts_of(uses), layout.copies[layout.member])
        # What an installed component uses. Its price is not charged.
        self._unpaid = self.amounts[layout.count_columns].copy()
        if self._installed.any():
            unpaid = columns.amounts_of({**use, "cost": 0} for use in uses[: layout.n_counts])
            self._unpaid = of_copies(unpaid, layout.copies[layout.count_member])
        self._stated = self.amounts.copy()
        self.amounts[layout.count_columns] += self._upkeep.slope_amounts
        highs = [layout.most, *(further.high[further.members] for further in layout.further)]
        self.most_repeats = int(np.concatenate(highs).max())
        self.causes = [behaviour.cause for behaviour in layout.behaviours if behaviour.cause]
        if system.crews != "ample":
            self.causes.append(REPAIRMAN)

    def count_in(self, resources: Resources) -> None:
        super().count_in(resources)
        self._unpaid_units = resources.in_units(self._unpaid + self._upkeep.slope_amounts)
        self._usage = Usage(self.layout, self.units, self._unpaid_units, self._upkeep)
        self._take(self.layout)

    def _take(self, layout: Layout) -> None:
        """Compute everything from this layout."""
        self.layout, self.cuts_hold = layout, bool(layout.grows_steadily.all())
        self.listing = KOutOfNListing(layout, self._usage)
        self.over_time, self.words = KOutOfNOverTime(layout), KOutOfNWords(layout)
        self.pooling = KOutOfNPooling(layout, self._usage)
        self.carrying = KOutOfNCarrying(layout, self._usage)

    def normalise(self, designs: Ints) -> None:
        self.layout.normalise(designs)

    def usage(self, designs: Ints) -> Floats:
        layout = self.layout
        if not self._installed.any():
            used = super().usage(designs)
        else:
            kept = np.minimum(designs, self._installed)
            used = (
                super().usage(designs - kept) + kept[:, layout.count_columns] @ self._unpaid_units
            )
        if self._upkeep.applies:
            beyond = self._upkeep.beyond(layout.options(designs))
            used += beyond.reshape(len(designs), layout.size, beyond.shape[-1]).sum(axis=1)
        return used

    def usage_terms(self, design: Ints, column: int) -> Iterator[Decimal]:
        kept = np.minimum(design, self._installed)
        for amounts, counts in ((self._stated, design - kept), (self._unpaid, kept)):
            pairs = zip(amounts[:, column].tolist(), counts.tolist(), strict=False)
            yield from (decimal(amount) * count for amount, count in pairs if amount and count)
        if self._upkeep.applies and self.resources.names[column] == YEARLY_COST:
            for amounts in self.yearly_parts(design).values():
                yield from map(decimal, as_typed(amounts).tolist())

    def yearly_parts(self, design: Ints) -> dict[str, Floats]:
        return yearly_parts(self.layout, self.layout.options(design[None]))

    def least_usage(self) -> Floats:
        least: Floats = self._usage.least.sum(axis=0)
        return least

    def smallest(self, column: int | None) -> Ints:
        layout = self.layout
        units = self._usage.of_count + self._upkeep.beyond_per_component()
        share = self.resources.share_of_limits(units)
        lightness = share if column is None else units[:, column]
        order = np.lexsort([share, lightness, layout.count_member])
        design = self._installed.copy()
        design[order[layout.first_count]] += layout.fewest - layout.installed_totals
        layout.normalise(design[None])
        if self._upkeep.applies:
            chosen = self._upkeep.cheapest(layout.options(design[None]))
            for further in layout.further:
                design[further.columns] = chosen[further.members, further.behaviour.place]
        return design

    def box(self, scope: Scope) -> Box:
        return KOutOfNBox(self.layout, self._usage, self.units, scope)

    def broken_bounds(self, design: Ints) -> Iterator[str]:
        for subsystem, option in zip(self.members, self.decode(design), strict=True):
            for decision in DECISIONS:
                if (count := option.get(decision.name)) is not None:
                    yield from outside_bounds(subsystem.name, subsystem, decision, count)
            for kind, name in zip(subsystem.types, type_names(subsystem), strict=True):
                if (count := option["types"].get(name, 0)) < kind.installed:
                    yield (
                        f"{subsystem.name} has {count} of type {name!r}, "
                        f"and {kind.installed} are installed."
                    )

    def refuse_unbounded(self, charged: Bools) -> None:
        layout = self.layout
        for column in np.flatnonzero(~self._usage.of_count[:, charged].any(axis=1)):
            member = layout.count_member[column]
            subsystem, kind = self.members[member], layout.count_type[column]
            can_grow = layout.may_add[member, kind] and (
                layout.has_capacity[member] or not layout.is_perfect[member, kind]
            )
            if can_grow and subsystem.max_components is None:
                names = type_names(subsystem)
                what = f"type {names[kind]!r}" if names else "it"
                raise InputError(
                    f"{self.place(member)}: nothing bounds {what}; give the subsystem "
                    "max_components, or set a limit on a resource that it uses."
                )
        for further, of_one in zip(layout.further, self._usage.of_further, strict=True):
            if not (decision := further.behaviour.decision):
                continue
            for member in further.members.tolist():
                has_maximum = decision.bounds(self.members[member])[1] is not None
                if not (has_maximum or of_one[member, charged].any()):
                    raise InputError(
                        f"{self.place(member)}: nothing bounds its {decision.name}; give the "
                        f"subsystem max_{decision.name}, or a {decision.prefix}cost and a limit "
                        "on cost."
                    )

    def decode(self, design: Ints) -> list[Decisions]:
        return self.layout.decode(design)

    def encode(self, decisions: Sequence[Decisions]) -> Ints:
        places = list(map(self.place, range(self.layout.size)))
        return given_variables(self.layout, decisions, places)

    def default_decisions(self, member: int) -> Decisions:
        layout = self.layout
        crew = {"repairmen": int(layout.min_crew[member])} if layout.dedicated else {}
        return crew | {
            further.name: further.value(member, int(further.low[member]))
            for further in layout.further
            if member in further.members
        }

    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        return design_figures(self.layout, designs)

    def remembered_figures(self, box: Box) -> FigureSource:
        return Lookup(self.layout, box)

    def figures_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> tuple[Floats, Floats]:
        up, down = in_worlds(self.layout, design, uncertainty, worlds, option_figures)
        return up, down

    def what_if(self, change: WhatIf) -> Batch:
        layout = self.layout.with_keys(change.keys) if change.keys else self.layout
        if change.averaging:
            layout = layout.averaged(change.averaging)
        changed = copy.copy(self)
        changed._take(layout.without(change.without))
        return changed
