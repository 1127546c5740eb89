"""How often pso, sa and ga reach the best design, and how near they come, beside pymoo's GA.

    python benchmarks/metaheuristic_quality.py [--networks FOLDER] [--choosing] [--only TEXT]

Each cell is the share of runs that reach the best value, and the median excess over that value.
The defaults were chosen on the problems of --choosing; the others only judge them.
"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from baseline_ga import documented_ga, repaired_ga
from generated import series_system
from plants import FIRST_JUDGING_SEED, tied_lines

import rapopt
from algorithms import register_algorithm
from algorithms._outcome import PROOF_GAP
from algorithms._registry import Method, method_named
from algorithms._run import run_method
from rap_problems import System, make_problem

register_algorithm("documented-ga")(documented_ga)
register_algorithm("repaired-ga")(repaired_ga)

OURS = {name: method_named(name) for name in ("pso", "sa", "ga")}
# These are slow, or only for contrast, so they have fewer runs.
CONTRASTS = {f"{name}, opening=0": own.changed({"opening": 0}) for name, own in OURS.items()} | {
    "pymoo's GA": method_named("documented-ga"),
    "pymoo's GA, repaired": method_named("repaired-ga"),
}
# Where `auto` proves nothing in these seconds, `sa` also tries, with so many times the budget.
REFERENCE_SECONDS, REFERENCE_BUDGETS = 10, 5
NETWORK_SHAPES = [(2, 8), (3, 6), (3, 8), (3, 10), (4, 10)]


class Family(NamedTuple):
    """Some problems, and the runs on each: of our algorithms, and of those for contrast."""

    name: str
    systems: list[System]
    runs: int
    contrast_runs: int = 1
    evaluations: int = 10_000


def families(choosing: bool, folder: Path | None) -> Iterator[Family]:
    published = [rapopt.load(f"jahromi-{number}") for number in range(1, 8)]
    yield Family("published instances", published, 100, 10)
    first = 1_000 if choosing else 5_000
    for size, count, runs in [(8, 20, 5), (30, 10, 3), (100, 10, 3), (300, 3, 3)]:
        lines = [series_system(size, first + place) for place in range(count)]
        yield Family(f"lines of {size}", lines, runs)
    weights = (159, 165, 175, 185, 191) if choosing else (161, 170, 180, 189)
    yield Family("Fyffe", [rapopt.load("fyffe", limits={"weight": own}) for own in weights], 5)
    first = 0 if choosing else FIRST_JUDGING_SEED
    tied = [tied_lines(*shape, first + place) for shape in NETWORK_SHAPES for place in range(2)]
    yield Family("tied lines", tied, 3, evaluations=50_000)
    if folder:
        networks = map(rapopt.load, sorted(folder.glob("*.toml")))
        yield Family(
            "published networks", [one for one in networks if len(one.subsystems) == 12], 1
        )


def excesses(system: System, family: Family) -> tuple[dict[str, np.ndarray], bool]:
    """Each run's value over the best known, less 1; and whether that one is proved."""
    problem = make_problem(system)
    reference = run_method(problem, method_named("auto"), 0, time_limit=REFERENCE_SECONDS)
    proved = reference.status == "optimal"
    # Stopping at the optimum changes no figure.
    enough = reference.value * (1 + PROOF_GAP) if proved else -math.inf

    def values(method: Method, seeds: range, budget: int = family.evaluations) -> np.ndarray:
        runs = [run_method(problem, method, seed, budget, enough=enough) for seed in seeds]
        return np.array([math.inf if run.value is None else run.value for run in runs])

    found = {name: values(own, range(family.runs)) for name, own in OURS.items()}
    found |= {name: values(own, range(family.contrast_runs)) for name, own in CONTRASTS.items()}
    best = min(reference.value, *map(min, found.values()))
    if not proved:
        best = min(
            best, *values(OURS["sa"], range(99, 100), REFERENCE_BUDGETS * family.evaluations)
        )
    return {name: own / best - 1 for name, own in found.items()}, proved


def show(family: Family) -> None:
    found, proofs = zip(*(excesses(system, family) for system in family.systems), strict=True)
    print(f"{family.name}: {len(found)} problems, {sum(proofs)} proved")
    for name in found[0]:
        table = np.array([each[name] for each in found])
        by_problem = " ".join(f"{median:.1%}" for median in np.median(table, axis=1))
        print(
            f"  {name:21} {table.size:4} runs, {np.mean(table <= PROOF_GAP):6.1%} hits,",
            f"median {np.median(table):8.2%}; by problem {by_problem}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--networks", type=Path, help="the folder that networks.py takes")
    parser.add_argument("--choosing", action="store_true", help="the problems that chose defaults")
    parser.add_argument("--only", default="", help="the families whose names have this text")
    options = parser.parse_args()
    for family in families(options.choosing, options.networks):
        if options.only in family.name:
            show(family)


if __name__ == "__main__":
    main()
