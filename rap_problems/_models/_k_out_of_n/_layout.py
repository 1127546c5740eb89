"""The built-in model's keys as arrays, and the meaning of each of its variables.

The variables are one count for each type of component, member by member; then each member's
repairmen, if crews are dedicated; then each decision that a behaviour brings, for the members that
have it. Without types and behaviours that is the paper's (n_1 ... n_y, r_1 ... r_y).
"""

import copy
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._behaviours import (
    BEHAVIOURS,
    REPAIRMAN,
    Behaviour,
    Cause,
    ChoosingBehaviour,
    QueueingBehaviour,
    behaviours_of,
    is_perfect,
)
from ..._capacity import DemandCurve, curve_of
from ..._chains import NOT_CHOSEN
from ..._core import Bools, Floats, Ints
from ..._description._subsystem import Subsystem
from ..._description._system import System, copies_of
from ..._keys._component import load_ratio, mean_times
from ..._keys._declarations import Decisions
from ..._keys._sizes import MAX_COMPONENTS
from ..._keys._subsystem import (
    component_types,
    fewest_components,
    repair_cost,
    spare_ageing,
    type_names,
)
from ..._uncertainty import Averaging

# The ρ of a component that never fails. The formulas divide by ρ, and no real one is near this.
PRACTICALLY_NEVER = 1e-200


class OptionRows(NamedTuple):
    """Many options: each one's member, count of each type, crew, and value for each behaviour."""

    member: Ints
    counts: Ints
    crew: Ints
    chosen: Ints

    def take(self, rows: Ints | Bools | slice) -> "OptionRows":
        return OptionRows(*(column[rows] for column in self))

    def keys(self) -> np.ndarray:
        """Each row as one value, to look it up by."""
        rows = np.column_stack(self)
        return rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()


class FurtherDecision(NamedTuple):
    """The variables of a decision that a behaviour brings."""

    behaviour: QueueingBehaviour[Any] | ChoosingBehaviour[Any]
    name: str
    # The members that have it, and where their variables stand.
    members: Ints
    columns: slice
    # Its range for every member.
    low: Ints
    high: Ints

    def value(self, member: int, variable: int) -> float:
        """A count, or the time that has this place in the member's list."""
        behaviour = self.behaviour
        if isinstance(behaviour, ChoosingBehaviour):
            return behaviour.times[member][variable]
        return variable


def _most_components(subsystem: Subsystem, time_unit: str) -> int:
    behaviours, most = behaviours_of(subsystem), subsystem.max_components or MAX_COMPONENTS
    is_plain = not (subsystem.max_components or subsystem.types or subsystem.capacity)
    if is_plain and is_perfect(subsystem, subsystem):
        # They need spares only for those that are taken away.
        away = sum(behaviour.takes_away for behaviour in behaviours)
        most = min(fewest_components(subsystem) + away, most)
    for behaviour in behaviours:
        most = min(most, behaviour.most_components(subsystem, time_unit))
    return most


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def _each_of(sizes: Ints) -> tuple[Ints, Ints]:
    """Each row as often as its size says, and 0, 1, 2 ... within each row."""
    rows = np.repeat(np.arange(len(sizes)), sizes)
    return rows, np.arange(len(rows)) - (np.cumsum(sizes) - sizes)[rows]


