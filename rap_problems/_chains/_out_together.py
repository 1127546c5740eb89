"""The states of chains in which all the components of one type can be out together.

Each type is so for a share of the time, independently of the other types and of the chain.
"""

import numpy as np

from .._core import Floats, TooLargeError
from ._birth_death import with_one_more
from ._many import Chains, log, log_sum

# In components times states, for one option that mixes types.
_MOST_WORK = 2e8


def with_outages(states: Floats, shares: Floats) -> Floats:
    """The states of chains of one type, which give nothing for these shares of the time."""
    out = log_sum(states.swapaxes(0, 1)) + log(shares)
    changed: Floats = states + np.log1p(-shares)
    changed[:, -1] = np.logaddexp(changed[:, -1], out)
    return changed


def mixed_with_outages(chains: Chains, log_weights: Floats) -> Floats:
    """The states of chains that mix types, from the weight of each number failed.

    They are up while k components are good and of a type that is not out. That count, up to k, is
    followed as the components are added one by one, given the number failed among them.
    """
    (states, size), most = log_weights.shape, int(chains.k.max())
    if chains.totals.max() * states * most > _MOST_WORK:
        raise TooLargeError(
            f"a common cause in a mix of {chains.totals.max():,} components is too large to "
            "compute; lower max_components, or do without mixing."
        )
    # [i, g]: the chance that g are serving, given that i are failed.
    serving = np.zeros((states, most + 1, size))
    serving[0, 0] = 1
    quotients = np.zeros((states - 1, size))
    types = zip(chains.counts.T, chains.load_ratios.T, chains.out_together.T, strict=True)
    for counts, ratio, out in types:
        if_spared, if_out = serving, serving
        for added in range(counts.max()):
            # Given i failed, the new component is one of them with chance ρ/(q_i + ρ).
            whole, applies = (quotients + ratio)[:, None], added < counts
            chances = ratio / whole, quotients[:, None] / whole
            if_out = np.where(applies, _added(if_out, if_out, *chances), if_out)
            if_spared = np.where(
                applies, _added(if_spared, _one_up(if_spared), *chances), if_spared
            )
            quotients = np.where(applies, with_one_more(quotients, ratio), quotients)
        serving = (1 - out) * if_spared + out * if_out
    enough = np.arange(most + 1)[:, None] >= chains.k
    up, down = ((serving * side).sum(axis=1) for side in (enough, ~enough))
    return np.stack([log_weights + log(up), log_weights + log(down)], axis=1)


def _added(if_failed: Floats, if_good: Floats, failed: Floats, good: Floats) -> Floats:
    """The table after one more component, from what it would be in each of its two states."""
    return np.concatenate([if_good[:1], good * if_good[1:] + failed * if_failed[:-1]])


def _one_up(serving: Floats) -> Floats:
    """The table with one more serving, where the last column stands for that many or more."""
    raised = np.zeros_like(serving)
    raised[:, 1:] = serving[:, :-1]
    raised[:, -1] += serving[:, -1]
    return raised
