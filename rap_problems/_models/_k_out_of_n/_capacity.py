"""What the options of one subsystem carry: the sum of their good components' capacities.

Good components never rest, so the types of a mix depend on each other only through their crew.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..._capacity import Carried
from ..._core import Floats, Ints
from ..._description._sizes import MAX_AMOUNTS
from ._birth_death import log_weights, steps_of
from ._chains import AMPLE_STOCK, Chains, log
from ._common_cause import is_exposed
from ._failed_starts import steps_with_failed_starts
from ._figures import chains_of, option_figures, repair_load
from ._layout import PRACTICALLY_NEVER, Layout, OptionRows
from ._maintenance import phases_of
from ._mean import mean_carried
from ._stock import stock_states

_CHANCES_AT_ONCE = 1_000_000
# The options of one subsystem that a search remembers, counted in their chances.
_MOST_REMEMBERED = 2_000_000


def carried_by(layout: Layout, options: OptionRows, by_repairs: bool) -> Iterator[Carried]:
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
    for start in range(0, len(totals), at_once):
        some = options.take(slice(start, start + at_once))
        carried = partial(_carried, by_repairs=by_repairs)
        if layout.averaging:
            yield mean_carried(layout, layout.averaging, some, carried)
        else:
            yield carried(layout, some)


def _carried(layout: Layout, options: OptionRows, by_repairs: bool) -> Carried:
    is_sized = layout.has_capacity[options.member[0]]
    return (_by_capacities if is_sized else _all_or_nothing)(layout, options, by_repairs)


def reachable_amounts(layout: Layout, options: OptionRows) -> Ints:
    """All that options of one member can carry, and perhaps some amounts more."""
    if not layout.has_capacity[options.member[:1]].any():
        return np.array([0, layout.top])
    member, counts = options.member[0], options.counts.max(axis=0)
    found = Carried.certain(0, cases=0)
    for kind in np.flatnonzero(counts).tolist():
        amounts = np.unique(_amounts(layout, member, kind, np.arange(counts[kind] + 1)))
        own = Carried(amounts, found.log_weight, np.zeros((1, 0, len(amounts))))
        found = found.plus(own, layout.top) if layout.mixing else Carried.stacked([found, own])
    return found.amounts


def full_amounts(layout: Layout, design: Ints) -> Ints:
    """What each member carries while all its components are good."""
    pairs = zip(layout.counts(design).tolist(), layout.amounts.tolist(), strict=True)
    return np.array([min(sum(map(int.__mul__, *own)), layout.top) for own in pairs])


class KnownCapacities:
    """What the options met so far carry."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._known: list[dict[bytes, Carried]] = [{} for _ in range(layout.size)]

    def __call__(self, designs: Ints, by_repairs: bool) -> list[tuple[Carried, Ints]]:
        """For each member, what its distinct options carry, and each design's among those."""
        options, size = self._layout.options(designs), self._layout.size
        rows = np.column_stack(options)
        keys = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()
        found = []
        for member, known in enumerate(self._known):
            distinct, first, places = np.unique(
                keys[member::size], return_index=True, return_inverse=True
            )
            if known and len(known) * next(iter(known.values())).chances.size > _MOST_REMEMBERED:
                known.clear()
            names = distinct.tolist()
            if new := [place for place, name in enumerate(names) if name not in known]:
                wanted = options.take(member + size * first[new])
                parts = carried_by(self._layout, wanted, by_repairs)
                each = (part.take(slice(i, i + 1)) for part in parts for i in range(len(part)))
                known.update(zip((names[place] for place in new), each, strict=True))
            found.append((Carried.stacked([known[name] for name in names]), places))
        return found


def _all_or_nothing(layout: Layout, options: OptionRows, by_repairs: bool) -> Carried:
    """A subsystem without a capacity carries anything while it is up."""
    if by_repairs:
        log_weight, up, down = repair_load(layout, options)
    else:
        up, down = (own[None] for own in option_figures(layout, options))
        log_weight = np.zeros_like(up)
    return Carried(np.array([0, layout.top]), log_weight, np.stack([down, up], axis=-1))


