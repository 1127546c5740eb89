"""Common causes: an outside event that takes out all the components of one type at once.

Each type is *hit* for a share of the time, independently of the others and of the chain.
"""

import numpy as np

from ..._core import Floats, Ints, TooLargeError
from ._birth_death import with_one_more
from ._chains import Chains, LogChances, log

# In components times states, for one option that mixes types.
_MOST_WORK = 2e8


def is_exposed(counts: Ints) -> Ints:
    """Whether each count is one that a common cause applies to. A lone component has none."""
    return (counts >= 2).astype(np.int64)


def with_hits(chances: LogChances, hit: Floats) -> LogChances:
    """The chances of options of one type, which are down while that type is hit."""
    down = np.logaddexp(chances.down, chances.up + log(hit))
    return LogChances(chances.up + np.log1p(-hit), down)


def mixed_with_hits(chains: Chains, log_weights: Floats, hits: Floats) -> LogChances:
    """The chances of options that mix types, by their number of failed components.

    They are up while k components are both good and not hit. That count, up to k, is followed as
    the components are added one by one, given the number failed among them.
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
    for counts, ratio, hit in zip(chains.counts.T, chains.load_ratios.T, hits.T, strict=True):
        if_spared, if_hit = serving, serving
        for added in range(counts.max()):
            # Given i failed, the new component is one of them with chance ρ/(q_i + ρ).
            whole, applies = (quotients + ratio)[:, None], added < counts
            chances = ratio / whole, quotients[:, None] / whole
            if_hit = np.where(applies, _added(if_hit, if_hit, *chances), if_hit)
            if_spared = np.where(
                applies, _added(if_spared, _one_up(if_spared), *chances), if_spared
            )
            quotients = np.where(applies, with_one_more(quotients, ratio), quotients)
        serving = (1 - hit) * if_spared + hit * if_hit
    enough = np.arange(most + 1)[:, None] >= chains.k
    up, down = ((serving * side).sum(axis=1) for side in (enough, ~enough))
    return LogChances(log_weights + log(up), log_weights + log(down))


def _added(if_failed: Floats, if_good: Floats, failed: Floats, good: Floats) -> Floats:
    """The table after one more component, from what it would be in each of its two states."""
    return np.concatenate([if_good[:1], good * if_good[1:] + failed * if_failed[:-1]])


def _one_up(serving: Floats) -> Floats:
    """The table with one more serving, where the last column stands for that many or more."""
    raised = np.zeros_like(serving)
    raised[:, 1:] = serving[:, :-1]
    raised[:, -1] += serving[:, -1]
    return raised


def floor_of_mix(hits: Floats, load_ratios: Floats) -> Floats:
    """A lower bound on the U of any mix of some types (columns).

    All of them can be out together: each by a hit, or as a lone component that has failed.
    """
    floor: Floats = np.minimum(hits, load_ratios / (1 + load_ratios)).prod(axis=-1)
    return floor
