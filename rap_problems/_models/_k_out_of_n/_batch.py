"""The subsystems with the built-in model, computed together in arrays."""

import copy
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial

import numpy as np

from ..._capacity import Carried
from ..._causes import COMMON_CAUSE, MAINTENANCE, PART, REPAIRMAN, Supposition
from ..._core import Bools, Floats, InputError, Ints, NoFigureError
from ..._description import component_types, mean_times, never_fails, resource_names, type_names
from ..._description._design import Decisions
from ..._description._system import System
from ..._uncertainty import Uncertainty, Worlds
from .._batch import Batch, FigureSource
from .._counts import outside_bounds
from .._linear import LinearVariables
from .._markov import chain_of
from .._options import (
    MAX_OPTIONS,
    CarryingOptions,
    Options,
    PooledOptions,
    Shortlist,
    joined_shortlists,
)
from .._resources import COST, Resources, amounts_of
from .._states import LongRun, OptionChain, RepairLoad
from .._variables import COMPONENTS_BLOCK, OTHER_BLOCK, REPAIRMEN_BLOCK, Box, Scope
from . import _assumptions, _given, _listing, _notes, _pooled_listing, _states
from ._box import KOutOfNBox
from ._capacity import KnownCapacities, carried_by, full_amounts, reachable_amounts
from ._figures import design_figures, figures_in_worlds, repair_load
from ._floors import common_cause_floors
from ._layout import Layout, OptionRows
from ._lookup import KnownLoads, Lookup
from ._model import KOutOfN
from ._stock_range import useful_stocks
from ._usage import Usage, uses_of_variables

# Where types mix, options of one type are few. So past this depth they are listed further ahead,
# by this multiple of the depth.
_SHALLOW, _FURTHER = 8, 3
# A mean over many worlds is dear, so such options are listed this many times less deep.
_SHALLOWER_FOR_MEANS = 8


