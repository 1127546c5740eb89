"""How often pso, sa and ga reach the proved optimum in 10,000 evaluations, and how near they come.

python benchmarks/metaheuristic_quality.py [FOLDER OF NETWORK CASES]

With the folder, its 12-subsystem networks join Fyffe's problem in the contest with pymoo's GA.
"""

import sys
from pathlib import Path

import numpy as np
from baseline_ga import documented_ga
from generated import series_system

import rapopt
from algorithms import register_algorithm
from algorithms._outcome import PROOF_GAP, relative_gap
from algorithms._registry import method_named
from algorithms._run import run_method
from rap_problems import System, make_problem

OURS, BASELINE = ("pso", "sa", "ga"), "documented-ga"
EVALUATIONS = 10_000

register_algorithm(BASELINE)(documented_ga)


def gaps(systems: list[System], algorithm: str, runs: int) -> np.ndarray:
    """The gap of each run on each system; 1 where it found nothing feasible."""
    found = []
    for problem in map(make_problem, systems):
        proof = run_method(problem, method_named("exact"), seed=0)
        assert proof.status == "optimal"
        for seed in range(runs):
            # Stopping at the optimum changes no gap.
            enough = proof.value * (1 + PROOF_GAP)
            run = run_method(problem, method_named(algorithm), seed, EVALUATIONS, enough=enough)
            found.append(1.0 if run.value is None else relative_gap(run.value, proof.value))
    return np.array(found)


def show(name: str, systems: list[System], runs: int, algorithms: tuple[str, ...] = OURS) -> None:
    cells = []
    for algorithm in algorithms:
        found = gaps(systems, algorithm, runs)
        hits = np.mean(found <= PROOF_GAP)
        cells.append(f"{algorithm} {hits:4.0%} hits, median gap {np.median(found):6.2%}")
    print(f"{name:24} {len(systems) * runs:4} runs ", " | ".join(cells), flush=True)


def main() -> None:
    for number in range(1, 8):
        show(f"jahromi-{number}", [rapopt.load(f"jahromi-{number}")], 100)
    # The defaults were chosen on seeds from 1,000 up.
    show("8 subsystems", [series_system(8, seed) for seed in range(30)], 5)
    for size in (30, 100):
        show(f"{size} subsystems", [series_system(size, seed) for seed in range(5)], 3)
    fyffe = [rapopt.load("fyffe", limits={"weight": weight}) for weight in (161, 170, 180, 189)]
    show("Fyffe", fyffe, 4, (*OURS, BASELINE))
    for folder in sys.argv[1:]:
        networks = map(rapopt.load, sorted(Path(folder).glob("*.toml")))
        largest = [system for system in networks if len(system.subsystems) == 12]
        show("12-subsystem networks", largest, 1, (*OURS, BASELINE))


if __name__ == "__main__":
    main()
