"""The subsystems with users' models, whose options are listed in tables."""

import copy
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from ..._core import Bools, Floats, InputError, Ints, decimal
from ..._description._system import System
from ..._keys._declarations import COMPONENTS, Decisions
from ..._keys._sizes import MAX_COMPONENTS
from ..._uncertainty import Uncertainty, Worlds
from .._batch import Batch, WhatIf
from .._counts import outside_bounds
from .._options import (
    Options,
)
from .._variables import Box, Scope, block_of
from ._abilities import TabulatedListing, TabulatedOverTime, TabulatedWords
from ._box import TabulatedBox
from ._given import given_variables
from ._table import OptionTable


class TabulatedBatch(Batch):
    """Subsystems with users' models. Nothing is assumed of how their figures or usage behave.

    Each decision is one variable, and the variables stand member by member. An *entry* is an
    option's row in the members' tables, one after another.
    """

    most_repeats = 1

    def __init__(self, system: System, positions: Sequence[int], tables: list[OptionTable]) -> None:
        super().__init__(system, positions)
        self._tables = tables
        self.amounts = np.concatenate([table.amounts for table in self._tables])

        decisions = [decision for table in self._tables for decision in table.decisions]
        widths = np.array([len(table.decisions) for table in self._tables])
        self._starts: Ints = np.cumsum(widths) - widths
        self._member: Ints = np.repeat(np.arange(len(widths)), widths)
        self.subsystem = self.positions[self._member]
        self.slot = np.arange(len(decisions)) - self._starts[self._member]
        self.block = np.array([block_of(decision.name) for decision in decisions])
        self._low = np.array([decision.low for decision in decisions])
        self._high = np.array([decision.high for decision in decisions])
        self._is_count = np.array([decision.is_count for decision in decisions])

        sizes = np.array([len(table.values) for table in self._tables])
        self._first_entries: Ints = np.cumsum(sizes) - sizes
        spans = [np.array(table.shape) for table in self._tables]
        self._strides = np.concatenate([span.prod() // span.cumprod() for span in spans])
        self._figures = np.full((2, sizes.sum()), np.nan)

        models = [table.model for table in self._tables]
        self.listing = TabulatedListing(self._tables, self._affordable)
        self.over_time, self.words = TabulatedOverTime(models), TabulatedWords(models)

    def share_figures(self, other: Batch) -> None:
        if isinstance(other, TabulatedBatch):
            for mine, theirs in zip(self._tables, other._tables, strict=True):
                if mine.model.subsystem == theirs.model.subsystem:
                    mine.known_figures = theirs.known_figures

    def what_if(self, change: WhatIf) -> Batch:
        if not (averaging := change.averaging):
            return self
        changed, pairs = copy.copy(self), zip(self._tables, self.positions.tolist(), strict=True)
        changed._tables = [table.averaged(averaging, position) for table, position in pairs]
        changed._figures = np.full_like(self._figures, np.nan)
        changed.listing = TabulatedListing(changed._tables, self._affordable)
        return changed

    def _by_member(self, design: Ints) -> list[list[int]]:
        """Each member's variables."""
        return [part.tolist() for part in np.split(design, self._starts[1:])]

    def _entries(self, designs: Ints) -> Ints | None:
        """Each member's entry in each design, unless a given design lies outside the tables."""
        if (designs > self._high).any() or (designs < self._low).any():
            return None
        steps = (designs - self._low) * self._strides
        entries: Ints = self._first_entries + np.add.reduceat(steps, self._starts, axis=-1)
        return entries

    def _amounts(self, design: Ints) -> Floats:
        """What each member uses in one design."""
        if (entries := self._entries(design)) is not None:
            return self.amounts[entries]
        pairs = zip(self._tables, self._by_member(design), strict=True)
        return np.concatenate([table.usage([variables]) for table, variables in pairs])

    def _units(self, member: int) -> Floats:
        start = self._first_entries[member]
        return self.units[start : start + len(self._tables[member].values)]

    def normalise(self, designs: Ints) -> None:
        np.clip(designs, self._low, self._high, out=designs)

    def usage(self, designs: Ints) -> Floats:
        if (entries := self._entries(designs)) is None:
            each = np.array([*map(self._amounts, designs)]) * self.resources.scale
        else:
            each = self.units[entries]
        used: Floats = each.sum(axis=1)
        return used

    def usage_terms(self, design: Ints, column: int) -> Iterator[Decimal]:
        return map(decimal, self._amounts(design)[:, column].tolist())

    def least_usage(self) -> Floats:
        least: Floats = np.minimum.reduceat(self.units, self._first_entries).sum(axis=0)
        return least

    def smallest(self, column: int | None) -> Ints:
        chosen = []
        for member, table in enumerate(self._tables):
            units = self._units(member)
            share = self.resources.share_of_limits(units)
            order = np.lexsort([share, share if column is None else units[:, column]])
            chosen.append(table.values[order[0]])
        return np.concatenate(chosen)

    def _step_usage(self) -> Floats:
        """The least that a step of each variable (row) adds to a use, where it adds anything."""
        steps = []
        for member, table in enumerate(self._tables):
            grid = self._units(member).reshape(*table.shape, -1)
            for axis in range(len(table.decisions)):
                rises = np.diff(grid, axis=axis).reshape(-1, grid.shape[-1])
                least = rises.min(axis=0, where=rises > 0, initial=np.inf)
                steps.append(np.where(np.isfinite(least), least, 0))
        return np.array(steps)

    def box(self, scope: Scope) -> Box:
        high = self._high.copy()
        for member, start in enumerate(self._starts.tolist()):
            values = self._affordable(scope, member).values
            high[start : start + values.shape[1]] = values.max(axis=0, initial=-(2**62))
        high = np.maximum(high, self._low)
        return TabulatedBox(self._low, high, self._step_usage(), self._is_count, self._member)

    def broken_bounds(self, design: Ints) -> Iterator[str]:
        for subsystem, table, variables in zip(
            self.members, self._tables, self._by_member(design), strict=True
        ):
            if not table.model.has_own_decisions:
                yield from outside_bounds(subsystem.name, subsystem, COMPONENTS, variables[0])

    def refuse_unbounded(self, charged: Bools) -> None:
        for member, (subsystem, table) in enumerate(zip(self.members, self._tables, strict=True)):
            endless = not (table.model.has_own_decisions or subsystem.max_components)
            grows = (table.amounts[-1] > table.amounts[0])[charged].any()
            if endless and table.decisions[0].high == MAX_COMPONENTS and not grows:
                raise InputError(
                    f"{self.place(member)}: nothing bounds it; give the subsystem max_components, "
                    "or set a limit on a resource that it uses."
                )

    def decode(self, design: Ints) -> list[Decisions]:
        return list(map(OptionTable.option, self._tables, self._by_member(design)))

    def encode(self, decisions: Sequence[Decisions]) -> Ints:
        return np.concatenate(
            [
                given_variables(
                    self._tables[member], self.members[member], given, self.place(member)
                )
                for member, given in enumerate(decisions)
            ]
        )

    def default_decisions(self, member: int) -> Decisions:
        decisions = self._tables[member].decisions
        return {decision.name: decision.smallest for decision in decisions}

    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        if (entries := self._entries(designs)) is None:
            asked = [
                [*map(OptionTable.figures, self._tables, self._by_member(row))] for row in designs
            ]
            up, down = np.array(asked).transpose(2, 0, 1)
            return up, down
        for entry in np.unique(entries[np.isnan(self._figures[0, entries])]).tolist():
            member = int(self._first_entries.searchsorted(entry, side="right")) - 1
            table = self._tables[member]
            variables = table.values[entry - self._first_entries[member]].tolist()
            self._figures[:, entry] = table.figures(variables)
        return self._figures[0, entries], self._figures[1, entries]

    def figures_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> tuple[Floats, Floats]:
        rows = zip(self._tables, self.positions.tolist(), self._by_member(design), strict=True)
        each = [
            table.figures_in(worlds.of_types(uncertainty.types_of(position)), variables)
            for table, position, variables in rows
        ]
        up, down = np.array(each).T
        return up, down

    def _affordable(self, scope: Scope, member: int) -> Options:
        units, values = self._units(member), self._tables[member].values
        options = Options(np.full(len(units), self.positions[member]), values, units)
        return options.take((units <= scope.slack + units.min(axis=0)).all(axis=1))
