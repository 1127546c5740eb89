"""What the options of one subsystem carry: the sum of their good components' capacities.

Good components never rest, so the types of a mix depend on each other only through their crew.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..._capacity import Carried
from ..._chains import Chains, Detail
from ..._core import Floats, Ints
from ..._keys._sizes import MAX_AMOUNTS
from ..._uncertainty import Worlds
from .._abilities import Carrying
from .._options import CarryingOptions
from .._variables import Scope
from ._claims import all_out_floors, useful_values
from ._composition import chains_of, states_of
from ._figures import option_figures, repair_load
from ._layout import Layout, OptionRows
from ._listing import as_options, checked_work, list_options
from ._mean import mean_carried
from ._usage import Usage

_CHANCES_AT_ONCE = 1_000_000
# The options of one subsystem that a search remembers, counted in their chances.
_MOST_REMEMBERED = 2_000_000


class KOutOfNCarrying(Carrying):
    """What the members carry. It can remember that of the options met so far."""

    def __init__(self, layout: Layout, usage: Usage) -> None:
        self._layout, self._usage = layout, usage
        self._known: defaultdict[int, dict[bytes, Carried]] = defaultdict(dict)

    def carried(
        self, designs: Ints, by_repairs: bool, remember: bool
    ) -> list[tuple[Carried, Ints]]:
        options, size = self._layout.options(designs), self._layout.size
        keys, found = options.keys(), []
        for member in range(size):
            known = self._known[member] if remember else {}
            distinct, first, places = np.unique(
                keys[member::size], return_index=True, return_inverse=True
            )
            if known and len(known) * next(iter(known.values())).chances.size > _MOST_REMEMBERED:
                known.clear()
            names = distinct.tolist()
            if new := [place for place, name in enumerate(names) if name not in known]:
                wanted = options.take(member + size * first[new])
                parts = _carried_by(self._layout, wanted, by_repairs)
                each = (part.take(slice(i, i + 1)) for part in parts for i in range(len(part)))
                known.update(zip((names[place] for place in new), each, strict=True))
            found.append((Carried.stacked([known[name] for name in names]), places))
        return found

    def full_amounts(self, design: Ints) -> Ints:
        layout = self._layout
        pairs = zip(layout.counts(design).tolist(), layout.amounts.tolist(), strict=True)
        return np.array([min(sum(map(int.__mul__, *pair)), layout.top) for pair in pairs])

    def options_within(self, scope: Scope, most_rows: int) -> list[CarryingOptions]:
        layout, usage, most = self._layout, self._usage, self._layout.most
        rows, used = list_options(layout, usage, scope, most, most, usage.hires_all, most_rows)
        options, found = as_options(layout, rows, used), []
        checked_work(layout, rows)
        starts = rows.member.searchsorted(np.arange(1, layout.size))
        for some in np.split(np.arange(len(used)), starts):
            amounts = partial(_reachable_amounts, layout, rows.take(some))
            carried = partial(_carried_by, layout, rows.take(some))
            found.append(CarryingOptions(options.take(some), amounts, carried))
        return found

    def usage_range(self) -> tuple[Floats, Floats]:
        layout, usage = self._layout, self._usage
        most = layout.most[:, None] * usage.of_type.max(axis=1)
        most += layout.crew_ceiling(layout.most)[:, None] * usage.of_repairman
        for further, units in zip(layout.further, usage.of_further, strict=True):
            useful = useful_values(layout, further, np.arange(layout.size), layout.most)
            useful += layout.most * layout.pooled
            most += np.minimum(further.high, useful)[:, None] * units
        most += usage.upkeep.beyond_slopes(layout.most)[1]
        return usage.least, most

    def least_unavailabilities(self) -> Floats:
        return all_out_floors(self._layout)


def _carried_by(layout: Layout, options: OptionRows, by_repairs: bool) -> Iterator[Carried]:
    """What options of one member carry, a few at a time. `by_repairs` is for a pool."""
    if not len(options.member):
        return
    totals, is_mix = options.counts.sum(axis=1), (options.counts > 0).sum(axis=1) > 1
    amounts = math.prod((options.counts.max(axis=0) + 1).tolist())
    most = int(totals.max()) + 1
    repairs = most if by_repairs or (is_mix & (options.crew < totals)).any() else 1
    at_once = (
        _CHANCES_AT_ONCE // (max(min(amounts, layout.top + 1, MAX_AMOUNTS), most) * repairs) + 1
    )
    is_sized = layout.has_capacity[options.member[0]]
    carried = partial(_by_capacities if is_sized else _all_or_nothing, layout, by_repairs)
    for start in range(0, len(totals), at_once):
        some = options.take(slice(start, start + at_once))
        if layout.averaging:
            yield mean_carried(layout, layout.averaging, some, carried)
        else:
            yield carried(some, None)


def _reachable_amounts(layout: Layout, options: OptionRows) -> Ints:
    """All that options of one member can carry, and perhaps some amounts more."""
    if not layout.has_capacity[options.member[:1]].any():
        return np.array([0, layout.top])
    member, counts = options.member[0], options.counts.max(axis=0)
    found = Carried.certain(0, cases=0)
    for kind in np.flatnonzero(counts).tolist():
        amounts = np.unique(_amounts(layout, member, kind, np.arange(counts[kind] + 1)))
        added = Carried(amounts, found.log_weight, np.zeros((1, 0, len(amounts))))
        found = found.plus(added, layout.top) if layout.mixing else Carried.stacked([found, added])
    return found.amounts


def _all_or_nothing(
    layout: Layout, by_repairs: bool, options: OptionRows, worlds: Worlds | None
) -> Carried:
    """A subsystem without a capacity carries anything while it is up."""
    if by_repairs:
        log_weight, up, down = repair_load(layout, options, worlds)
    else:
        up, down = (figure[None] for figure in option_figures(layout, options, worlds))
        log_weight = np.zeros_like(up)
    return Carried(np.array([0, layout.top]), log_weight, np.stack([down, up], axis=-1))


def _by_capacities(
    layout: Layout, by_repairs: bool, options: OptionRows, worlds: Worlds | None
) -> Carried:
    chains = chains_of(layout, options, worlds)
    carried = (_mixed if chains.is_mix.any() else _of_one_type)(layout, chains, by_repairs)
    has_phases = len(chains.option) > len(options.member)
    return carried.mixed(chains.share, chains.option) if has_phases else carried


def _of_one_type(layout: Layout, chains: Chains, by_repairs: bool) -> Carried:
    member, totals, kinds = int(chains.member[0]), chains.totals, chains.counts.argmax(axis=1)
    parts, order = [], []
    for rows, states in states_of(layout, chains, Detail(by_repairs, by_missing=True)):
        states[:, 1:, layout.is_perfect[member, kinds[rows]]] = -np.inf
        good = np.maximum(totals[rows] - np.arange(states.shape[1])[:, None], 0)
        parts.append(Carried.of_states(states, _amounts(layout, member, kinds[rows], good)))
        order.append(rows)
    return Carried.stacked(parts).take(np.argsort(np.concatenate(order)))


def _amounts(layout: Layout, member: int, kinds: Ints | int, good: Ints) -> Ints:
    enough = layout.running[member, kinds]
    amounts: Ints = np.minimum(good, enough) * layout.amounts[member, kinds]
    return np.minimum(amounts, layout.top)


def _mixed(layout: Layout, chains: Chains, by_repairs: bool) -> Carried:
    """The types are added one by one. Options that agree in the types so far share that work."""
    is_queued = not by_repairs and bool((chains.crew < chains.totals).any())
    so_far, places = Carried.certain(0), np.zeros(len(chains.option), dtype=np.int64)
    for kind in np.flatnonzero(chains.counts.any(axis=0)).tolist():
        # A count of 1 may be what a phase leaves of 2, and can then be out together with that.
        sorts = 2 * chains.counts[:, kind] + (chains.out_together[:, kind] > 0)
        _, first, sort_of = np.unique(sorts, return_index=True, return_inverse=True)
        counts = chains.counts[first] * (np.arange(layout.most_types) == kind)
        alone = replace(chains.take(first), counts=counts, crew=counts[:, kind] + 1)
        added = _of_one_type(layout, alone, by_repairs or is_queued)
        pairs, places = np.unique(places * len(first) + sort_of, return_inverse=True)
        earlier, latest = np.divmod(pairs, len(first))
        so_far = so_far.take(earlier).plus(added.take(latest), layout.top)
        most_failed = slice(int(chains.totals.max()) + 1)
        so_far = Carried(
            so_far.amounts, so_far.log_weight[most_failed], so_far.chances[most_failed]
        )
    carried = so_far.take(places)
    return carried.served_by(chains.crew) if is_queued else carried
