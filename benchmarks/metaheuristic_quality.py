"""How near each metaheuristic comes to the optimum, beside its emptied form and two baselines.

    python benchmarks/metaheuristic_quality.py [--choosing] [--only FAMILY] [--algorithm TEXT]

A line gives the share of runs that reach the proved optimum, and the median excess over it. The
constants were chosen on the problems of --choosing; the generated suites only judge them.
"""

import argparse
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from baseline_ga import documented_ga, repaired_ga
from generated import series_system
from plants import tied_lines

import rapopt
from algorithms import SA, register_algorithm
from algorithms._core import PROOF_GAP
from algorithms._running import Method, method_named, run_method
from rap_problems import System, make_problem
from rap_problems._suites import SUITES

register_algorithm("documented-ga")(documented_ga)
register_algorithm("repaired-ga")(repaired_ga)

OURS = {name: method_named(name) for name in ("sa", "pso", "ga", "ils")}
# These are only for contrast, so they have fewer runs.
EMPTIED = {
    "sa, no cooling": method_named("sa", {"t_end": SA().t_start}),
    "sa, always cold": method_named("sa", {"t_start": SA().t_end}),
    "pso, no attraction": method_named("pso", {"cognitive": 0, "social": 0}),
    "ga, no crossover": method_named("ga", {"crossover_chance": 0}),
    "random": method_named("random"),
}
SLOW_CONTRASTS = {
    "pymoo's GA": method_named("documented-ga"),
    "pymoo's GA, repaired": method_named("repaired-ga"),
}
NETWORK_SHAPES = [(2, 8), (3, 6), (3, 8), (3, 10), (4, 10)]


class Family(NamedTuple):
    """Some problems, and the runs on each: of our algorithms, and of those for contrast."""

    name: str
    systems: list[System]
    runs: int
    contrasts: dict[str, Method]
    contrast_runs: int = 1
    evaluations: int = 10_000


def suite(name: str, start: str = "") -> list[System]:
    return [rapopt.load(label) for label in SUITES[name].problems if label.startswith(start)]


def families(choosing: bool) -> Iterator[Family]:
    yield Family("paper", suite("paper"), 100, EMPTIED | SLOW_CONTRASTS, 10)
    for size, runs in [(8, 5), (30, 3), (100, 3)]:
        name = f"lines-{size}"
        lines = [series_system(size, 1_000 + n) for n in range(10)] if choosing else suite(name)
        yield Family(name, lines, runs, EMPTIED | (SLOW_CONTRASTS if size > 8 else {}))
    tied = [tied_lines(*shape, seed) for shape in NETWORK_SHAPES for seed in range(4)]
    yield Family("networks", tied if choosing else suite("networks"), 3, EMPTIED, 1, 50_000)
    if not choosing:
        yield Family("fyffe", suite("published", "fyffe"), 5, {})
        yield Family("pools", suite("pools"), 1, {})


def show(family: Family, only: str) -> None:
    problems = list(map(make_problem, family.systems))
    proofs = [run_method(problem, method_named("auto"), 0) for problem in problems]
    assert all(proof.status == "optimal" for proof in proofs)

    def excess(place: int, method: Method, seed: int) -> float:
        # Stopping at the optimum changes no figure.
        best, budget = proofs[place].value, family.evaluations
        run = run_method(problems[place], method, seed, budget, enough=best * (1 + PROOF_GAP))
        return math.inf if run.value is None else max(run.value / best - 1, 0)

    print(f"{family.name}: {len(problems)} problems")
    for name, method in (OURS | family.contrasts).items():
        if only not in name:
            continue
        seeds = range(1, 1 + (family.runs if name in OURS else family.contrast_runs))
        table = np.array([[excess(at, method, n) for n in seeds] for at in range(len(problems))])
        by_problem = np.median(table, axis=1)
        print(
            f"  {name:21} {table.size:4} runs, {np.mean(table <= PROOF_GAP):6.1%} hits,",
            f"median {np.median(table):8.2%}, worst problem {by_problem.max():8.2%}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--choosing", action="store_true", help="the problems that chose constants")
    parser.add_argument("--only", default="", help="the families whose names have this text")
    parser.add_argument("--algorithm", default="", help="the algorithms whose names have this text")
    options = parser.parse_args()
    for family in families(options.choosing):
        if options.only in family.name:
            show(family, options.algorithm)


if __name__ == "__main__":
    main()
