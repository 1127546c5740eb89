"""Seconds for 10,000 evaluations of pso and sa, beside pymoo's documented integer GA.

python benchmarks/metaheuristic_speed.py
"""

import time
from statistics import median

from baseline_ga import PlainProblem, documented_ga
from pymoo.optimize import minimize

import rapopt
from algorithms import GA, PSO, SA
from rap_problems import make_problem

EVALUATIONS, REPEATS = 10_000, 5


def main() -> None:
    print(f"{'instance':10} {'baseline':>9} {'pso':>16} {'sa':>16} {'ga':>16}")
    for name in (f"jahromi-{number}" for number in range(1, 8)):
        system, seconds = rapopt.load(name), {make: [] for make in (documented_ga, PSO, SA, GA)}
        for seed in range(REPEATS):
            for make, taken in seconds.items():
                # A fresh problem, so that each run pays for its own tables.
                problem = make_problem(system)
                problem = PlainProblem(problem) if make is documented_ga else problem
                started = time.process_time()
                found = minimize(problem, make(), ("n_eval", EVALUATIONS), seed=seed)
                spent = found.algorithm.evaluator.n_eval
                taken.append((time.process_time() - started) * EVALUATIONS / spent)
        baseline, *ours = map(median, seconds.values())
        cells = (f"{own:7.3f} s {baseline / own:5.1f}x" for own in ours)
        print(f"{name:10} {baseline:7.2f} s", *cells, flush=True)


if __name__ == "__main__":
    main()
