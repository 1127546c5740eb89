"""The one place where the behaviours are put together, for many options at once.

`chains_of` turns options into chains, and `states_of` solves those. A and U, the load on a pool and
what a subsystem carries are all sums over the states.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..._behaviours import QueueingBehaviour
from ..._chains import NOT_CHOSEN, WORST_CHOSEN, Chains, Detail, PlainChains
from ..._chains._birth_death import log_weights, steps_with_knock_ons
from ..._chains._many import batches, log_sum
from ..._chains._out_together import mixed_with_outages, with_outages
from ..._core import Floats, Ints
from ..._keys._subsystem import PlainSubsystem
from ..._uncertainty import Worlds
from ._layout import Layout, OptionRows


def plain_chains(layout: Layout, options: OptionRows, worlds: Worlds | None = None) -> PlainChains:
    """Each option's chain without its behaviours. `worlds` has a row for each option."""
    member, ratios = options.member, layout.load_ratios[options.member]
    if worlds:
        ratios = ratios * (worlds.repair / worlds.life)
    k, ageing, suspended = layout.k[member], layout.ageing[member], layout.suspended[member]
    if layout.has_capacity.any():
        k = layout.running[member, options.counts.argmax(axis=1)]
    return PlainChains(options.counts, ratios, k, ageing, suspended, options.crew)


def shaped_chains(layout: Layout, options: OptionRows, worlds: Worlds | None = None) -> Chains:
    """Each option's chain with its behaviours."""
    plain, member, size = plain_chains(layout, options, worlds), options.member, len(options.member)
    zeros, ones = np.zeros_like(plain.load_ratios), np.ones_like(plain.load_ratios)
    life_scales, repair_scales = worlds or (ones, ones)
    repair_times = layout.repair_times[member] * repair_scales
    chains = Chains(
        **vars(plain),
        member=member,
        chosen=options.chosen,
        option=np.arange(size),
        share=np.ones(size),
        repair_times=repair_times,
        down_times=repair_times + layout.held_up[member, None],
        life_scales=life_scales,
        repair_scales=repair_scales,
        failure_rates=plain.load_ratios / repair_times,
        replacement_rates=zeros,
        knock_on=np.zeros(size),
        out_together=zeros,
        alone_shares=ones,
        common_shares=zeros,
        away_shares=zeros,
    )
    for behaviour in layout.acting:
        chains = behaviour.shape(chains)
    return chains


def chains_of(layout: Layout, options: OptionRows, worlds: Worlds | None = None) -> Chains:
    """Each option's chain, and then one more for each of its types that is one short at times."""
    chains = shaped_chains(layout, options, worlds)
    away, size = chains.counts * chains.away_shares, len(chains.member)
    if not away.any():
        return chains
    # One is away at a time, so the most is that one always is.
    away /= np.maximum(away.sum(axis=1, keepdims=True), 1)
    rows, kinds = np.nonzero(away)
    phases = chains.take(np.concatenate([np.arange(size), rows]))
    phases.counts[size + np.arange(len(rows)), kinds] -= 1
    phases.share = np.concatenate([np.maximum(1 - away.sum(axis=1), 0), away[rows, kinds]])
    return phases


def states_of(layout: Layout, chains: Chains, detail: Detail) -> Iterator[tuple[Ints, Floats]]:
    """Some rows of the chains at a time, and their states, as `Detail` describes them."""
    for rows, queue, solved_detail in _solved_alike(layout, chains, detail):
        some = chains.take(rows)
        rates = partial(_repair_rates, layout, some)
        if queue:
            states = queue.solve(some, rates, solved_detail)
        else:
            states = _birth_death(some, rates(), solved_detail)
        for behaviour in layout.acting:
            states = behaviour.reweigh(some, states, solved_detail)
        if solved_detail != detail:
            works = (np.arange(states.shape[1])[:, None] <= some.spares)[:, None]
            by_missing = states.swapaxes(0, 1)
            sides = [log_sum(np.where(side, by_missing, -np.inf)) for side in (works, ~works)]
            states = np.stack(sides, axis=1)
        if some.out_together.any():
            states = with_outages(states, some.of_its_type(some.out_together) * ~some.is_mix)
        yield rows, states - log_sum(states.reshape(-1, len(rows)))


def _solved_alike(
    layout: Layout, chains: Chains, detail: Detail
) -> Iterator[tuple[Ints, QueueingBehaviour[PlainSubsystem] | None, Detail]]:
    """Rows that are solved together, the behaviour that does so if any, and in what detail."""
    by_missing = np.full(len(chains.member), detail.by_missing)
    for behaviour in layout.acting:
        if behaviour.counts_missing:
            by_missing |= behaviour.values[chains.member] > 0
    for is_counted in np.unique(by_missing).tolist():
        is_left, needed = by_missing == is_counted, detail._replace(by_missing=is_counted)
        for behaviour in layout.acting:
            if isinstance(behaviour, QueueingBehaviour):
                rows = np.flatnonzero(is_left & behaviour.has_queue(chains))
                is_left[rows] = False
                if len(rows):
                    yield rows, behaviour, needed
        rest = np.flatnonzero(is_left)
        for batch in batches(chains.most_failed[rest]):
            yield rest[batch], None, needed


def _repair_rates(layout: Layout, chains: Chains) -> Floats:
    in_repair = np.arange(chains.most_failed.max(initial=1) + 1.0)
    rates: Floats = np.minimum(in_repair[:, None], chains.crew)
    for behaviour in layout.acting:
        rates = behaviour.repair_rates(chains, rates)
    return rates


def _birth_death(chains: Chains, repair_rates: Floats, detail: Detail) -> Floats:
    """The unscaled states of chains in which every failed component is in repair."""
    logs = log_weights(steps_with_knock_ons(chains, repair_rates))
    if detail.by_missing:
        is_same = np.eye(len(logs), dtype=bool)[..., None] if detail.by_repairs else True
        return np.where(is_same, logs[None], -np.inf)
    works = np.arange(len(logs))[:, None] <= chains.spares
    states = np.stack([np.where(works, logs, -np.inf), np.where(works, -np.inf, logs)], axis=1)
    if len(mixed := np.flatnonzero(chains.is_mix & chains.out_together.any(axis=1))):
        states[..., mixed] = mixed_with_outages(chains.take(mixed), logs[:, mixed])
    return states if detail.by_repairs else log_sum(states)[None]


def with_each_type(layout: Layout, count: int, chosen: int = NOT_CHOSEN) -> Chains:
    """A chain for each member with so many of each type, to read its behaviours' effects from."""
    members, counts = np.arange(layout.size), count * layout.is_type
    values = np.full_like(layout.nothing_chosen(layout.size), chosen)
    return shaped_chains(layout, OptionRows(members, counts, counts.sum(axis=1), values))


def heaviest_chains(layout: Layout) -> Chains:
    """A chain for each member in which components fail as often as they can in any option."""
    chains, factor = with_each_type(layout, 1, WORST_CHOSEN), 1.0
    if averaging := layout.averaging:
        factor = np.exp(averaging.reach * averaging.uncertainty.spreads[0].max())
    return replace(chains, load_ratios=chains.load_ratios * factor, k=layout.running.max(axis=1))
