"""The exact cost frontier of each published instance, beside what NSGA-II finds in that time.

    python benchmarks/frontier.py [--seeds 3]

The exact frontier is listed in full. NSGA-II then gets the same seconds by the clock, and keeps
every design that it has seen and no other beats. Its figures are medians over the seeds: how many
of the exact points it found, and how much more loss its best design has at each exact point's
cost, on average.
"""

import argparse
import statistics

import numpy as np

from algorithms._core import Deadline
from algorithms._running import find_front, method_named
from rap_problems import System, make_problem
from rap_problems._problem import scorer_of, space_of
from rapopt._reading import load

NO_LIMIT = 10**9


def frontier(system: System, algorithm: str, seed: int, seconds: float | None):
    """The cost and loss of each point, and the seconds taken."""
    deadline, problem = Deadline(seconds), make_problem(system)
    front = find_front(
        problem,
        [0],
        NO_LIMIT,
        deadline,
        method=method_named(algorithm),
        seed=seed,
        evaluations=NO_LIMIT,
    )
    taken = deadline.elapsed
    return (
        space_of(problem).usage(front.designs)[:, 0],
        scorer_of(problem).figures(front.designs).loss,
        taken,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=3)
    seeds = parser.parse_args().seeds
    frontier(load("jahromi-1"), "nsga2", 0, 0.5)  # So that no run pays for pymoo's imports.
    print(f"{'instance':12}{'points':>7}{'seconds':>9}{'NSGA-II found':>15}{'extra loss':>12}")
    for name in (f"jahromi-{number}" for number in range(1, 8)):
        system = load(name)
        costs, losses, seconds = frontier(system, "exact", 0, None)
        found, extra = [], []
        for seed in range(seeds):
            its_costs, its_losses, _ = frontier(system, "nsga2", seed, seconds)
            excess = its_losses[np.searchsorted(its_costs, costs, side="right") - 1] / losses - 1
            found.append(int((excess < 1e-9).sum()))
            extra.append(excess.mean())
        print(
            f"{name:12}{len(costs):7}{seconds:9.2f}{statistics.median(found):15.0f}"
            f"{statistics.median(extra):12.2%}",
            flush=True,
        )


if __name__ == "__main__":
    main()
