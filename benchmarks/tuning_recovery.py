"""Whether each tuned parameter matters, and whether tuning mends a badly set sa or pso.

    python benchmarks/tuning_recovery.py [--trials 20] [--evaluations 3000] [--jobs -1]

Both use the suite lines-30. The first part sets one parameter at a time to each end of its range.
The second tunes a bad setting, and judges it beside the defaults on the held-out problems.
"""

import argparse

import numpy as np

import rapopt
from algorithms._running import method_named
from rap_problems._suites import SUITES
from tuning._settings import declared_space, space_table

PROBLEMS = list(SUITES["lines-30"].problems)
TUNED_ON, HELD_OUT = PROBLEMS[:3], PROBLEMS[3:]
BAD_SETTINGS = {
    "sa": {"t_start": 1000, "t_end": 100},
    "pso": {"inertia": 0.95, "cognitive": 0.05, "social": 0.05},
}


def in_place(name, setting):
    return " ".join([name, *(f"{key}={value}" for key, value in setting.items())])


def median_excesses(problems, algorithms, runs, options):
    result = rapopt.compare(
        problems, algorithms, runs=runs, evaluations=options.evaluations, jobs=options.jobs
    )
    rows = np.reshape([row.median_excess for row in result.rows], (len(problems), -1))
    return np.median(rows.astype(float), axis=0)


def show_ends(name, options):
    for factor in declared_space(method_named(name)):
        ends = factor.values.low, factor.values.high
        settings = [name, *(in_place(name, {factor.name: end}) for end in ends)]
        default, low, high = median_excesses(PROBLEMS, settings, 1, options)
        print(
            f"{name:4}{factor.name:17} default {default:7.2%}, at {ends[0]:g}: {low:7.2%},",
            f"at {ends[1]:g}: {high:7.2%}",
            flush=True,
        )


def show_recovery(name, options):
    bad = BAD_SETTINGS[name]
    tuned = rapopt.tune(
        TUNED_ON,
        name,
        parameters=bad,
        space=space_table(declared_space(method_named(name))),
        trials=options.trials,
        runs=2,
        evaluations=options.evaluations,
        jobs=options.jobs,
    )
    settings = [in_place(name, bad), in_place(name, tuned.best), name]
    before, after, default = median_excesses(HELD_OUT, settings, 5, options)
    print(f"{name}: bad {before:.2%}, tuned {after:.2%}, defaults {default:.2%}; {tuned.best}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--evaluations", type=int, default=3000)
    parser.add_argument("--jobs", type=int, default=-1)
    options = parser.parse_args()
    for name in ("sa", "pso", "ga", "ils"):
        show_ends(name, options)
    for name in BAD_SETTINGS:
        show_recovery(name, options)


if __name__ == "__main__":
    main()
