"""The steady state of many options at once: birth-death chains in the number of failed components.

Each array has a row for each number of failed components, and a column for each option.
"""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Floats, Ints
from .._states import LongRun, RepairLoad
from ._layout import Layout, OptionRows

_CELLS_AT_ONCE = 15_000


def option_figures(layout: Layout, options: OptionRows) -> tuple[Floats, Floats]:
    """A and U of each option, both to full relative precision."""
    spares = options.counts.sum(axis=1) - layout.k[options.member]
    up, down = np.empty(len(spares)), np.empty(len(spares))
    for batch in batches(layout.most_failed(options)):
        weights = state_weights(layout, options.take(batch))
        working = state_numbers(*weights.shape) <= spares[batch]
        up[batch] = (weights * working).sum(axis=0)
        down[batch] = (weights * ~working).sum(axis=0)
    whole = up + down
    return up / whole, down / whole


def state_weights(layout: Layout, options: OptionRows) -> Floats:
    """The long-run weight of each state, where the likeliest has 1."""
    steps = loads(layout, options)
    steps /= np.minimum(state_numbers(*steps.shape) + 1, options.crew)
    # The steps w_(i+1)/w_i only ever fall, so multiplying outwards from the peak cannot overflow.
    weights = np.ones_like(steps, shape=(len(steps) + 1, steps.shape[1]))
    np.cumprod(np.minimum(steps, 1), axis=0, out=weights[1:])
    if steps[0].max() > 1:
        weights[:-1] *= np.cumprod(1 / np.maximum(steps[::-1], 1), axis=0)[::-1]
    return weights


def log_state_weights(layout: Layout, options: OptionRows) -> Floats:
    """The logarithms of the weights, where the state with all good has a weight of 1."""
    steps = loads(layout, options)
    steps /= np.minimum(state_numbers(*steps.shape) + 1, options.crew)
    logs = np.zeros((len(steps) + 1, steps.shape[1]))
    with np.errstate(divide="ignore"):
        np.cumsum(np.log(steps), axis=0, out=logs[1:])
    return logs


def repair_load(layout: Layout, options: OptionRows) -> RepairLoad:
    """What options with ample crews ask of a pool."""
    logs = log_state_weights(layout, options)
    spares = options.counts.sum(axis=1) - layout.k[options.member]
    up = (np.arange(len(logs))[:, None] <= spares).astype(float)
    return RepairLoad(logs, up, 1 - up)


def lumped_long_run(layout: Layout, option: OptionRows, failure_rates: Floats) -> LongRun:
    """One option's steady state by its number of failed components, however many types it mixes.

    `failure_rates` holds λ of each type.
    """
    logs = log_state_weights(layout, option)[:, 0]
    failed, (member,), (counts,) = np.arange(len(logs)), option.member, option.counts
    spares, good = counts.sum() - layout.k[member], counts.astype(float)
    if spares:
        # With i failed, a component of ratio ρ is good with chance q/(q + ρ), where
        # q = e_i/e_(i-1) over all the other components.
        used = np.flatnonzero(counts)
        others = counts - np.eye(len(counts), dtype=np.int64)[used]
        q = _mixed_loads(layout.load_ratios[[member] * len(used)], others, spares)[-1] / spares
        good[used] *= q / (q + layout.load_ratios[member, used])
    at_edge = np.where(failed == spares, good @ failure_rates, 0)
    return LongRun(logs, failed <= spares, failed, failed, at_edge)


def loads(layout: Layout, options: OptionRows) -> Floats:
    """The rate of failures in each state but the last, over one repairman's rate.

    It is 0 from an option's own last state on.
    """
    member, counts = options.member, options.counts
    totals, last = counts.sum(axis=1), layout.most_failed(options)
    failed = state_numbers(int(last.max()), len(last))
    if layout.mixing:
        result = _mixed_loads(layout.load_ratios[member], counts, len(failed))
    else:
        result = layout.load_ratios[member, counts.argmax(axis=1)] * (totals - failed)
    ageing = layout.ageing[member]
    if (ageing < 1).any():
        # Of g good components, min(g, k) + α·max(g - k, 0) are ageing.
        good = np.maximum(totals - failed, 1)
        working = np.minimum(good, layout.k[member])
        result *= (working + ageing * (good - working)) / good
    result[failed >= last] = 0
    return result


def _mixed_loads(ratios: Floats, counts: Ints, states: int) -> Floats:
    """i·e_i/e_(i-1) for the elementary symmetric polynomials e of the components' ratios.

    The e overflow, so their quotients q are carried. One more component of ratio ρ turns
    q_i into (q_i + ρ)·q_(i-1)/(q_(i-1) + ρ), with no subtraction to lose digits in.
    """
    ends = np.cumsum(counts, axis=1)
    options = np.arange(len(counts))
    quotients = np.zeros_like(state_numbers(states, len(counts)))
    for added in range(int(ends[:, -1].max())):
        ratio = ratios[options, (ends[:, :-1] <= added).sum(axis=1)]
        reached = quotients[: added + 1]
        grown = reached + ratio
        grown[1:] *= reached[:-1] / grown[:-1]
        np.copyto(reached, grown, where=ends[:, -1] > added)
    return quotients * np.arange(1, states + 1)[:, None]


def state_numbers(states: int, options: int) -> Floats:
    """0, 1, 2 ... down each column, with the longer side contiguous, which numpy runs fastest."""
    numbers = np.empty((states, options), order="F" if states > options else "C")
    numbers[:] = np.arange(states)[:, None]
    return numbers


def batches(lengths: Ints) -> Iterator[Ints]:
    """Groups of options with chains of like length, each small enough to stay in cache."""
    order = np.argsort(lengths.astype(np.int16), kind="stable")
    start = 0
    while start < len(order):
        ahead = lengths[order[start : start + _CELLS_AT_ONCE // lengths[order[start]] + 1]]
        size = max(1, int((ahead * np.arange(1, len(ahead) + 1) <= _CELLS_AT_ONCE).sum()))
        yield order[start : start + size]
        start += size
