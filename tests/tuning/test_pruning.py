"""The pruning rule against its sources: SciPy's test and Optuna's pruner."""

import numpy as np
import optuna
import pytest
from scipy.stats import wilcoxon

from tuning._optuna._pruning import clearly_behind, signed_rank_p


@pytest.mark.parametrize("pairs", [2, 5, 8, 14, 50, 51, 300])
@pytest.mark.parametrize("kind", ["distinct", "tied", "one zero", "all zero"])
def test_the_p_value_is_scipys(pairs, kind):
    distinct = np.random.default_rng(pairs).normal(0.3, 1, pairs)
    differences = {
        "distinct": distinct,
        "tied": np.round(distinct),
        "one zero": np.append(distinct[1:], 0),
        "all zero": np.zeros(pairs),
    }[kind]
    expected = wilcoxon(differences, alternative="greater", zero_method="zsplit").pvalue
    assert signed_rank_p(differences.tolist()) == pytest.approx(expected, rel=1e-9)


def test_thirteen_tied_pairs_give_the_sign_test():
    """With one size for all, 11 or more of 13 are positive in 78 + 13 + 1 patterns of signs."""
    assert signed_rank_p([0.5] * 11 + [-0.5] * 2) == 92 / 2**13


def optuna_prunes(scores, best):
    def trial(values):
        steps = dict(enumerate(values))
        return optuna.trial.create_trial(value=np.mean(values), intermediate_values=steps)

    study = optuna.create_study()
    study.add_trial(trial(best))
    return optuna.pruners.WilcoxonPruner().prune(study, trial(scores))


@pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
def test_a_trial_is_pruned_when_optunas_pruner_would_prune_it():
    random = np.random.default_rng(1)
    # The first is behind on every run so far, but still ahead of the best trial's mean.
    cases = [([2.0] * 5, [1.0] * 5 + [20.0])]
    for runs in [1, 2, 3, 4, 5, 6, 7] * 6:
        cases.append((random.integers(1, 5, runs).tolist(), random.integers(0, 3, 7).tolist()))
    expected = [optuna_prunes(*case) for case in cases]
    assert set(expected) == {True, False}
    assert [clearly_behind(*case) for case in cases] == expected
