"""The subsystems with the built-in model, computed together in arrays."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..._arrays import Bools, Floats, Ints
from ..._description._component import mean_times
from ..._description._design import Decisions
from ..._description._subsystem import component_types, type_names
from ..._description._system import System, resource_names
from ..._errors import InputError, NoFigureError
from .._batch import Batch, FigureSource
from .._counts import outside_bounds
from .._linear import LinearVariables
from .._markov import chain_of
from .._options import MAX_OPTIONS, Options, Shortlist, joined_shortlists
from .._resources import Resources, amounts_of
from .._states import LongRun, OptionChain, RepairLoad
from .._variables import COMPONENTS_BLOCK, REPAIRMEN_BLOCK, Box, Scope
from . import _assumptions, _given, _listing, _notes
from ._birth_death import lumped_long_run, repair_load
from ._box import KOutOfNBox
from ._layout import Layout, OptionRows
from ._lookup import Lookup, design_figures
from ._model import KOutOfN
from ._usage import Usage, uses_of_variables

# Where types mix, options of one type are few. So past this depth they are listed further ahead,
# by this multiple of the depth.
_SHALLOW, _FURTHER = 8, 3
# Mixed types multiply a chain's states. Past this many, the long run is found in lumps.
_MOST_UNLUMPED = 200


class KOutOfNBatch(LinearVariables, Batch):
    """The k-out-of-n subsystems of a system. `Layout` says what its variables mean."""

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        super().__init__(system, positions)
        self.layout = layout = Layout(system, self.members)
        crews = np.arange(layout.size * layout.dedicated)
        self._member = np.concatenate([layout.count_member, crews])
        self.subsystem = self.positions[self._member]
        self.slot = np.concatenate([layout.count_type, np.full(len(crews), layout.most_types)])
        self.block = np.repeat([COMPONENTS_BLOCK, REPAIRMEN_BLOCK], [layout.n_counts, len(crews)])
        self.amounts = amounts_of(uses_of_variables(layout, self.members), resource_names(system))
        self.most_repeats = int(layout.most.max())

    def count_in(self, resources: Resources) -> None:
        super().count_in(resources)
        self._usage = Usage(self.layout, self.units)

    def normalise(self, designs: Ints) -> None:
        self.layout.normalise(designs)

    def least_usage(self) -> Floats:
        least: Floats = self._usage.least.sum(axis=0)
        return least

    def smallest(self, column: int | None) -> Ints:
        layout, units = self.layout, self._usage.of_count
        share = self.resources.share_of_limits(units)
        lightness = share if column is None else units[:, column]
        order = np.lexsort([share, lightness, layout.count_member])
        design = np.zeros(layout.n_var, dtype=np.int64)
        design[order[layout.first_count]] = layout.fewest
        layout.normalise(design[None])
        return design

    def box(self, scope: Scope) -> Box:
        return KOutOfNBox(self.layout, self._usage, self.units, scope)

    def broken_bounds(self, design: Ints) -> Iterator[str]:
        for subsystem, option in zip(self.members, self.decode(design), strict=True):
            for name, count in option.items():
                if name != "types":
                    yield from outside_bounds(subsystem.name, subsystem, name, count)

    def refuse_unbounded(self, charged: Bools) -> None:
        layout = self.layout
        for column in np.flatnonzero(~self._usage.of_count[:, charged].any(axis=1)):
            member = layout.count_member[column]
            if (subsystem := self.members[member]).max_components is None:
                names = type_names(subsystem)
                what = f"type {names[layout.count_type[column]]!r}" if names else "it"
                raise InputError(
                    f"{self.place(member)}: nothing bounds {what}; give the subsystem "
                    "max_components, or set a limit on a resource that it uses."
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
        return decisions

    def encode(self, decisions: Sequence[Decisions]) -> Ints:
        places, values = list(map(self.place, range(self.layout.size))), []
        for subsystem, given, place in zip(self.members, decisions, places, strict=True):
            _given.refuse_other_decisions(given, place)
            values += _given.given_counts(self.system, subsystem, given, place)
        if self.layout.dedicated:
            values += _given.given_crews(list(decisions), places)
        return np.array(values, dtype=np.int64)

    def default_decisions(self, member: int) -> Decisions:
        return {"repairmen": self.members[member].min_repairmen} if self.layout.dedicated else {}

    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        return design_figures(self.layout, designs)

    def remembered_figures(self, box: Box) -> FigureSource:
        return Lookup(self.layout, box, self._member, self.slot)

    def most_in_repair(self, designs: Ints) -> Ints:
        return self.layout.most_failed_of(self.layout.totals(designs))

    def repair_loads(self, designs: Ints) -> list[RepairLoad]:
        size = self.layout.size
        together = repair_load(self.layout, self.layout.options(designs))
        return [
            RepairLoad(*(np.ascontiguousarray(rows[: most + 1, member::size]) for rows in together))
            for member, most in enumerate(self.most_in_repair(designs).max(axis=0))
        ]

    def every_option(self, scope: Scope, box: Box) -> Options:
        assert isinstance(box, KOutOfNBox)
        layout, any_crew = self.layout, np.zeros(self.layout.size, dtype=bool)
        rows, used = _listing.list_options(
            layout, self._usage, scope, box.most, box.most, any_crew, MAX_OPTIONS
        )
        within = (rows.counts <= layout.counts(box.high)[rows.member]).all(axis=1)
        return self._as_options(rows, used).take(np.flatnonzero(within))

    def shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> Shortlist:
        layout, usage = self.layout, self._usage
        listed = np.minimum(layout.fewest + depths, layout.most)
        looks_ahead = layout.mixing & (layout.n_types > 1) & (depths > _SHALLOW)
        unmixed = np.minimum(listed + _FURTHER * depths * looks_ahead, layout.most)
        # One more repairman never hurts, so those who use nothing are all hired.
        unpaid = usage.of_repairman.max(axis=1) == 0
        rows, used = _listing.list_options(layout, usage, scope, unmixed, listed, unpaid, most_rows)
        up, down = _listing.tabulate(layout, rows, check_time)
        real = Shortlist(self._as_options(rows, used), up, down, np.zeros(len(up), dtype=bool))
        larger = self._as_options(*_listing.stand_ins(layout, usage, scope, listed))
        return joined_shortlists([real, Shortlist.of_stand_ins(larger)])

    def _as_options(self, rows: OptionRows, used: Floats) -> Options:
        values = np.column_stack([rows.counts, rows.crew]) if self.layout.dedicated else rows.counts
        return Options(self.positions[rows.member], values, used)

    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        model = KOutOfN(self.members[member], suspends=self.system.shutoff != "none")
        return chain_of(model, decisions, past_failure)

    def long_run(self, member: int, decisions: Decisions) -> LongRun:
        subsystem, types = self.members[member], decisions.get("types", {})
        if len(types) < 2 or math.prod(count + 1 for count in types.values()) <= _MOST_UNLUMPED:
            return super().long_run(member, decisions)
        counts = np.zeros((1, self.layout.most_types), dtype=np.int64)
        failure_rates = np.zeros(self.layout.most_types)
        for kind, name in enumerate(type_names(subsystem)):
            times = mean_times(component_types(subsystem)[kind])
            counts[0, kind], failure_rates[kind] = types.get(name, 0), 1 / times[0] if times else 0
        crew = decisions.get("repairmen", decisions["components"])
        option = OptionRows(np.array([member]), counts, np.array([crew]))
        return lumped_long_run(self.layout, option, failure_rates)

    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        subsystem = self.members[member]
        if not all(map(mean_times, _notes.used_types(subsystem, decisions))):
            raise NoFigureError(
                f"subsystem {subsystem.name!r} gives only an availability, which sets no time scale"
            )

    def assumptions(self) -> Iterator[str]:
        return _assumptions.assumptions(self.system, self.members)

    def input_notes(self) -> Iterator[str]:
        return _notes.input_notes(self.system, self.members)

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
