"""How soon `exact` proves lines with common causes, failed starts, maintenance and stock.

The baseline solves each option's whole chain on its own, by the same state reduction, as a
`MarkovModel` would. It is timed on a sample of the options, and leaves out the search.

    python benchmarks/behaviours.py
"""

import random
import resource
import time

import numpy as np
from timed_proof import timed_proof

import rapopt
from rap_problems import System, make_problem
from rap_problems._models import MAX_OPTIONS
from rap_problems._over_time._subsystems import Subsystems
from rap_problems._problem import space_of

SAMPLE = 40


def line(size: int, seed: int) -> System:
    """Each subsystem has all four behaviours, and up to 6 spares, 3 repairmen and 10 parts."""
    rng, subsystems = random.Random(seed), []
    for _ in range(size):
        k, cost = rng.randint(1, 3), rng.randint(20, 300)
        standby = rng.choice([{"standby": "cold"}, {"standby": "warm", "dormancy": 0.2}])
        subsystems.append(
            {
                "k": k,
                "mttf": rng.uniform(1000, 10000),
                "mttr": rng.uniform(8, 72),
                "cost": cost,
                "repairman_cost": rng.randint(30, 80),
                "max_components": k + 6,
                "max_repairmen": 3,
                **standby,
                "start_failure": rng.uniform(0.005, 0.05),
                "common_cause": rng.uniform(0.005, 0.05),
                "maintenance_time": rng.uniform(8, 120),
                "lead_time": rng.uniform(200, 2000),
                "stock_cost": rng.randint(2, cost // 5),
                "max_stock": 10,
            }
        )
    least = sum(keys["k"] * keys["cost"] + keys["repairman_cost"] for keys in subsystems)
    return System(subsystems=subsystems, limits={"cost": 2 * least})


def cheap_parts() -> System:
    """Three subsystems that wear out so fast that each needs about 200 parts on its shelf."""
    keys = {"mttr": 0.5, "lead_time": 2000, "cost": 400, "repairman_cost": 100, "stock_cost": 1}
    subsystems = [keys | {"mttf": life, "standby": "cold"} for life in (11, 12, 13)]
    return System(subsystems=subsystems, limits={"cost": 4600})


def chain_by_chain(system: System) -> tuple[int, float]:
    """The number of options that a proof lists first, and the seconds to solve each on its own."""
    space = space_of(make_problem(system))
    options = space.shortlist(np.full(space.size, 8), MAX_OPTIONS, lambda: None).options
    smallest, seconds = space.smallest_design(), 0.0
    for row in random.Random(0).sample(range(len(options)), SAMPLE):
        position = options.subsystem[row]
        chosen = space.assemble(np.tile(options.values[row], (space.size, 1)))
        design = space.normalise(np.where(space.subsystem == position, chosen, smallest))[0]
        subsystems, started = Subsystems(space, design), time.process_time()
        subsystems.long_run(position)
        seconds += time.process_time() - started
    return len(options), seconds * len(options) / SAMPLE


def main() -> None:
    print(
        f"{'problem':18}{'options':>10}{'exact, s':>10}{'chains, s':>11}{'ratio':>8}{'peak MB':>9}"
    )
    for label, system in (
        ("station", rapopt.load("station")),
        ("200 cheap parts", cheap_parts()),
        ("100 subsystems", line(100, seed=1)),
        ("1,000 subsystems", line(1000, seed=1)),
    ):
        run, ours = min((timed_proof(system) for _ in range(2)), key=lambda pair: pair[1])
        if run.status != "optimal":
            raise SystemExit(f"{label}: exact ended {run.status}.")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        count, theirs = chain_by_chain(system)
        print(
            f"{label:18}{count:10,}{ours:10.3f}{theirs:11.1f}{theirs / ours:8.0f}{peak:9.0f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
