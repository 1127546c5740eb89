"""The built-in model's keys as arrays, and the meaning of each of its variables.

The variables are one count for each type of component, member by member; then each member's
repairmen, if crews are dedicated; then the stock of each member with a lead time. Without types and
stock that is the paper's (n_1 ... n_y, r_1 ... r_y).
"""

import copy
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..._capacity import DemandCurve, curve_of
from ..._causes import COMMON_CAUSE, MAINTENANCE, PART, REPAIRMAN
from ..._core import Bools, Floats, Ints
from ..._description import (
    component_types,
    has_behaviours,
    load_ratio,
    maintenance_interval,
    mean_times,
    never_fails,
)
from ..._description._behaviours import most_maintainable
from ..._description._sizes import MAX_COMPONENTS
from ..._description._subsystem import Subsystem, fewest_components, spare_ageing
from ..._description._system import System
from ..._uncertainty import Averaging, Worlds
from ._chains import AMPLE_STOCK

_NEARLY_ALWAYS = 1 - 1e-16
# The ρ of a component that never fails. The formulas divide by ρ, and no real one is near this.
PRACTICALLY_NEVER = 1e-200
# The arrays with a row for each member that an option's figures depend on.
_ARRAYS_OF_FIGURES = (
    *("k", "ageing", "suspended", "load_ratios", "has_perfect_type", "running", "has_capacity"),
    *("amounts", "has_behaviours", "start_failure", "lead_ratios", "outage_share"),
    *("common_cause", "hits"),
)


class OptionRows(NamedTuple):
    """Many options: for each, its member, its count of each type, its crew and its stock."""

    member: Ints
    counts: Ints
    crew: Ints
    stock: Ints

    def take(self, rows: Ints | Bools | slice) -> "OptionRows":
        return OptionRows(*(column[rows] for column in self))


def _floats(values: Iterable[float | None]) -> Floats:
    return np.fromiter((value or 0 for value in values), dtype=float)


def _most_components(subsystem: Subsystem) -> int:
    """Components that never fail need a spare only for their planned stops."""
    is_plain = not (subsystem.max_components or subsystem.types or subsystem.capacity)
    if is_plain and never_fails(subsystem):
        return min(fewest_components(subsystem) + bool(subsystem.maintenance_time), MAX_COMPONENTS)
    return subsystem.max_components or MAX_COMPONENTS


def _most_stock(subsystem: Subsystem) -> int:
    return MAX_COMPONENTS if subsystem.max_stock is None else subsystem.max_stock


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


