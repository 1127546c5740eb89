"""How often the simulator's 95% interval covers the true unavailability, over many seeds.

    python benchmarks/simulation_coverage.py [--seeds 1000] [--precision 0.1] [--only WORD]

Every run stops by the simulator's own rule. The truth is a closed form, a result of RePyability
0.15, or the Markov model where that is exact.
"""

import argparse
import math
import time

from rap_problems import Design, System
from rap_problems._problem import problem_class, scorer_of
from rap_problems._simulation import simulate_design

PAIR = [{"k": 2, "mttf": 100, "mttr": 10}, {"mttf": 50, "mttr": 2}]
WEAR = {
    "failure_distribution": "weibull",
    "failure_shape": 2.5,
    "repair_distribution": "lognormal",
    "repair_shape": 0.8,
}
STANDBY = [
    {"k": 2, "mttf": 100, "mttr": 25, "standby": "warm", "dormancy": 0.3},
    {"mttf": 60, "mttr": 20, "standby": "cold"},
]
BRIDGE = [["S1", "S3"], ["S2", "S4"], ["S1", "S5", "S4"], ["S2", "S5", "S3"]]
# 1 of 2 with one repairman and a fixed repair time d: U = (d - (1 - g)/λ) / (d + g/2λ), g = e^-λd.
G = math.exp(-0.2)
COMMON_CAUSE = {"common_cause": 0.2, "common_cause_mttr": 40}
STARTS = {"standby": "cold", "start_failure": 0.2}
STOCK = {"lead_time": 60, "max_stock": 2}
STOPS = {"maintenance_time": 30, "maintenance_interval": 300}
FANS, NEVER_FAILS = {"mttf": 60, "mttr": 20}, {"mttf": 1e12, "mttr": 1}
MODES = [
    {"name": "breakdown", "mttf": 3000, "mttr": 200, "delay": 100},
    {"name": "leak", "mttf": 100, "mttr": 5},
]
# Without a repair time, what a test finds is mended at once, and the model is exact.
HIDDEN = {"hidden_failure_rate": 0.002, "test_interval": 100}
# One component whose finds take the fixed time d: with p(t) = 1 - e^-ht,
# A = (p(T) - p(T)·p(d)) / hT.
MENDED = {"mttr": 20, "repair_distribution": "fixed"}
AGED = {"mttf": 100, "mttr": 20, "failure_distribution": "weibull", "failure_shape": 3}
SIDE_BY_SIDE = [["S1"], ["S2"]]