def _by_capacities(layout: Layout, options: OptionRows, by_repairs: bool) -> Carried:
    member = int(options.member[0])
    phases = phases_of(options.counts, layout.outage_share[options.member])
    # In every phase, the rates and the common causes are those of the whole option.
    whole = options.take(phases.option)
    chains = chains_of(layout, whole)._replace(counts=phases.counts)
    hits = layout.hits[member] * is_exposed(whole.counts)
    kinds, is_mix = whole.counts.argmax(axis=1), (whole.counts > 0).sum(axis=1) > 1
    if is_mix.any():
        carried = _mixed(layout, member, chains, hits, by_repairs)
    else:
        hit = hits[np.arange(len(kinds)), kinds]
        states = _states_of_one_type(layout, member, chains, kinds, whole.stock, by_repairs)
        carried = _of_states(layout, member, states, kinds, chains.totals, hit)
    has_stops = len(phases.option) > len(options.member)
    return carried.mixed(phases.share, phases.option) if has_stops else carried


def _states_of_one_type(
    layout: Layout, member: int, chains: Chains, kinds: Ints, stock: Ints, by_repairs: bool
) -> Floats:
    """ln of the weight of each number in repair, or of them all; number failed; and option."""
    start_failure = np.full(len(kinds), layout.start_failure[member])
    # A lone component that is stopped leaves none, and then only the first state counts.
    is_present = chains.totals > 0
    counts = np.where(
        is_present[:, None], chains.counts, 1 * (kinds[:, None] == np.arange(layout.most_types))
    )
    chains = chains._replace(counts=counts)
    if stock[0] != AMPLE_STOCK:
        lead_ratio = layout.lead_ratios[member, kinds]
        states = stock_states(chains, start_failure, lead_ratio, stock, by_repairs)
    else:
        steps = (
            steps_with_failed_starts(chains, start_failure)
            if start_failure[0]
            else steps_of(chains)
        )
        states = _all_in_repair(log_weights(steps), by_repairs)
    states[..., ~is_present] = -np.inf
    states[0, 0, ~is_present] = 0
    return states


def _all_in_repair(logs: Floats, by_repairs: bool) -> Floats:
    """The states of chains in which every failed component is in repair."""
    if not by_repairs:
        return logs[None]
    return np.where(np.eye(len(logs), dtype=bool)[..., None], logs, -np.inf)


def _of_states(
    layout: Layout, member: int, states: Floats, kinds: Ints, counts: Ints, hit: Floats
) -> Carried:
    """What components of one type carry, which is nothing while a common cause has them."""
    is_perfect = layout.load_ratios[member, kinds] == PRACTICALLY_NEVER
    states[:, 1:, is_perfect], hit = -np.inf, hit * ~is_perfect
    good = np.maximum(counts - np.arange(states.shape[1])[:, None], 0)
    amounts = _amounts(layout, member, kinds, good)
    if hit.any():
        states = np.concatenate([states + np.log1p(-hit), states + log(hit)], axis=1)
        amounts = np.concatenate([amounts, 0 * amounts])
    return Carried.of_states(states, amounts)


def _amounts(layout: Layout, member: int, kinds: Ints | int, good: Ints) -> Ints:
    enough = layout.running[member, kinds]
    amounts: Ints = np.minimum(good, enough) * layout.amounts[member, kinds]
    return np.minimum(amounts, layout.top)


def _mixed(layout: Layout, member: int, chains: Chains, hits: Floats, by_repairs: bool) -> Carried:
    """The types are added one by one. Options that agree in the types so far share that work."""
    is_queued = not by_repairs and bool((chains.crew < chains.totals).any())
    so_far, places = Carried.certain(0), np.zeros(len(hits), dtype=np.int64)
    for kind in np.flatnonzero(chains.counts.any(axis=0)).tolist():
        # A count of 1 may be what a stop leaves of 2, and then has a common cause.
        sorts = 2 * chains.counts[:, kind] + (hits[:, kind] > 0)
        _, first, sort_of = np.unique(sorts, return_index=True, return_inverse=True)
        own = chains.take(first)
        own = own._replace(
            counts=own.counts[:, [kind]],
            load_ratios=own.load_ratios[:, [kind]],
            crew=own.totals + 1,
        )
        states = _all_in_repair(log_weights(steps_of(own)), by_repairs or is_queued)
        kinds = np.full(len(first), kind)
        added = _of_states(layout, member, states, kinds, own.totals, hits[first, kind])
        pairs, places = np.unique(places * len(first) + sort_of, return_inverse=True)
        earlier, latest = np.divmod(pairs, len(first))
        so_far = so_far.take(earlier).plus(added.take(latest), layout.top)
        most_failed = slice(int(chains.totals.max()) + 1)
        so_far = Carried(
            so_far.amounts, so_far.log_weight[most_failed], so_far.chances[most_failed]
        )
    carried = so_far.take(places)
    return carried.served_by(chains.crew) if is_queued else carried
