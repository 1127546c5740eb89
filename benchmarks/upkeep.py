"""How soon `exact` proves plants whose tests and replacement ages are chosen too.

The baseline solves each option on its own, by the same arrays, so that no two share any work. It is
timed on a sample of the options, and leaves out the search.

    python benchmarks/upkeep.py
"""

import math
import random
import resource
import time

import numpy as np
from timed_proof import timed_proof

import rapopt
from rap_problems import Design, System, make_problem
from rap_problems._problem import space_of

SAMPLE = 40
SPARES, REPAIRMEN, PARTS = 4, 2, 5
INTERVALS = [168, 730, 2190, 8760]


def subsystem(rng: random.Random) -> dict:
    """It has every behaviour, 4 test intervals and 6 replacement ages."""
    k, cost, life = rng.randint(1, 3), rng.randint(20, 300), rng.uniform(4000, 30000)
    breakdown = {"mttf": 3 * life, "mttr": rng.uniform(24, 120), "delay": rng.uniform(4, 48)}
    leak = {"mttf": 1.5 * life, "mttr": rng.uniform(4, 24), "repair_cost": cost / 50}
    return {
        "k": k,
        "cost": cost,
        "yearly_cost": cost / 50,
        "repairman_yearly_cost": rng.randint(3, 8),
        "max_components": k + SPARES,
        "max_repairmen": REPAIRMEN,
        "mode": [
            {"name": "breakdown", **breakdown, "repair_cost": cost / 4},
            {"name": "leak", **leak, "needs_part": False},
            {"name": "stuck", "mttf": rng.uniform(5, 20) * life, "mttr": 12, "hidden": True},
        ],
        **rng.choice([{"standby": "cold"}, {"standby": "warm", "dormancy": 0.2}]),
        "start_failure": rng.uniform(0.005, 0.05),
        "failure_on_demand": rng.uniform(0.001, 0.01),
        "common_cause": rng.uniform(0.005, 0.05),
        "maintenance_time": rng.uniform(8, 120),
        "lead_time": rng.uniform(200, 2000),
        "stock_cost": rng.randint(2, cost // 5),
        "max_stock": PARTS,
        "test_interval": INTERVALS,
        "test_cost": cost / 500,
        "failure_distribution": "weibull",
        "failure_shape": rng.uniform(1.5, 4),
        "replacement_age": [round(life * share) for share in (0.3, 0.45, 0.6, 0.8, 1)] + [math.inf],
        "replacement_time": rng.uniform(4, 24),
        "replacement_cost": cost / 30,
    }


def line(size: int, objective: str) -> System:
    rng = random.Random(size)
    subsystems = [subsystem(rng) for _ in range(size)]
    if objective == "total-cost":
        question = {"downtime_cost": 2, "horizon": 175200, "discount_rate": 0.08}
        return System(subsystems=subsystems, objective=objective, **question)
    least = sum(keys["k"] * keys["cost"] for keys in subsystems)
    return System(subsystems=subsystems, limits={"cost": 2 * least, "yearly_cost": 0.35 * least})


def one_by_one(size: int) -> tuple[int, float]:
    """The options of such a line, and the seconds to solve each on its own."""
    rng, seconds = random.Random(0), 0.0
    for _ in range(SAMPLE):
        keys = subsystem(rng)
        space = space_of(make_problem(System(subsystems=[keys])))
        counts = [keys["k"] + rng.randint(0, SPARES)], [rng.randint(1, REPAIRMEN)]
        vector = space.encode(Design(*counts, stock=[rng.randint(0, PARTS)]), complete=True)
        started = time.process_time()
        space.figures(np.array([vector]))
        seconds += time.process_time() - started
    crews = sum(min(spares + 1, REPAIRMEN) for spares in range(SPARES + 1))
    options = size * crews * (PARTS + 1) * len(INTERVALS) * 6
    return options, seconds * options / SAMPLE


def main() -> None:
    for name in ("injection", "standby-power"):
        run, ours = min(
            (timed_proof(rapopt.load(name)) for _ in range(3)), key=lambda pair: pair[1]
        )
        print(f"{name}: {run.status} in {ours:.3f} s")
    print(f"{'line':26}{'options':>11}{'exact, s':>10}{'one by one':>12}{'ratio':>7}{'peak MB':>9}")
    for size in (100, 1000):
        for objective in ("total-cost", "availability"):
            run, ours = timed_proof(line(size, objective))
            if run.status != "optimal":
                raise SystemExit(f"{size}, {objective}: exact ended {run.status}.")
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            count, theirs = one_by_one(size)
            label = f"{size:,}, {objective}"
            print(
                f"{label:26}{count:11,}{ours:10.1f}{theirs:12.0f}{theirs / ours:7.0f}{peak:9.0f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
