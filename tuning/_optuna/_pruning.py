"""When a trial is clearly behind the best one: the rule of Optuna's `WilcoxonPruner`.

That pruner calls `scipy.stats.wilcoxon`, which ranks each of the 2^n patterns of signs anew when
scores tie, and they often do. Counting the patterns by their sums gives the same p-value at once.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

_SIGNIFICANCE = 0.1
# The most pairs for which SciPy's p-value is exact. Beyond them it is the normal approximation.
_MOST_EXACT = 50
_MOST_EXACT_WITH_TIES = 13


def clearly_behind(scores: Sequence[float], best: Sequence[float]) -> bool:
    """Whether a trial's scores so far are worse than the best trial's, on the same runs."""
    if sum(scores) / len(scores) <= sum(best) / len(best):
        return False
    differences = [ours - theirs for ours, theirs in zip(scores, best, strict=False)]
    return signed_rank_p(differences) < _SIGNIFICANCE


def signed_rank_p(differences: Sequence[float]) -> float:
    """The p-value of Wilcoxon's signed-rank test that the differences tend to be above 0.

    A difference of 0 gives half of its rank to each side, as with SciPy's `zero_method="zsplit"`.
    """
    sizes, signs = np.abs(differences), np.sign(differences)
    rising = np.sort(sizes)
    # Twice the ranks, so that the mean rank of a tie is a whole number too.
    ranks = rising.searchsorted(sizes, "left") + rising.searchsorted(sizes, "right") + 1
    tied = rising[0] == 0 or len(set(ranks.tolist())) < len(ranks)
    if len(ranks) > (_MOST_EXACT_WITH_TIES if tied else _MOST_EXACT):
        # With random signs, Σ sign × rank has the mean 0 and the variance Σ rank².
        return NormalDist().cdf(-float(signs @ ranks) / math.hypot(*ranks.tolist()))
    # patterns[s] is the number of patterns of signs whose positive ranks add up to s.
    patterns = np.zeros(ranks.sum() + 1, dtype=np.int64)
    patterns[0] = 1
    for rank in ranks[signs != 0].tolist():
        patterns[rank:] = patterns[rank:] + patterns[:-rank]
    return float(patterns[ranks[signs > 0].sum() :].sum() / patterns.sum())
