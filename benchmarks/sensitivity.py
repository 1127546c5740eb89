"""How long `sensitivity` takes for 1,000 samples, each of which is solved again.

The baseline is the loop that a user would write: scale the mean times, then call `evaluate` and
`solve`. It is timed on 100 samples, and gives neither the drivers nor the robust design.

    python benchmarks/sensitivity.py
"""

import math
import random
import time

import rapopt
from rap_problems import System

SAMPLES, TIMED = 1000, 100
SPREAD = math.log(2) / 1.645


def plain_loop(system: System) -> float:
    """The seconds for all the samples."""
    rng, design = random.Random(1), rapopt.solve(system).design
    started = time.perf_counter()
    for _ in range(TIMED):
        data = system.model_dump(exclude_defaults=True)
        for keys in data["subsystems"]:
            keys["mttf"] *= rng.lognormvariate(0, SPREAD)
            keys["mttr"] *= rng.lognormvariate(0, SPREAD)
        rapopt.evaluate(System(**data), design=design)
        rapopt.solve(System(**data), what_next=False)
    return (time.perf_counter() - started) * SAMPLES / TIMED


def study(system: System, jobs: int) -> float:
    result = rapopt.sensitivity(system, samples=SAMPLES, jobs=jobs, time_limit=600)
    if result.solved_samples < SAMPLES or result.robust.status != "optimal":
        raise SystemExit(f"{system.name}: {result.notes}")
    return result.seconds


def main() -> None:
    print(f"{'problem':10}{'one job, s':>12}{'two jobs, s':>13}{'plain loop, s':>15}{'ratio':>7}")
    for name in ("plant", "station"):
        system = rapopt.load(name)
        one, two, theirs = study(system, 1), study(system, 2), plain_loop(system)
        print(f"{name:10}{one:12.1f}{two:13.1f}{theirs:15.1f}{theirs / one:7.1f}", flush=True)


if __name__ == "__main__":
    main()
