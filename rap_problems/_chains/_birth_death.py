"""The steady state of many birth-death chains at once, in the number of failed components.

Each array has a row for each number of failed components, and a column for each chain.
"""

import numpy as np

from .._core import Floats, Ints
from ._many import Chains, PlainChains, batches, log, state_numbers


def plain_figures(chains: PlainChains) -> tuple[Floats, Floats]:
    """A and U of each chain, both to full relative precision."""
    spares = chains.spares
    up, down = np.empty(len(spares)), np.empty(len(spares))
    for batch in batches(chains.most_failed):
        weights = _state_weights(chains.take(batch))
        working = state_numbers(*weights.shape) <= spares[batch]
        up[batch] = (weights * working).sum(axis=0)
        down[batch] = (weights * ~working).sum(axis=0)
    whole = up + down
    return up / whole, down / whole


def _state_weights(chains: PlainChains) -> Floats:
    """The long-run weight of each state, where the likeliest has 1."""
    steps = steps_of(chains)
    # The steps only ever fall, so multiplying outwards from the peak cannot overflow.
    weights = np.ones_like(steps, shape=(len(steps) + 1, steps.shape[1]))
    np.cumprod(np.minimum(steps, 1), axis=0, out=weights[1:])
    if steps[0].max() > 1:
        weights[:-1] *= np.cumprod(1 / np.maximum(steps[::-1], 1), axis=0)[::-1]
    return weights


def steps_of(chains: PlainChains) -> Floats:
    """w_(i+1)/w_i, where w_i is the long-run weight of i failed components."""
    steps = loads(chains)
    steps /= np.minimum(state_numbers(*steps.shape) + 1, chains.crew)
    return steps


def steps_with_knock_ons(chains: Chains, repair_rates: Floats) -> Floats:
    """The same for any rates of repair, and for failures that may take spares with them.

    Repairs come one at a time, so they balance all that crosses from i or fewer to more: the
    failures in state i, and the running components' earlier ones whose spares have all failed so
    far. That second flow is carried along, over w_i.
    """
    steps, spares = loads(chains), chains.spares
    if not chains.knock_on.any():
        return steps / repair_rates[1:]
    running = chains.k * chains.of_its_type(chains.load_ratios)
    carried = np.zeros(len(spares))
    for failed, step in enumerate(steps):
        step += carried
        step /= repair_rates[failed + 1]
        has_spare_to_try = failed < spares
        onward = chains.knock_on * (running + carried) * has_spare_to_try
        carried = onward / np.where(has_spare_to_try, step, 1)
    return steps


def log_weights(steps: Floats) -> Floats:
    """ln w_i from the steps, where the state with all good has a weight of 1."""
    logs = np.zeros((len(steps) + 1, steps.shape[1]))
    np.cumsum(log(steps), axis=0, out=logs[1:])
    return logs


def loads(chains: PlainChains) -> Floats:
    """The rate of failures in each state but the last, over one repairman's rate.

    It is 0 from a chain's own last state on.
    """
    totals, last = chains.totals, chains.most_failed
    failed = state_numbers(int(last.max(initial=1)), len(last))
    if chains.counts.shape[1] > 1 and chains.is_mix.any():
        result = _mixed_loads(chains.load_ratios, chains.counts, len(failed))
    else:
        result = chains.of_its_type(chains.load_ratios) * (totals - failed)
    if (chains.ageing < 1).any():
        # Of g good components, min(g, k) + α·max(g - k, 0) are ageing.
        good = np.maximum(totals - failed, 1)
        working = np.minimum(good, chains.k)
        result *= (working + chains.ageing * (good - working)) / good
    result[failed >= last] = 0
    return result


def _mixed_loads(ratios: Floats, counts: Ints, states: int) -> Floats:
    """i·e_i/e_(i-1) for the elementary symmetric polynomials e of the components' ratios."""
    ends = np.cumsum(counts, axis=1)
    options = np.arange(len(counts))
    quotients = np.zeros_like(state_numbers(states, len(counts)))
    for added in range(int(ends[:, -1].max())):
        ratio = ratios[options, (ends[:, :-1] <= added).sum(axis=1)]
        reached = quotients[: added + 1]
        np.copyto(reached, with_one_more(reached, ratio), where=ends[:, -1] > added)
    return quotients * np.arange(1, states + 1)[:, None]


def with_one_more(quotients: Floats, ratio: Floats) -> Floats:
    """The quotients q_i = e_i/e_(i-1), which do not overflow as the e do, after one more component.

    One of ratio ρ turns q_i into (q_i + ρ)·q_(i-1)/(q_(i-1) + ρ), with no subtraction to lose
    digits in.
    """
    grown = quotients + ratio
    grown[1:] *= quotients[:-1] / grown[:-1]
    return grown


def good_at_the_edge(chain: PlainChains) -> Floats:
    """The mean number of good components of each type, while one chain has no spare left."""
    (counts,), (ratios,), (spares,) = chain.counts, chain.load_ratios, chain.spares
    good: Floats = counts.astype(float)
    if spares:
        # With i failed, a component of ratio ρ is good with chance q/(q + ρ), where
        # q = e_i/e_(i-1) over all the other components.
        used = np.flatnonzero(counts)
        others = counts - np.eye(len(counts), dtype=np.int64)[used]
        q = _mixed_loads(np.tile(ratios, (len(used), 1)), others, spares)[-1] / spares
        good[used] *= q / (q + ratios[used])
    return good