class Layout:
    """The arrays of some k-out-of-n subsystems, its members."""

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        members = [system.subsystems[position] for position in positions]
        self.positions, self.size = positions, len(members)
        # If it is set, options have their mean figures over uncertain mean times.
        self.averaging: Averaging | None = None
        self.dedicated = system.crews == "dedicated"
        self.pooled = system.crews == "pooled"

        # One entry for each member.
        self.k = _ints(own.k for own in members)
        self.ageing = np.array([spare_ageing(own) for own in members])
        self.fewest = _ints(fewest_components(own) for own in members)
        self.most = _ints(map(_most_components, members))
        self.most = np.minimum(
            self.most, [most_maintainable(own, system.time_unit) for own in members]
        )
        self.min_crew = _ints(own.min_repairmen for own in members)
        self.max_crew = _ints(own.max_repairmen or MAX_COMPONENTS for own in members)
        self.n_types = _ints(len(component_types(own)) for own in members)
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

        # The members that keep a stock, and every member's range of it.
        self.stock_member: Ints = np.flatnonzero(_floats(own.lead_time for own in members))
        self.min_stock = _ints(own.min_stock for own in members)
        self.max_stock = _ints(_most_stock(own) for own in members)

        # Where the counts, the crews and the stocks stand among the variables.
        self.count_columns = slice(0, self.n_counts)
        self.crew_columns = slice(self.n_counts, self.n_counts + self.size * self.dedicated)
        self.n_var = self.crew_columns.stop + len(self.stock_member)
        self.stock_columns = slice(self.crew_columns.stop, self.n_var)

        # ρ = λ/μ and 1/μ of each member (row) and type (column), padded with 1.
        self.load_ratios, repair_times = np.ones((2, self.size, self.most_types))
        kinds = [kind for own in members for kind in component_types(own)]
        self.load_ratios[self.count_member, self.count_type] = list(map(load_ratio, kinds))
        self.has_perfect_type: Bools = self.load_ratios.min(axis=1) == 0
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
        self.installed[self.count_member, self.count_type] = [kind.installed for kind in kinds]
        self.installed_totals: Ints = self.installed.sum(axis=1)
        self.may_add: Bools = np.arange(self.most_types) < self.n_types[:, None]
        if not self.mixing:
            self.may_add &= (self.installed > 0) | (self.installed_totals == 0)[:, None]

        # How real equipment fails. Each array is 0 for a member without that behaviour.
        self.has_behaviours: Bools = np.array(list(map(has_behaviours, members)))
        if self.has_behaviours.any():
            times = [(mean_times(kind) or (1, 1))[1] for kind in kinds]
            repair_times[self.count_member, self.count_type] = times
        self.start_failure = _floats(own.start_failure for own in members)
        self.lead_ratios = _floats(own.lead_time for own in members)[:, None] / repair_times
        # The share of the time for which each component is out for maintenance.
        self.outage_share = _floats(
            own.maintenance_time
            and own.maintenance_time / maintenance_interval(own, system.time_unit)
            for own in members
        )
        hit_times = _floats(own.common_cause_mttr for own in members)[:, None]
        self._has_hit_time = hit_times[:, 0] > 0
        self._hit_ratios = self.load_ratios * np.where(hit_times, hit_times / repair_times, 1)
        self._set_common_cause(_floats(own.common_cause for own in members))
        self._ample_crews = self._ample_stock = False
        # The members of which `_growth.py` can tell for certain when more components cannot help.
        is_fixed_mix = self.mixing & (self.n_types > 1) & (self.installed_totals > 0)
        self.grows_steadily: Bools = ~(self.has_behaviours | is_fixed_mix | self.has_capacity)

    def _set_capacities(self, curve: DemandCurve, capacities: Sequence[float | None]) -> None:
        self.top = curve.top
        # A component without a capacity carries anything.
        self.amounts[:] = curve.top
        self.amounts[self.count_member, self.count_type] = [
            curve.amount(own) if own else curve.top for own in capacities
        ]
        self.has_capacity = np.array([own is not None for own in capacities])[self.first_count]
        enough = np.minimum(-(-curve.top // self.amounts), MAX_COMPONENTS + 1)
        self.running = np.where(self.has_capacity[:, None], enough, self.running)

    def _set_common_cause(self, shares: Floats) -> None:
        self.common_cause = shares
        odds = shares[:, None] * self._hit_ratios
        # The share of the time for which a common cause has each type, if it has two or more.
        self.hits: Floats = np.minimum(odds / (1 + odds), _NEARLY_ALWAYS)

    def with_common_cause(self, share: float) -> "Layout":
        """The layout in which every member has this β."""
        changed = copy.copy(self)
        changed._set_common_cause(np.full(self.size, share))
        changed.has_behaviours = np.ones(self.size, dtype=bool)
        return changed

    def without(self, causes: Collection[str]) -> "Layout":
        """The layout without some causes of downtime. Components fail on their own as before."""
        changed = copy.copy(self)
        changed.hits = self.hits * (COMMON_CAUSE not in causes)
        changed.outage_share = self.outage_share * (MAINTENANCE not in causes)
        changed._ample_crews, changed._ample_stock = REPAIRMAN in causes, PART in causes
        return changed

    def averaged(self, averaging: Averaging) -> "Layout":
        """The layout whose options have their mean figures. No claim on growth is made of those."""
        changed = copy.copy(self)
        changed.averaging, changed.grows_steadily = averaging, np.zeros(self.size, dtype=bool)
        return changed

    def in_worlds(self, members: Ints, worlds: Worlds) -> "Layout":
        """A layout with a copy of each of `members`, whose mean times are those of its world.

        It serves only for the figures of options. `worlds` has a column for each padded type.
        """
        changed = copy.copy(self)
        changed.size, changed.averaging = len(members), None
        for name in _ARRAYS_OF_FIGURES:
            setattr(changed, name, getattr(self, name)[members])
        changed.load_ratios *= worlds.repair / worlds.life
        changed.lead_ratios /= worlds.repair
        # A common cause lasts as long as a repair, unless it has a time of its own.
        duration = np.where(self._has_hit_time[members, None], 1, worlds.repair)
        odds = changed.hits / (1 - changed.hits) * duration / worlds.life
        changed.hits = np.minimum(odds / (1 + odds), _NEARLY_ALWAYS)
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
        crews = self.totals(designs) if self._ample_crews else self.crews(designs)
        stocks = np.full((len(designs), self.size), AMPLE_STOCK)
        if len(self.stock_member) and not self._ample_stock:
            stocks[:, self.stock_member] = designs[:, self.stock_columns]
        return OptionRows(member, counts, crews.ravel(), stocks.ravel())

    def of_one_type(self, types: Ints, counts: Ints, crews: Ints) -> OptionRows:
        """Options with parts at hand, each of one type, given as its column among the counts."""
        by_type = np.zeros((len(types), self.most_types), dtype=np.int64)
        by_type[np.arange(len(types)), self.count_type[types]] = counts
        return OptionRows(
            self.count_member[types], by_type, crews, np.full(len(types), AMPLE_STOCK)
        )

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
        if len(members := self.stock_member):
            stocks = designs[:, self.stock_columns]
            np.clip(stocks, self.min_stock[members], self.max_stock[members], out=stocks)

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