class Layout:
    """The arrays of some k-out-of-n subsystems, its members."""

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        self.system, self.positions, self.size = system, np.array(positions), len(positions)
        self.members = members = [system.subsystems[position] for position in positions]
        # If it is set, options have their mean figures over uncertain mean times.
        self.averaging: Averaging | None = None
        self.dedicated = system.crews == "dedicated"
        self.pooled = system.crews == "pooled"

        # One entry for each member.
        self.copies: Ints = np.array(copies_of(system))[self.positions]
        self.k = _ints(keys.k for keys in members)
        self.ageing = np.array([spare_ageing(keys) for keys in members])
        self.fewest = _ints(fewest_components(keys) for keys in members)
        self.most = _ints(_most_components(keys, system.time_unit) for keys in members)
        self.min_crew = _ints(keys.min_repairmen for keys in members)
        self.max_crew = _ints(keys.max_repairmen or MAX_COMPONENTS for keys in members)
        self.n_types = _ints(len(component_types(keys)) for keys in members)
        self.first_count: Ints = np.cumsum(self.n_types) - self.n_types
        # The components that are still good, and suspended, when no more can fail.
        self.suspended = np.zeros_like(self.k) if system.shutoff == "none" else self.k - 1

        # One entry for each count among the variables: whose it is, and of which type.
        self.count_member: Ints = np.repeat(np.arange(self.size), self.n_types)
        self.n_counts = len(self.count_member)
        self.count_type: Ints = np.arange(self.n_counts) - self.first_count[self.count_member]
        self.typed = self.n_counts > self.size
        self.mixing = system.mixing and self.typed
        self.most_types = int(self.n_types.max())

        # Where the counts and the crews stand among the variables.
        self.count_columns = slice(0, self.n_counts)
        self.crew_columns = slice(self.n_counts, self.n_counts + self.size * self.dedicated)
        self.n_var = self.crew_columns.stop

        # ρ = λ/μ of each member (row) and type (column), padded with 1.
        self.is_type: Bools = np.arange(self.most_types) < self.n_types[:, None]
        self.kinds = kinds = [kind for keys in members for kind in component_types(keys)]
        self.load_ratios = np.ones(self.is_type.shape)
        self.load_ratios[self.is_type] = list(map(load_ratio, kinds))
        self.has_perfect_type: Bools = self.load_ratios.min(axis=1) == 0
        self.is_perfect: Bools = self.load_ratios == 0
        for member, kind in zip(*np.nonzero(self.is_perfect), strict=True):
            keys = members[member]
            self.is_perfect[member, kind] = is_perfect(keys, component_types(keys)[kind])
        self.load_ratios[self.load_ratios == 0] = PRACTICALLY_NEVER

        # How many components of each type run at once, if they are good.
        self.running: Ints = np.repeat(self.k[:, None], self.most_types, axis=1)
        self.has_capacity: Bools = np.zeros(self.size, dtype=bool)
        # What one component of each type carries, under a demand.
        self.amounts: Ints = np.zeros_like(self.running)
        if system.demand is not None:
            self._set_capacities(curve_of(system), [kind.capacity for kind in kinds])

        # What is installed, by member and type; and the types that a design may add.
        self.installed = np.zeros((self.size, self.most_types), dtype=np.int64)
        self.installed[self.is_type] = [kind.installed for kind in kinds]
        self.installed_totals: Ints = self.installed.sum(axis=1)
        self.may_add: Bools = self.is_type.copy()
        if not self.mixing:
            self.may_add &= (self.installed > 0) | (self.installed_totals == 0)[:, None]

        # The behaviours that any member has, and those of them that the figures take in.
        self.behaviours: list[Behaviour[Any]] = []
        self._add_behaviours(members)
        self.further: list[FurtherDecision] = []
        for behaviour in self.behaviours:
            if isinstance(behaviour, QueueingBehaviour | ChoosingBehaviour):
                self._add_decision(behaviour)
        self._has_ample_crews = False

        # For each variable: its member, and its column in an option's counts, crew and `chosen`.
        owners = [self.count_member, np.arange(self.size * self.dedicated)]
        slots = [self.count_type, np.full(len(owners[1]), self.most_types)]
        for behaviour, _, its_members, *_ in self.further:
            owners.append(its_members)
            slots.append(np.full(len(its_members), self.most_types + 1 + behaviour.place))
        self.member, self.slot = np.concatenate(owners), np.concatenate(slots)
        # The members of which `Growth` can tell for certain when more components cannot help.
        is_fixed_mix = self.mixing & (self.n_types > 1) & (self.installed_totals > 0)
        self.grows_steadily: Bools = ~(self.has_behaviours | is_fixed_mix | self.has_capacity)

    def _set_capacities(self, curve: DemandCurve, capacities: Sequence[float | None]) -> None:
        self.top = curve.top
        # A component without a capacity carries anything.
        self.amounts[:] = curve.top
        self.amounts[self.is_type] = [
            curve.amount(size) if size else curve.top for size in capacities
        ]
        self.has_capacity = np.array([size is not None for size in capacities])[self.first_count]
        enough = np.minimum(-(-curve.top // self.amounts), MAX_COMPONENTS + 1)
        self.running = np.where(self.has_capacity[:, None], enough, self.running)

    def _add_behaviours(self, members: Sequence[Subsystem]) -> None:
        """Add those that are new, and give the others the keys of `members`."""
        found = {kind for keys in members for kind in behaviours_of(keys)}
        present = [kind for kind in BEHAVIOURS if kind in found]
        kinds = list(dict.fromkeys([*map(type, self.behaviours), *present]))
        self.behaviours = [
            kind(members, self.system.time_unit, kinds.index(kind)) for kind in present
        ]
        self.acting = self.behaviours
        self.has_behaviours: Bools = np.zeros(self.size, dtype=bool)
        for behaviour in self.behaviours:
            self.has_behaviours |= behaviour.values > 0

    def _add_decision(self, behaviour: QueueingBehaviour[Any] | ChoosingBehaviour[Any]) -> None:
        if isinstance(behaviour, ChoosingBehaviour):
            name, members = behaviour.choice, np.flatnonzero(behaviour.decides)
            low, high = np.zeros(self.size, dtype=np.int64), _ints(map(len, behaviour.times)) - 1
        else:
            name, members = behaviour.decision.name, np.flatnonzero(behaviour.values)
            bounds = [behaviour.decision.bounds(subsystem) for subsystem in self.members]
            low = _ints(least or 0 for least, _ in bounds)
            high = _ints(MAX_COMPONENTS if most is None else most for _, most in bounds)
        columns = slice(self.n_var, self.n_var + len(members))
        self.further.append(FurtherDecision(behaviour, name, members, columns, low, high))
        self.n_var = columns.stop

    @cached_property
    def repair_times(self) -> Floats:
        """1/μ of each member (row) and type (column), or 1 where that is not known."""
        times = np.ones(self.is_type.shape)
        times[self.is_type] = [(mean_times(kind) or (1, 1))[1] for kind in self.kinds]
        return times

    @cached_property
    def repair_costs(self) -> Floats:
        """The mean cost of a noticed failure of each member (row) and type (column)."""
        costs = np.zeros(self.is_type.shape)
        costs[self.is_type] = [
            repair_cost(subsystem, kind, hidden=False)
            for subsystem in self.members
            for kind in component_types(subsystem)
        ]
        return costs

    @property
    def held_up(self) -> Floats:
        """For each member, the time that its behaviours add to each failure if nothing queues."""
        times = np.zeros(self.size)
        for behaviour in self.acting:
            times += behaviour.held_up()
        return times

    def behaviours_of(self, member: int) -> list[Behaviour[Any]]:
        return [behaviour for behaviour in self.behaviours if behaviour.values[member]]

    def with_keys(self, keys: Mapping[str, float]) -> "Layout":
        """The layout in which every member has these keys, which must bring no decision."""
        changed = copy.copy(self)
        changed._add_behaviours([subsystem.model_copy(update=keys) for subsystem in self.members])
        return changed

    def without(self, causes: Collection[Cause | None]) -> "Layout":
        """The layout whose figures lack some causes of downtime."""
        changed = copy.copy(self)
        left = (each.without_cause() if each.cause in causes else each for each in self.acting)
        changed.acting = [behaviour for behaviour in left if behaviour]
        changed._has_ample_crews = REPAIRMAN in causes
        return changed

    def averaged(self, averaging: Averaging) -> "Layout":
        """The layout whose options have their mean figures. No claim on growth is made of those."""
        changed = copy.copy(self)
        changed.averaging, changed.grows_steadily = averaging, np.zeros(self.size, dtype=bool)
        return changed

    def padded_types(self, members: Ints) -> Ints:
        """For each of `members`, the places of its types, with the last one repeated as padding."""
        return np.minimum(np.arange(self.most_types), self.n_types[members, None] - 1)

    def totals(self, designs: Ints) -> Ints:
        """The number of components in each member of each design."""
        counts = designs[..., self.count_columns]
        return np.add.reduceat(counts, self.first_count, axis=-1) if self.typed else counts

    def counts(self, designs: Ints) -> Ints:
        """The counts by design, member and type, padded with 0."""
        counts = np.zeros((*designs.shape[:-1], self.size, self.most_types), dtype=np.int64)
        counts[..., self.count_member, self.count_type] = designs[..., self.count_columns]
        return counts

    def crews(self, designs: Ints) -> Ints:
        """Each member's own repairmen; where it has none, one for each component."""
        return designs[..., self.crew_columns] if self.dedicated else self.totals(designs)

    def options(self, designs: Ints) -> OptionRows:
        """The options that designs are made of, design by design."""
        member = np.tile(np.arange(self.size), len(designs))
        counts = self.counts(designs).reshape(len(member), self.most_types)
        crews = self.totals(designs) if self._has_ample_crews else self.crews(designs)
        chosen = self.nothing_chosen(len(member))
        by_design = chosen.reshape(len(designs), self.size, chosen.shape[-1])
        for further in self.further:
            values = by_design[..., further.behaviour.place]
            values[:, further.members] = designs[:, further.columns]
        return OptionRows(member, counts, crews.ravel(), chosen)

    def of_one_type(self, types: Ints, counts: Ints, crews: Ints) -> OptionRows:
        """Options of one type each, given as its column among the counts, with nothing chosen."""
        by_type = np.zeros((len(types), self.most_types), dtype=np.int64)
        by_type[np.arange(len(types)), self.count_type[types]] = counts
        return OptionRows(self.count_member[types], by_type, crews, self.nothing_chosen(len(types)))

    def with_every_choice(self, options: OptionRows) -> tuple[OptionRows, Ints]:
        """Each option with every combination of the times to choose, and the row it is from."""
        origins = np.arange(len(options.member))
        for further in self.further:
            if isinstance(further.behaviour, ChoosingBehaviour):
                rows, places = _each_of(further.high[options.member] + 1)
                options, origins = options.take(rows), origins[rows]
                options.chosen[:, further.behaviour.place] = places
        return options, origins

    def with_every_type(self, options: OptionRows, components: Ints) -> tuple[OptionRows, Ints]:
        """Each option with so many components of each type in turn, and the row that it is from."""
        rows, kinds = _each_of(self.n_types[options.member])
        counts = components[rows, None] * (np.arange(self.most_types) == kinds[:, None])
        return options.take(rows)._replace(counts=counts), rows

    def nothing_chosen(self, options: int) -> Ints:
        """`OptionRows.chosen` for options in which no behaviour's decision is made."""
        width = self.further[-1].behaviour.place + 1 if self.further else 0
        return np.full((options, width), NOT_CHOSEN)

    def decode(self, design: Ints) -> list[Decisions]:
        """Each member's decisions."""
        decisions = []
        rows = zip(self.counts(design).tolist(), self.crews(design).tolist(), strict=True)
        for subsystem, (counts, crew) in zip(self.members, rows, strict=True):
            option: Decisions = {"components": sum(counts)}
            if subsystem.types:
                pairs = zip(type_names(subsystem), counts, strict=False)
                option["types"] = {name: count for name, count in pairs if count}
            if self.dedicated:
                option["repairmen"] = crew
            decisions.append(option)
        for further in self.further:
            for member, value in zip(further.members, design[further.columns], strict=True):
                decisions[member][further.name] = further.value(member, int(value))
        return decisions

    def most_failed(self, options: OptionRows) -> Ints:
        """The most components of each option that can be failed at once."""
        most: Ints = options.counts.sum(axis=1) - self.suspended[options.member]
        return most

    def most_failed_of(self, totals: Ints) -> Ints:
        """The same, for a number of components in each member."""
        most: Ints = totals - self.suspended
        return most

    def crew_ceiling(self, totals: Ints, member: Ints | slice = slice(None)) -> Ints:
        """The most repairmen that `totals` components can keep busy and the file allows."""
        busy = np.minimum(totals - self.suspended[member], self.max_crew[member])
        ceiling: Ints = np.maximum(busy, self.min_crew[member])
        return ceiling

    def normalise(self, designs: Ints) -> None:
        """Make each row valid, in place.

        The most numerous type wins where types cannot mix, and all counts are brought within
        their rules.
        """
        counts = designs[:, self.count_columns]
        if self.typed:
            added = np.maximum(self.counts(designs) - self.installed, 0) * self.may_add
            valid = self.installed + self._valid_additions(added)
            counts[:] = valid[:, self.count_member, self.count_type]
        else:
            np.minimum(np.maximum(counts, self.fewest), self.most, out=counts)
        if self.dedicated:
            crews, ceiling = designs[:, self.crew_columns], self.crew_ceiling(self.totals(designs))
            np.minimum(np.maximum(crews, self.min_crew), ceiling, out=crews)
        for _, _, members, columns, low, high in self.further:
            np.clip(designs[:, columns], low[members], high[members], out=designs[:, columns])

    def _valid_additions(self, counts: Ints) -> Ints:
        """Counts beyond those installed, made valid."""
        fewest, most = self.fewest - self.installed_totals, self.most - self.installed_totals
        leading = (counts + self.may_add).argmax(axis=-1)[..., None] == np.arange(self.most_types)
        if not self.mixing:
            counts = counts * leading
        totals = counts.sum(axis=-1)
        if (totals > most).any():
            counts = counts * np.minimum(totals, most)[..., None]
            counts //= np.maximum(totals, 1)[..., None]
        missing = np.minimum(np.maximum(totals, fewest), most) - counts.sum(axis=-1)
        valid: Ints = counts + leading * missing[..., None]
        return valid
