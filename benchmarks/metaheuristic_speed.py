"""Seconds for 10,000 evaluations of pso, sa and ga, beside pymoo's GA or another release.

    python benchmarks/metaheuristic_speed.py [--against FOLDER]

The folder holds the source of another release. The two then take turns, in processes of their own.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import numpy as np
from baseline_ga import PlainProblem, documented_ga
from generated import series_system
from plants import tied_lines
from pymoo.optimize import minimize

import rapopt
from algorithms import GA, PSO, SA
from rap_problems import System, make_problem

EVALUATIONS, REPEATS = 10_000, 5
PUBLISHED = [f"jahromi-{number}" for number in range(1, 8)]
OURS = (PSO, SA, GA)


def seconds(system: System, make, seed: int) -> float:
    # A fresh problem, so that each run pays for its own tables.
    problem = make_problem(system)
    problem = PlainProblem(problem) if make is documented_ga else problem
    started = time.process_time()
    found = minimize(problem, make(), ("n_eval", EVALUATIONS), seed=seed)
    return (time.process_time() - started) * EVALUATIONS / found.algorithm.evaluator.n_eval


def beside_pymoo() -> None:
    print(f"{'instance':10} {'baseline':>9} {'pso':>16} {'sa':>16} {'ga':>16}")
    for name in PUBLISHED:
        system = rapopt.load(name)
        rounds = [
            [seconds(system, make, seed) for make in (documented_ga, *OURS)]
            for seed in range(REPEATS)
        ]
        baseline, *ours = map(median, zip(*rounds, strict=True))
        cells = (f"{seconds:7.3f} s {baseline / seconds:5.1f}x" for seconds in ours)
        print(f"{name:10} {baseline:7.2f} s", *cells, flush=True)


def one_round(seed: int) -> dict[str, list[float]]:
    systems = {name: rapopt.load(name) for name in (*PUBLISHED[::3], "fyffe")}
    systems |= {f"line of {size}": series_system(size, seed) for size in (12, 30, 100)}
    systems["tied lines, 24"] = tied_lines(3, 8, seed)
    # The quicker of two, so that no first run pays for imports.
    return {
        name: [min(seconds(system, make, seed) for _ in range(2)) for make in OURS]
        for name, system in systems.items()
    }


def beside_release(folder: Path) -> None:
    def timed(source: Path, seed: int) -> dict[str, list[float]]:
        command = [sys.executable, __file__, "--round", str(seed)]
        environment = os.environ | {"PYTHONPATH": str(source.resolve())}
        return json.loads(subprocess.check_output(command, env=environment))

    here = Path(__file__).parent.parent
    rounds = [(timed(here, seed), timed(folder, seed)) for seed in range(REPEATS)]
    print(f"{'time over theirs':16} {'pso':>5} {'sa':>5} {'ga':>5}")
    for name in rounds[0][0]:
        ratios = np.median([np.divide(ours[name], theirs[name]) for ours, theirs in rounds], axis=0)
        print(f"{name:16}", *(f"{ratio:5.2f}" for ratio in ratios))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--against", type=Path, help="the source of another release")
    parser.add_argument("--round", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.round is not None:
        print(json.dumps(one_round(options.round)))
    elif options.against:
        beside_release(options.against)
    else:
        beside_pymoo()


if __name__ == "__main__":
    main()
