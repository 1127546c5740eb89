"""The long-run figures of many options at once, with all their behaviours put together."""

import numpy as np

from ..._core import NEVER, Floats, Ints
from ..._uncertainty import Worlds
from .._states import RepairLoad
from ._birth_death import log_weights, plain_figures, steps_of
from ._chains import AMPLE_STOCK, Chains, LogChances, batches
from ._common_cause import is_exposed, mixed_with_hits, with_hits
from ._failed_starts import steps_with_failed_starts
from ._layout import PRACTICALLY_NEVER, Layout, OptionRows
from ._maintenance import over_the_calendar, phases_of
from ._mean import mean_figures
from ._stock import stock_chances

_ONLY_FROM_PERFECT_TYPES = 1e50 * PRACTICALLY_NEVER


def option_figures(layout: Layout, options: OptionRows) -> tuple[Floats, Floats]:
    """A and U of each option, both to full relative precision."""
    if layout.averaging:
        return mean_figures(layout, layout.averaging, options, option_figures)
    up, down = _figures(layout, options)
    if layout.has_perfect_type.any():
        down[layout.has_perfect_type[options.member] & (down < _ONLY_FROM_PERFECT_TYPES)] = 0
    return up, down


def _figures(layout: Layout, options: OptionRows) -> tuple[Floats, Floats]:
    if not layout.has_behaviours.any():
        return plain_figures(chains_of(layout, options))
    figures, is_plain = np.empty((2, len(options.member))), ~layout.has_behaviours[options.member]
    figures[:, is_plain] = plain_figures(chains_of(layout, options.take(is_plain)))
    if not is_plain.all():
        chances = _chances(layout, options.take(~is_plain), by_repairs=False)
        figures[:, ~is_plain] = np.exp(np.vstack(chances))
    return figures[0], figures[1]


def repair_load(layout: Layout, options: OptionRows) -> RepairLoad:
    """What options with ample crews ask of a pool."""
    if not layout.has_behaviours.any():
        chains = chains_of(layout, options)
        logs = np.maximum(log_weights(steps_of(chains)), NEVER)
        up = (np.arange(len(logs))[:, None] <= chains.spares).astype(float)
        return RepairLoad(logs, up, 1 - up)
    chances = _chances(layout, options, by_repairs=True)
    logs = np.maximum(np.logaddexp(*chances), NEVER)
    return RepairLoad(logs, np.exp(chances.up - logs), np.exp(chances.down - logs))


def chains_of(layout: Layout, options: OptionRows) -> Chains:
    """The chain of each option, with the failures that its components have on their own."""
    member, ratios = options.member, layout.load_ratios[options.member]
    if layout.common_cause.any():
        ratios = ratios * (1 - layout.common_cause[member, None] * is_exposed(options.counts))
    k, ageing, suspended = layout.k[member], layout.ageing[member], layout.suspended[member]
    if layout.has_capacity.any():
        k = layout.running[member, options.counts.argmax(axis=1)]
    return Chains(options.counts, ratios, k, ageing, suspended, options.crew)


def _chances(layout: Layout, options: OptionRows, by_repairs: bool) -> LogChances:
    """Each option's chances, in a row for each number in repair, or else in one."""
    phases = phases_of(options.counts, layout.outage_share[options.member])
    # In every phase, the rates and the common causes are those of the whole option.
    whole = options.take(phases.option)
    chains = chains_of(layout, whole)._replace(counts=phases.counts)
    hits = layout.hits[whole.member] * is_exposed(whole.counts)
    start_failure, lead_ratio = layout.start_failure[whole.member], layout.lead_ratios[whole.member]

    rows = max(chains.most_failed.max(), 1) + 1 if by_repairs else 1
    chances = LogChances.impossible(rows, len(whole.member))
    needs_parts = (whole.stock != AMPLE_STOCK) & (chains.most_failed > 0)
    if len(some := np.flatnonzero(needs_parts)):
        own = chains.take(some)
        lead = own.of_its_type(lead_ratio[some])
        found = stock_chances(own, start_failure[some], lead, whole.stock[some], by_repairs)
        chances.put(some, with_hits(found, own.of_its_type(hits[some])))
    others = np.flatnonzero(~needs_parts)
    for batch in batches(chains.most_failed[others]):
        some = others[batch]
        found = _with_parts_at_hand(chains.take(some), start_failure[some], hits[some])
        chances.put(some, found if by_repairs else found.lumped())
    return over_the_calendar(chances, phases, len(options.member))


def _with_parts_at_hand(chains: Chains, start_failure: Floats, hits: Floats) -> LogChances:
    """The chances by the number of failed components, all of which are then in repair."""
    if start_failure.any():
        logs = log_weights(steps_with_failed_starts(chains, start_failure))
    else:
        logs = log_weights(steps_of(chains))
    works = np.arange(len(logs))[:, None] <= chains.spares
    by_chain = LogChances(np.where(works, logs, -np.inf), np.where(works, -np.inf, logs))
    chances = with_hits(by_chain, chains.of_its_type(hits))
    is_mixed = chains.counts.max(axis=1) < chains.totals
    if len(mixed := np.flatnonzero(is_mixed & hits.any(axis=1))):
        chances.put(mixed, mixed_with_hits(chains.take(mixed), logs[:, mixed], hits[mixed]))
    return chances.normalised()


def design_figures(layout: Layout, designs: Ints) -> tuple[Floats, Floats]:
    """A and U of each member (column) of each design (row)."""
    up, down = option_figures(layout, layout.options(designs))
    return up.reshape(-1, layout.size), down.reshape(-1, layout.size)


def figures_in_worlds(layout: Layout, design: Ints, worlds: Worlds) -> tuple[Floats, Floats]:
    """A and U of each member (column) in each world (row), which has axes of members and types."""
    options = layout.options(design[None])
    up, down = (np.tile(own, (worlds.count, 1)) for own in option_figures(layout, options))
    changed = np.nonzero(((worlds.life != 1) | (worlds.repair != 1)).any(axis=2))
    if len(members := changed[1]):
        copies = layout.in_worlds(members, Worlds(worlds.life[changed], worlds.repair[changed]))
        own = options.take(members)._replace(member=np.arange(len(members)))
        up[changed], down[changed] = option_figures(copies, own)
    return up, down