class KOutOfNBatch(LinearVariables, Batch):
    """The k-out-of-n subsystems of a system. `Layout` says what its variables mean."""

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        super().__init__(system, positions)
        self.layout = layout = Layout(system, positions)
        crews, stocks = np.arange(layout.size * layout.dedicated), layout.stock_member
        self._member = np.concatenate([layout.count_member, crews, stocks])
        self.subsystem = self.positions[self._member]
        # An option's values are its counts, its crew and its stock.
        further = np.repeat([layout.most_types, layout.most_types + 1], [len(crews), len(stocks)])
        self.slot = np.concatenate([layout.count_type, further])
        sizes = [layout.n_counts, len(crews), len(stocks)]
        self.block = np.repeat([COMPONENTS_BLOCK, REPAIRMEN_BLOCK, OTHER_BLOCK], sizes)
        self._installed = np.zeros(layout.n_var, dtype=np.int64)
        self._installed[layout.count_columns] = layout.installed[
            layout.count_member, layout.count_type
        ]
        self._known_loads = KnownLoads(layout)
        self._known_capacities: KnownCapacities | None = None
        self.cuts_hold = bool(layout.grows_steadily.all())
        self.amounts = amounts_of(uses_of_variables(layout, self.members), resource_names(system))
        self.most_repeats = int(layout.max_stock[stocks].max(initial=layout.most.max()))

    def count_in(self, resources: Resources) -> None:
        super().count_in(resources)
        self._usage = Usage(self.layout, self.units)

    def normalise(self, designs: Ints) -> None:
        self.layout.normalise(designs)

    def usage(self, designs: Ints) -> Floats:
        used = super().usage(designs)
        if self._installed.any():
            used[:, COST] = np.maximum(designs - self._installed, 0) @ self.units[:, COST]
        return used

    def usage_terms(self, design: Ints, column: int) -> Iterator[Decimal]:
        paid = np.maximum(design - self._installed, 0) if column == COST else design
        return super().usage_terms(paid, column)

    def least_usage(self) -> Floats:
        least: Floats = self._usage.least.sum(axis=0)
        return least

    def smallest(self, column: int | None) -> Ints:
        layout, units = self.layout, self._usage.of_count
        share = self.resources.share_of_limits(units)
        lightness = share if column is None else units[:, column]
        order = np.lexsort([share, lightness, layout.count_member])
        design = self._installed.copy()
        design[order[layout.first_count]] += layout.fewest - layout.installed_totals
        layout.normalise(design[None])
        return design

    def box(self, scope: Scope) -> Box:
        return KOutOfNBox(self.layout, self._usage, self.units, scope)

    def broken_bounds(self, design: Ints) -> Iterator[str]:
        for subsystem, option in zip(self.members, self.decode(design), strict=True):
            for name, count in option.items():
                if name != "types":
                    yield from outside_bounds(subsystem.name, subsystem, name, count)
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
            is_perfect = never_fails(component_types(subsystem)[kind])
            can_grow = layout.may_add[member, kind] and (
                layout.has_capacity[member] or not is_perfect
            )
            if can_grow and subsystem.max_components is None:
                names = type_names(subsystem)
                what = f"type {names[kind]!r}" if names else "it"
                raise InputError(
                    f"{self.place(member)}: nothing bounds {what}; give the subsystem "
                    "max_components, or set a limit on a resource that it uses."
                )
        for member in layout.stock_member.tolist():
            is_charged = self._usage.of_part[member, charged].any()
            if not is_charged and self.members[member].max_stock is None:
                raise InputError(
                    f"{self.place(member)}: nothing bounds its stock; give the subsystem "
                    "max_stock, or a stock_cost and a limit on cost."
                )

    def decode(self, design: Ints) -> list[Decisions]:
        layout, decisions = self.layout, []
        rows = zip(layout.counts(design).tolist(), layout.crews(design).tolist(), strict=True)
        for subsystem, (counts, crew) in zip(self.members, rows, strict=True):
            option: Decisions = {"components": sum(counts)}
            if subsystem.types:
                pairs = zip(type_names(subsystem), counts, strict=False)
                option["types"] = {name: count for name, count in pairs if count}
            if layout.dedicated:
                option["repairmen"] = crew
            decisions.append(option)
        for member, stock in zip(layout.stock_member, design[layout.stock_columns], strict=True):
            decisions[member]["stock"] = int(stock)
        return decisions

    def encode(self, decisions: Sequence[Decisions]) -> Ints:
        places, values = list(map(self.place, range(self.layout.size))), []
        for subsystem, given, place in zip(self.members, decisions, places, strict=True):
            _given.refuse_other_decisions(given, place)
            values += _given.given_counts(self.system, subsystem, given, place)
        if self.layout.dedicated:
            values += _given.given_crews(list(decisions), places)
        for subsystem, given, place in zip(self.members, decisions, places, strict=True):
            values += _given.given_stock(subsystem, given, place)
        return np.array(values, dtype=np.int64)

    def default_decisions(self, member: int) -> Decisions:
        subsystem = self.members[member]
        crew = {"repairmen": subsystem.min_repairmen} if self.layout.dedicated else {}
        return crew | {"stock": subsystem.min_stock}

    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        return design_figures(self.layout, designs)

    def figures_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> tuple[Floats, Floats]:
        places = self.layout.padded_types(np.arange(self.layout.size))
        own = worlds.of_types(uncertainty.starts[self.positions, None] + places)
        return figures_in_worlds(self.layout, design, own)

    def causes(self) -> set[str]:
        layout = self.layout
        is_present = {
            REPAIRMAN: self.system.crews != "ample",
            PART: len(layout.stock_member) > 0,
            MAINTENANCE: layout.outage_share.any(),
            COMMON_CAUSE: layout.hits.any(),
        }
        return {cause for cause, present in is_present.items() if present}

    def supposing(self, supposition: Supposition) -> Batch:
        supposed = copy.copy(self)
        supposed._known_capacities = None
        if supposition.common_cause is not None:
            supposed.layout = self.layout.with_common_cause(supposition.common_cause)
        if supposition.averaging:
            supposed.layout = supposed.layout.averaged(supposition.averaging)
            supposed.cuts_hold = False
        supposed.layout = supposed.layout.without(supposition.without)
        return supposed

    def remembered_figures(self, box: Box) -> FigureSource:
        return Lookup(self.layout, box, self._member, self.slot)

    def most_in_repair(self, designs: Ints) -> Ints:
        return self.layout.most_failed_of(self.layout.totals(designs))

    def repair_loads(self, designs: Ints, remember: bool) -> list[RepairLoad]:
        size, options = self.layout.size, self.layout.options(designs)
        # Only the chains of behaviours are dearer to solve than to look up.
        if remember and self.layout.has_behaviours.any():
            together = self._known_loads(options)
        else:
            together = repair_load(self.layout, options)
        return [
            RepairLoad(*(np.ascontiguousarray(rows[: most + 1, member::size]) for rows in together))
            for member, most in enumerate(self.most_in_repair(designs).max(axis=0))
        ]

    def carried(
        self, designs: Ints, by_repairs: bool, remember: bool
    ) -> list[tuple[Carried, Ints]]:
        if not remember:
            return KnownCapacities(self.layout)(designs, by_repairs)
        self._known_capacities = self._known_capacities or KnownCapacities(self.layout)
        return self._known_capacities(designs, by_repairs)

    def full_amounts(self, design: Ints) -> Ints:
        return full_amounts(self.layout, design)

    def options_within(self, scope: Scope, most_rows: int) -> list[CarryingOptions]:
        layout = self.layout
        rows, used = _listing.list_options(
            layout, self._usage, scope, layout.most, layout.most, self._unpaid(), most_rows
        )
        options, found = self._as_options(rows, used), []
        _listing.checked_work(layout, rows)
        starts = rows.member.searchsorted(np.arange(1, layout.size))
        for own in np.split(np.arange(len(used)), starts):
            amounts = partial(reachable_amounts, layout, rows.take(own))
            carried = partial(carried_by, layout, rows.take(own), False)
            found.append(CarryingOptions(options.take(own), amounts, carried))
        return found

    def most_usage(self) -> Floats:
        layout, usage = self.layout, self._usage
        crews = layout.crew_ceiling(layout.most)[:, None] * usage.of_repairman
        stocks = np.minimum(
            layout.max_stock, useful_stocks(layout, np.arange(layout.size), layout.most)
        )
        most: Floats = layout.most[:, None] * usage.of_type.max(axis=1) + crews
        return most + stocks[:, None] * usage.of_part

    def least_usage_of_each(self) -> Floats:
        return self._usage.least

    def least_unavailabilities(self) -> Floats:
        return common_cause_floors(self.layout)

    def _unpaid(self) -> Bools:
        """The members whose repairmen use nothing, and so are all hired.

        Only with a stock can one more hurt, since a component that is back sooner can use up a part
        sooner.
        """
        unpaid: Bools = self._usage.of_repairman.max(axis=1) == 0
        unpaid[self.layout.stock_member] = False
        return unpaid

    def every_option(self, scope: Scope, box: Box) -> Options:
        assert isinstance(box, KOutOfNBox)
        layout, any_crew = self.layout, np.zeros(self.layout.size, dtype=bool)
        rows, used = _listing.list_options(
            layout, self._usage, scope, box.most, box.most, any_crew, MAX_OPTIONS
        )
        highest = layout.options(box.high[None]).take(rows.member)
        within = (rows.counts <= highest.counts).all(axis=1) & (rows.stock <= highest.stock)
        return self._as_options(rows, used).take(np.flatnonzero(within))

    def shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> Shortlist:
        layout, usage = self.layout, self._usage
        depths = -(-depths // _SHALLOWER_FOR_MEANS) if layout.averaging else depths
        listed = np.minimum(layout.fewest + depths, layout.most)
        looks_ahead = layout.mixing & (layout.n_types > 1) & (depths > _SHALLOW)
        unmixed = np.minimum(listed + _FURTHER * depths * looks_ahead, layout.most)
        unpaid = self._unpaid()
        rows, used = _listing.list_options(layout, usage, scope, unmixed, listed, unpaid, most_rows)
        up, down = _listing.tabulate(layout, rows, check_time)
        real = Shortlist(self._as_options(rows, used), up, down, np.zeros(len(up), dtype=bool))
        larger, least_used, floor = _listing.stand_ins(layout, usage, scope, listed)
        stand_ins = Shortlist.of_stand_ins(self._as_options(larger, least_used), floor)
        return joined_shortlists([real, stand_ins])

    def pooled_shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> list[PooledOptions]:
        layout, usage, found = self.layout, self._usage, []
        listed = np.minimum(layout.fewest + depths, layout.most)
        rows, used = _pooled_listing.pooled_options(layout, usage, scope, listed, most_rows)
        if len(np.unique(rows.member)) < layout.size:
            return []
        for member, load in enumerate(_pooled_listing.loads_of(layout, rows, check_time)):
            own = np.arange(*rows.member.searchsorted([member, member + 1]))
            amounts, floor = used[own], None
            if larger := _pooled_listing.larger_options(
                layout, usage, scope, member, listed[member]
            ):
                least_used, least_load, floor = larger
                own, amounts = np.append(own, own[-1]), np.vstack([amounts, least_used])
                load = RepairLoad.joined([load, least_load])
            found.append(PooledOptions(self._as_options(rows.take(own), amounts), load, floor))
        return found

    def _as_options(self, rows: OptionRows, used: Floats) -> Options:
        values = np.column_stack([rows.counts, rows.crew, rows.stock])[:, : self.slot.max() + 1]
        return Options(self.positions[rows.member], values, used)

    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        model = KOutOfN(self.members[member], suspends=self.system.shutoff != "none")
        return chain_of(model, decisions, past_failure)

    def special_long_run(self, member: int, decisions: Decisions) -> LongRun | None:
        suspends = self.system.shutoff != "none"
        return _states.special_long_run(
            self.layout, member, self.members[member], suspends, decisions
        )

    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        subsystem = self.members[member]
        if not all(map(mean_times, _notes.used_types(subsystem, decisions))):
            raise NoFigureError(
                f"subsystem {subsystem.name!r} gives only an availability, which sets no time scale"
            )
        if subsystem.maintenance_time:
            raise NoFigureError(
                f"subsystem {subsystem.name!r} has planned maintenance, whose calendar is no part "
                "of a Markov chain, though `rapopt simulate` follows it"
            )

    def assumptions(self) -> Iterator[str]:
        return _assumptions.assumptions(self.system, self.members)

    def input_notes(self) -> Iterator[str]:
        return _notes.input_notes(self.members)

    def waste_notes(self, design: Ints) -> Iterator[str]:
        most_failed = self.most_in_repair(design).tolist()
        return _notes.idle_crew_notes(self.members, self.decode(design), most_failed)

    def design_notes(self, design: Ints, pool: int | None, *, chosen: bool) -> Iterator[str]:
        most_failed, decisions = self.most_in_repair(design), self.decode(design)
        queues = (most_failed > self.layout.crews(design)).tolist()
        if pool:
            queues = [most_failed.sum() > pool] * len(queues)
        yield from _notes.distribution_notes(self.system, self.members, decisions, queues, chosen)
        yield from _notes.uneven_queue_notes(self.system, self.members, decisions, queues)
        if pool and (queues[0] or chosen):
            yield from _notes.pool_notes(self.members)
        yield from _notes.standby_maintenance_notes(self.members, decisions)