# The system, the design, and the true unavailability if the Markov model does not give it.
CASES = {
    "2 of 3, one repairman": (
        System(subsystems=PAIR[:1], shutoff="none"),
        Design((3,), (1,)),
        1 - 0.9516837481698389,
    ),
    "pooled queue, unlike repairs": (
        System(subsystems=PAIR, shutoff="none", crews="pooled"),
        Design((3, 2), pool=1),
        1 - 0.9347229760408293,
    ),
    "fixed repair time": (
        System(subsystems=[{"mttf": 100, "mttr": 20, "repair_distribution": "fixed"}]),
        Design((2,), (1,)),
        (20 - (1 - G) * 100) / (20 + G * 50),
    ),
    "Weibull and lognormal": (
        System(subsystems=[{"k": 2, "mttf": 100, "mttr": 20, **WEAR}], crews="ample"),
        Design((3,)),
        None,
    ),
    "standby, system shut-off": (
        System(subsystems=STANDBY, shutoff="system"),
        Design((3, 2), (1, 1)),
        None,
    ),
    "rare long outages": (
        System(subsystems=[{"mttf": 100, "mttr": 2}, {"mttf": 2000, "mttr": 40}]),
        Design((1, 1), (1, 1)),
        None,
    ),
    "bridge network": (
        System(subsystems=[{"mttf": 50 + 10 * j, "mttr": 15} for j in range(5)], paths=BRIDGE),
        Design((1,) * 5, (1,) * 5),
        None,
    ),
    "common cause": (System(subsystems=[FANS | COMMON_CAUSE]), Design((2,), (1,)), None),
    "common cause, rare and long": (
        System(subsystems=[FANS | {"common_cause": 0.02, "common_cause_mttr": 150}]),
        Design((2,), (1,)),
        None,
    ),
    "failed starts": (System(subsystems=[FANS | STARTS]), Design((3,), (1,)), None),
    "stock": (System(subsystems=[FANS | STOCK]), Design((2,), (1,), stock=(1,)), None),
    "stock, rare long waits": (
        System(subsystems=[FANS, {"mttf": 1000, "mttr": 2, "lead_time": 500, "max_stock": 1}]),
        Design((1, 1), (1, 1), stock=(None, 1)),
        None,
    ),
    "three behaviours, shut-off": (
        System(subsystems=[FANS | COMMON_CAUSE | STARTS | STOCK, FANS], shutoff="system"),
        Design((3, 2), (1, 1), stock=(1, None)),
        None,
    ),
    "stops, ample crews": (
        System(subsystems=[FANS | STOPS], crews="ample", shutoff="none"),
        Design((2,)),
        0.8 * 0.25**2 + 0.2 * 0.25,
    ),
    "stops and rare failures": (
        System(subsystems=[{"mttf": 5000, "mttr": 100} | STOPS]),
        Design((1,), (1,)),
        1 - 0.9 * 5000 / 5100,
    ),
    "stops alone": (System(subsystems=[NEVER_FAILS | STOPS]), Design((1,), (1,)), 0.1),
    "stops that overlap": (
        System(
            subsystems=[NEVER_FAILS | STOPS | {"maintenance_time": 90}] * 2, paths=[["S1"], ["S2"]]
        ),
        Design((1, 1), (1, 1)),
        0.3**2,
    ),
    "common causes, pooled bridge": (
        System(subsystems=[FANS | COMMON_CAUSE] * 5, paths=BRIDGE, crews="pooled"),
        Design((2,) * 5, pool=2),
        None,
    ),
    "modes, ample crews": (System(subsystems=[{"mode": MODES}], crews="ample"), Design((2,)), None),
    "hidden, with repairs": (
        System(subsystems=[HIDDEN | MENDED]),
        Design((1,), (1,)),
        1 - (1 - math.exp(-0.2)) * math.exp(-0.04) / 0.2,
    ),
    "hidden, pair with common cause": (
        System(subsystems=[HIDDEN | {"common_cause": 0.1}]),
        Design((2,), (1,)),
        None,
    ),
    "hidden, rare and long": (
        System(subsystems=[FANS, {"hidden_failure_rate": 1e-4, "test_interval": 2000}]),
        Design((1, 1), (1, 1)),
        None,
    ),
    "hidden, two calendars": (
        System(subsystems=[HIDDEN] * 2, paths=SIDE_BY_SIDE),
        Design((1, 1), (1, 1)),
        None,
    ),
    "on demand, behind a utility": (
        System(
            subsystems=[
                {"mttf": 20, "mttr": 4},
                FANS | {"standby": "cold", "failure_on_demand": 0.1, "common_cause": 0.1},
            ],
            paths=SIDE_BY_SIDE,
        ),
        Design((1, 2), (1, 1)),
        None,
    ),
    "wear, one component": (
        System(subsystems=[AGED | {"replacement_age": 50, "replacement_time": 2}]),
        Design((1,), (1,)),
        None,
    ),
    "wear, pair with common cause": (
        System(subsystems=[AGED | {"replacement_age": 90, "common_cause": 0.1}]),
        Design((2,), (1,)),
        None,
    ),
    "wear, replacements that overlap": (
        System(
            subsystems=[AGED | {"replacement_age": 15, "replacement_time": 3}] * 2,
            paths=SIDE_BY_SIDE,
        ),
        Design((1, 1), (1, 1)),
        None,
    ),
    "copies, pooled, with an event": (
        System(
            subsystems=[{"k": 2, "mttf": 100, "mttr": 10}],
            groups=[{"name": "Train", "members": ["S1"], "copies": 3, "copies_needed": 2}],
            events=[{"name": "Trip", "mttf": 5000, "mttr": 100}],
            crews="pooled",
        ),
        Design((3,), pool=2),
        None,
    ),
    "copies, demand, turnaround": (
        System(
            subsystems=[{"capacity": 50, "mttf": 400, "mttr": 40}],
            groups=[{"name": "Train", "members": ["S1"], "copies": 3}],
            events=[{"name": "Turnaround", "interval": 8760, "duration": 100}],
            demand=100,
        ),
        Design((1,), (1,)),
        None,
    ),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=1000)
    parser.add_argument("--precision", type=float, default=0.1)
    parser.add_argument("--only", default="", help="run the systems whose name has this in it")
    options = parser.parse_args()
    print(f"{'system':32}{'true U':>9}{'covered':>9}{'bias':>8}{'seconds':>9}")
    for name, (system, design, truth) in CASES.items():
        if options.only not in name:
            continue
        problem = problem_class(system)(system)
        vector = problem.encode(design)
        truth = truth or scorer_of(problem).figures(vector[None]).unavailability[0]
        started, covered, total = time.process_time(), 0, 0.0
        for seed in range(options.seeds):
            estimate = simulate_design(
                problem, vector, seed=seed, precision=options.precision, time_limit=60
            )
            covered += estimate.interval[0] <= 1 - truth <= estimate.interval[1]
            total += estimate.unavailability
        coverage, bias = covered / options.seeds, total / options.seeds / truth - 1
        seconds = time.process_time() - started
        print(f"{name:32}{truth:9.5f}{coverage:9.1%}{bias:+8.2%}{seconds:9.0f}", flush=True)


if __name__ == "__main__":
    main()
