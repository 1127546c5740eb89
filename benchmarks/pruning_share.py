"""The pruner's share of a tuning's time, beside that of Optuna's own `WilcoxonPruner`.

python benchmarks/pruning_share.py [--trials 30] [--runs 13] [--evaluations 300]

With so small a budget, many runs end on the same design, so their scores tie.
"""

import argparse
import time
from unittest.mock import patch

import optuna

import rapopt
from tuning._optuna import _search
from tuning._optuna._pruning import clearly_behind


class Timed:
    """A pruning rule that adds up the processor time that it takes."""

    def __init__(self, rule):
        self.rule, self.seconds = rule, 0.0

    def __call__(self, scores, best):
        start = time.process_time()
        behind = self.rule(scores, best)
        self.seconds += time.process_time() - start
        return behind


def optunas_rule(scores, best):
    with _search.quietly():
        study = optuna.create_study()
        study.add_trial(trial_of(best))
        return optuna.pruners.WilcoxonPruner().prune(study, trial_of(scores))


def trial_of(scores):
    mean = sum(scores) / len(scores)
    return optuna.trial.create_trial(value=mean, intermediate_values=dict(enumerate(scores)))


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--trials", type=int, default=30)
    parser.add_argument("--runs", type=int, default=13)
    parser.add_argument("--evaluations", type=int, default=300)
    options = vars(parser.parse_args())
    # So that neither tuning pays for the imports.
    rapopt.tune("jahromi-1", "sa", trials=2, runs=2, evaluations=50)
    histories = []
    for name, rule in (("rapopt", clearly_behind), ("WilcoxonPruner", optunas_rule)):
        with patch.object(_search, "clearly_behind", Timed(rule)) as timed:
            start = time.process_time()
            result = rapopt.tune("jahromi-1", "sa", **options)
            seconds = time.process_time() - start
        histories.append(result.to_dict()["optuna"]["history"])
        pruned = sum(trial["pruned"] for trial in histories[-1])
        print(
            f"{name:15} {timed.seconds:6.2f} s of {seconds:5.1f} s "
            f"({timed.seconds / seconds:.1%}), {pruned} trials pruned"
        )
    print("the same trials" if histories[0] == histories[1] else "DIFFERENT trials")


if __name__ == "__main__":
    main()
