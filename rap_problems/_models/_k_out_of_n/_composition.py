"""The one place where the behaviours are put together, for many options at once.

`chains_of` turns options into chains, and `states_of` solves those. A and U, the load on a pool and
what a subsystem carries are all sums over the states.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..._behaviours import QueueingBehaviour
from ..._chains import NOT_CHOSEN, Chains, Detail, PlainChains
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


def chains_of(layout: Layout, options: OptionRows, worlds: Worlds | None = None) -> Chains:
    """The chains with their behaviours: one for each option, and then any further phases."""
    member, size = options.member, len(options.member)
    repair_times = layout.repair_times[member] * (worlds.repair if worlds else 1)
    chains = Chains(
        **vars(plain_chains(layout, options, worlds)),
        member=member,
        chosen=options.chosen,
        option=np.arange(size),
        share=np.ones(size),
        repair_times=repair_times,
        down_times=repair_times + layout.held_up[member, None],
        knock_on=np.zeros(size),
        out_together=np.zeros_like(repair_times),
    )
    for behaviour in layout.acting:
        chains = behaviour.shape(chains)
    return chains


def states_of(layout: Layout, chains: Chains, detail: Detail) -> Iterator[tuple[Ints, Floats]]:
    """Some rows of the chains at a time, and their states, as `Detail` describes them."""
    for rows, queue in _solved_alike(layout, chains):
        some = chains.take(rows)
        rates = partial(_repair_rates, layout, some)
        states = queue.solve(some, rates, detail) if queue else _birth_death(some, rates(), detail)
        for behaviour in layout.acting:
            states = behaviour.reweigh(some, states, detail)
        if some.out_together.any():
            states = with_outages(states, some.of_its_type(some.out_together) * ~some.is_mix)
        yield rows, states - log_sum(states.reshape(-1, len(rows)))


def _solved_alike(
    layout: Layout, chains: Chains
) -> Iterator[tuple[Ints, QueueingBehaviour[PlainSubsystem] | None]]:
    """Rows that are solved together, and the behaviour that solves them, if one does."""
    most_failed, is_left = chains.most_failed, np.ones(len(chains.member), dtype=bool)
    for behaviour in layout.acting:
        if isinstance(behaviour, QueueingBehaviour):
            has_queue = (chains.chosen[:, behaviour.place] != NOT_CHOSEN) & (most_failed > 0)
            is_left &= ~has_queue
            if has_queue.any():
                yield np.flatnonzero(has_queue), behaviour
    rest = np.flatnonzero(is_left)
    for batch in batches(most_failed[rest]):
        yield rest[batch], None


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


def with_each_type(layout: Layout, count: int) -> Chains:
    """A chain for each member with so many of each type, to read its behaviours' effects from."""
    members, counts = np.arange(layout.size), count * layout.is_type
    options = OptionRows(members, counts, counts.sum(axis=1), layout.nothing_chosen(layout.size))
    return chains_of(layout, options).take(members)


def heaviest_chains(layout: Layout) -> Chains:
    """A chain for each member in which components fail as often as they can in any option."""
    chains, factor = with_each_type(layout, 1), 1.0
    if averaging := layout.averaging:
        factor = np.exp(averaging.reach * averaging.uncertainty.spreads[0].max())
    return replace(chains, load_ratios=chains.load_ratios * factor, k=layout.running.max(axis=1))
