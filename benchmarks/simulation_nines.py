"""How fast the simulator measures a plant of many nines, and how often its intervals cover.

    python benchmarks/simulation_nines.py [--seeds 100]

Two trains stand side by side, each a line of three single components with Weibull lives. A single
component is down for mttr / (mttf + mttr) whatever its distributions, so the truth is known. The
baseline is the time that the system's own failures would need at the same speed: with outages of
about exponential length, a half-width h takes 2·(1.96/h)² of them.
"""

import argparse
import math
import statistics
import time

import rapopt
from rap_problems import System

PRECISION = 0.05
# MTTF, MTTR and the Weibull shape.
TRAIN = {"Pump": (200_000, 8, 2.5), "Motor": (400_000, 16, 1.8), "Valve": (300_000, 6, 1.4)}


def plant():
    subsystems = [
        {"name": f"{name} {side}", "installed": 1, "mttf": mttf, "mttr": mttr}
        | {"failure_distribution": "weibull", "failure_shape": shape}
        for side in "AB"
        for name, (mttf, mttr, shape) in TRAIN.items()
    ]
    groups = [{"name": side, "members": [f"{name} {side}" for name in TRAIN]} for side in "AB"]
    either = {"name": "Either", "k": 1, "members": ["A", "B"]}
    return System(subsystems=subsystems, groups=[*groups, either])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=100)
    seeds = parser.parse_args().seeds
    up = math.prod(mttf / (mttf + mttr) for mttf, mttr, _ in TRAIN.values())
    truth, frequency = (1 - up) ** 2, 2 * (1 - up) * up * sum(1 / t[0] for t in TRAIN.values())
    seconds, widths, baselines, estimates, covered = [], [], [], [], 0
    for seed in range(seeds):
        started = time.process_time()
        data = rapopt.simulate(plant(), seed=seed, precision=PRECISION).to_dict()
        seconds.append(time.process_time() - started)
        low, high = data["unavailability_interval"]
        covered += low <= truth <= high
        widths.append((high - low) / 2 / data["unavailability"])
        estimates.append(data["unavailability"])
        needed = 2 * (1.96 / PRECISION) ** 2 / frequency
        baselines.append(seconds[-1] * needed / data["simulated_time"])
    median, baseline = statistics.median(seconds), statistics.median(baselines)
    print(f"true U {truth:.3g}, bias {statistics.mean(estimates) / truth - 1:+.2%}")
    print(f"covered {covered} of {seeds}, widest interval ±{max(widths):.1%}")
    print(f"processor seconds: median {median:.2f}, most {max(seconds):.2f}")
    print(f"by the system's own failures: {baseline:.0f} s, or {baseline / median:.0f} times that")


if __name__ == "__main__":
    main()
