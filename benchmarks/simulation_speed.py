"""Events a second of rapopt's simulator, and of a plain SimPy model of the same system.

    python benchmarks/simulation_speed.py

An event is one failure or one finished repair. Both models simulate the cooling plant with
components that keep ageing while it is down, which is the rule that SimPy runs fastest: every
other needs interrupts. rapopt's time includes its set-up and statistics. The two take turns, and
each is timed in processor seconds.
"""

import argparse
import math
import random
import statistics
import time

import simpy

from rap_problems import Design, Subsystem, System
from rap_problems._problem import problem_class
from rap_problems._simulation import simulate_design

# k, components, repairmen, MTTF, MTTR
PLANT = [(3, 5, 1, 1200, 96), (2, 4, 1, 600, 24), (4, 6, 2, 2190, 168), (1, 3, 1, 876, 48)]
POOL = 3
CASES = {
    "dedicated crews": {"pooled": False, "shape": None},
    "pooled crew": {"pooled": True, "shape": None},
    "Weibull lives": {"pooled": False, "shape": 2.0},
}


def run_simpy(seed, horizon, pooled, shape):
    """The number of events and the unavailability."""
    rng, env = random.Random(seed), simpy.Environment()
    pool = simpy.Resource(env, POOL)
    good = [n for _, n, *_ in PLANT]
    events = subsystems_down = 0
    downtime = down_since = 0.0

    def component(j, k, crew, mttf, mttr):
        nonlocal events, subsystems_down, downtime, down_since
        scale = mttf / math.gamma(1 + 1 / (shape or 1))
        while True:
            life = rng.weibullvariate(scale, shape) if shape else rng.expovariate(1 / mttf)
            yield env.timeout(life)
            good[j] -= 1
            if good[j] == k - 1:
                subsystems_down += 1
                if subsystems_down == 1:
                    down_since = env.now
            with crew.request() as turn:
                yield turn
                yield env.timeout(rng.expovariate(1 / mttr))
            good[j] += 1
            if good[j] == k:
                subsystems_down -= 1
                if subsystems_down == 0:
                    downtime += env.now - down_since
            events += 2

    for j, (k, n, repairmen, mttf, mttr) in enumerate(PLANT):
        crew = pool if pooled else simpy.Resource(env, repairmen)
        for _ in range(n):
            env.process(component(j, k, crew, mttf, mttr))
    env.run(until=horizon)
    return events, downtime / horizon


def run_rapopt(seed, seconds, pooled, shape):
    lives = {"failure_distribution": "weibull", "failure_shape": shape} if shape else {}
    subsystems = [Subsystem(k=k, mttf=mttf, mttr=mttr, **lives) for k, _, _, mttf, mttr in PLANT]
    system = System(
        subsystems=subsystems, shutoff="none", crews="pooled" if pooled else "dedicated"
    )
    _, components, repairmen, _, _ = zip(*PLANT, strict=True)
    design = Design(components, pool=POOL) if pooled else Design(components, repairmen)
    problem = problem_class(system)(system)
    estimate = simulate_design(
        problem, problem.encode(design), seed=seed, precision=1e-9, time_limit=seconds
    )
    return estimate.events, estimate.unavailability


def timed(run, *arguments, **options):
    """Events a second, and the unavailability."""
    started = time.process_time()
    events, unavailability = run(*arguments, **options)
    return events / (time.process_time() - started), unavailability


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds
    print(f"{'system':16}{'rapopt/s':>12}{'SimPy/s':>10}{'ratio':>7}{'U rapopt':>10}{'U SimPy':>9}")
    for name, options in CASES.items():
        rows = [
            (*timed(run_rapopt, seed, 2, **options), *timed(run_simpy, seed, 8e6, **options))
            for seed in range(rounds)
        ]
        ours, our_u, theirs, their_u = map(statistics.median, zip(*rows, strict=True))
        ratio = ours / theirs
        print(f"{name:16}{ours:12,.0f}{theirs:10,.0f}{ratio:7.1f}{our_u:10.4f}{their_u:9.4f}")


if __name__ == "__main__":
    main()
