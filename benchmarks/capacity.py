"""Proofs and searches under a demand curve.

1. Levitin's twelve cases by `exact`, beside the four metaheuristics with 10,000 evaluations.
2. Generated lines of 15 subsystems by `exact`, beside `sa` with 20,000 evaluations.
3. One evaluation of the IEEE Reliability Test System, beside a plain convolution.

    python benchmarks/capacity.py
"""

import json
import random
import statistics
import time
from collections import Counter
from pathlib import Path

from timed_proof import timed_proof

import rapopt
from rap_problems import System

DATA = Path(__file__).parents[1] / "tests/data/capacity"
SEEDS = range(1, 6)


def levitin_cases() -> list[tuple[System, float]]:
    """Each case with its best known cost."""
    found = []
    for name, cases in json.loads((DATA / "levitin.json").read_text()).items():
        system = rapopt.load(f"levitin-{name[3]}")
        for known in cases:
            keys = {"mixing": known["mixing"], "target": known["target"]}
            found.append((system.model_copy(update=keys), known["cost"]))
    return found


def line(seed: int, mixing: bool) -> System:
    """15 subsystems with 4 to 10 types each, whose cost grows less than their capacity."""
    rng, subsystems = random.Random(seed), []
    for _ in range(15):
        scale, types = rng.uniform(0.3, 3), []
        for _ in range(rng.randint(4, 10)):
            capacity = rng.choice([20, 25, 30, 40, 50, 60, 75, 80, 100, 120])
            cost = round(scale * (capacity / 100) ** 0.8 * rng.uniform(0.8, 1.25), 3)
            availability = round(rng.uniform(0.95, 0.995), 3)
            types.append({"capacity": capacity, "cost": cost, "availability": availability})
        subsystems.append({"type": types, "max_components": 10})
    levels = {100: 4203, 80: 788, 50: 1228, 20: 2536}
    return System(
        subsystems=subsystems,
        demand=[{"level": level, "share": hours} for level, hours in levels.items()],
        crews="ample",
        mixing=mixing,
        objective="cost",
        target=rng.choice([0.975, 0.98, 0.99]),
    )


def searched(system: System, algorithm: str, seed: int, evaluations: int) -> tuple[float, float]:
    """The value that a metaheuristic finds, and its processor seconds."""
    started = time.process_time()
    result = rapopt.solve(system, algorithm, seed=seed, evaluations=evaluations, what_next=False)
    return result.value or float("inf"), time.process_time() - started


def report_levitin() -> None:
    cases, ours = levitin_cases(), 0.0
    for system, cost in cases:
        run, seconds = timed_proof(system)
        if run.status != "optimal" or abs(run.value - cost) > 1e-9:
            raise SystemExit(f"{system.name}: {run.status} at {run.value}, not {cost}.")
        ours += seconds
    print(f"Levitin's twelve: exact proves them in {ours:.2f} s")
    for algorithm in ("pso", "sa", "ga", "ils"):
        runs = [
            (*searched(system, algorithm, seed, 10_000), cost)
            for system, cost in cases
            for seed in SEEDS
        ]
        excess = [value / cost - 1 for value, _, cost in runs]
        hits = sum(share < 1e-9 for share in excess)
        theirs = sum(seconds for _, seconds, _ in runs) / len(SEEDS)
        print(
            f"  {algorithm:4} optimal in {hits} of {len(runs)} runs; "
            f"mean excess {statistics.mean(excess):.2%}, worst {max(excess):.1%}; "
            f"{theirs:.1f} s, or {theirs / ours:.0f} times as long",
            flush=True,
        )


def report_lines() -> None:
    print(f"\n{'mixing':8}{'seed':>5}{'exact, s':>10}{'gap':>8}{'sa, s':>8}{'sa above':>10}")
    for mixing in (False, True):
        for seed in SEEDS:
            system = line(seed, mixing)
            run, ours = timed_proof(system, time_limit=30)
            value, theirs = searched(system, "sa", seed, 20_000)
            gap = 0 if run.status == "optimal" else 1 - run.bound / run.value
            print(
                f"{mixing!s:8}{seed:5}{ours:10.2f}{gap:8.2%}{theirs:8.1f}"
                f"{value / run.value - 1:10.1%}",
                flush=True,
            )


def plain_loss_of_load(system: System) -> float:
    """Add the generators one at a time, and sum the table for each hour's load."""
    table = Counter({0.0: 1.0})
    for kind in system.subsystems[0].types:
        up = kind.mttf / (kind.mttf + kind.mttr)
        for _ in range(kind.installed):
            grown: Counter[float] = Counter()
            for capacity, chance in table.items():
                grown[capacity + kind.capacity] += chance * up
                grown[capacity] += chance * (1 - up)
            table = grown
    lost = sum(chance for load in system.demand for size, chance in table.items() if size < load)
    return lost / len(system.demand)


def report_test_system() -> None:
    started = time.process_time()
    result = rapopt.evaluate(DATA / "rts-79.toml")
    ours, started = time.process_time() - started, time.process_time()
    expected = plain_loss_of_load(result.system)
    theirs = time.process_time() - started
    print(
        f"\nrts-79: {8736 * result.unavailability:.5f} hours in {ours:.2f} s, file included; "
        f"plain Python has {8736 * expected:.5f} in {theirs:.2f} s, {theirs / ours:.1f} times that"
    )


if __name__ == "__main__":
    report_levitin()
    report_lines()
    report_test_system()
