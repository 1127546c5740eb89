"""Taguchi, Optuna and random search, with equal numbers of runs, judged on other instances.

    python benchmarks/tuning_methods.py [--algorithm pso-classic] [--only Optuna] [--repeats 3]

Each tunes on instances 1, 3 and 5. Its setting then meets the published one on instances 2, 4, 6
and 7, on fresh seeds. Taguchi runs twice: with the paper's factors and levels, and with three
levels of the ranges that Optuna and random search draw from. Last, each of Optuna's settings meets
that of Taguchi over the same ranges.
"""

import argparse
import math
import statistics
from dataclasses import replace

import numpy as np

from algorithms._running import method_named
from rap_problems import make_problem
from rapopt import load
from tuning._optuna import run_study
from tuning._optuna._search import Search
from tuning._runs import Runner, case_of, find_references, open_workers
from tuning._settings import SettingScorer, declared_space, finalists_among, judge, with_final
from tuning._taguchi import plan_of, rounds_needed, run_experiment, taguchi_space

TUNED_ON, HELD_OUT = (1, 3, 5), (2, 4, 6, 7)
EVALUATIONS = 10_000
SEEDS_A_TRIAL = 4
FRESH_SEEDS = range(2_000_000_000, 2_000_000_020)


def taguchi(scorer, rounds, seed, space):
    plan = plan_of(space(scorer.method))
    replications = rounds // rounds_needed(plan, 1)
    return run_experiment(scorer, plan, replications, seed).best.setting


def optuna(scorer, rounds, seed):
    """As many trials as the rounds allow, with those of the final."""
    factors = declared_space(scorer.method)
    search, trials = Search(scorer, factors, SEEDS_A_TRIAL, seed), 0
    while rounds >= SEEDS_A_TRIAL * (1 + finalists_among(trials + 1)):
        rounds -= len(search.next_trial().intermediate_values) // len(scorer.references)
        trials += 1
    # The same trials again, from the runs that are saved.
    history = run_study(scorer, factors, trials, SEEDS_A_TRIAL, seed, None)
    return with_final(scorer, history, SEEDS_A_TRIAL, seed).best.setting


def random_search(scorer, rounds, seed):
    random = np.random.default_rng(seed)

    def draw(span):
        scale, unscale = (math.log, math.exp) if span.log else (float, float)
        value = unscale(random.uniform(scale(span.low), scale(span.high)))
        return round(value) if span.whole else value

    def score(setting):
        return scorer.scores(scorer.run((setting, seed + i) for i in range(SEEDS_A_TRIAL))).mean()

    factors = declared_space(scorer.method)
    drawn = [
        {factor.name: draw(factor.values) for factor in factors}
        for _ in range(rounds // SEEDS_A_TRIAL - 1)
    ]
    # Like Optuna, it starts from the published setting.
    return min([{}, *drawn], key=score)


TUNERS = {
    "Taguchi, paper's levels": lambda *given: taguchi(*given, taguchi_space),
    "Taguchi, same ranges": lambda *given: taguchi(*given, declared_space),
    "random search": random_search,
    "Optuna": optuna,
}


def references(runner, numbers):
    names = [f"jahromi-{number}" for number in numbers]
    return find_references(runner, [case_of(name, make_problem(load(name))) for name in names])


def measure(runner, algorithm, runs, repeats, names):
    published = method_named(algorithm)
    scorer = SettingScorer(runner, published, references(runner, TUNED_ON), EVALUATIONS)
    held_out = replace(scorer, references=references(runner, HELD_OUT))
    print(f"{algorithm}: at most {runs} runs to tune; mean held-out scores, smaller is better")
    tuned = {}
    for name in names:
        seeds = range(1, 1000 * repeats, 1000)
        settings = [TUNERS[name](scorer, runs // len(TUNED_ON), seed) for seed in seeds]
        tuned[name] = list(map(published.changed, settings))
        verdicts = [judge(held_out, published, each, FRESH_SEEDS)[0] for each in tuned[name]]
        each = in_words(verdicts)
        hits = statistics.mean(v.tuned_hits / v.runs for v in verdicts)
        score = statistics.mean(v.tuned for v in verdicts)
        print(f"  {name:24} {score:.3f}  hits {hits:4.0%}  each: {each}", flush=True)
    last = verdicts[-1]
    print(f"  {'published':24} {last.default:.3f}  hits {last.default_hits / last.runs:4.0%}")
    if {"Taguchi, same ranges", "Optuna"} <= tuned.keys():
        pairs = zip(tuned["Taguchi, same ranges"], tuned["Optuna"], strict=True)
        verdicts = [judge(held_out, *pair, FRESH_SEEDS)[0] for pair in pairs]
        print(f"  Optuna against Taguchi: {in_words(verdicts)}", flush=True)


def in_words(verdicts):
    return "; ".join(
        f"{v.tuned:.3f} {v.outcome} ({v.interval[0]:+.2f} to {v.interval[1]:+.2f})"
        for v in verdicts
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--algorithm", choices=["pso-classic", "sa-classic"])
    parser.add_argument("--runs", type=int, default=300, help="for each tuner; 60 or more")
    parser.add_argument("--repeats", type=int, default=3, help="of each tuner, with other seeds")
    parser.add_argument("--only", action="append", choices=TUNERS, help="a tuner; repeat it")
    parser.add_argument("--jobs", type=int, default=-1)
    options = parser.parse_args()
    with open_workers(options.jobs) as workers:
        for algorithm in (
            [options.algorithm] if options.algorithm else ["pso-classic", "sa-classic"]
        ):
            measure(
                Runner(workers), algorithm, options.runs, options.repeats, options.only or TUNERS
            )


if __name__ == "__main__":
    main()
