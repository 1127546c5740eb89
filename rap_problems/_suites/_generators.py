"""Seeded systems like real plant. Suites are made of them, so no draw here may change."""

import itertools
import random
from typing import Any

import numpy as np

from .._description._subsystem import Subsystem
from .._description._system import System


def series_system(size: int, seed: int, spares: int | None = 8) -> System:
    """A line with dedicated crews, whose three limits afford about one or two spares each."""
    rng = np.random.default_rng([size, seed])
    subsystems = []
    for _ in range(size):
        k = int(rng.integers(1, 5))
        subsystems.append(
            Subsystem(
                k=k,
                mttf=int(np.exp(rng.uniform(np.log(500), np.log(50_000)))),
                mttr=int(rng.integers(8, 101)),
                cost=int(rng.integers(5, 101)),
                weight=int(rng.integers(5, 101)),
                volume=int(rng.integers(5, 101)),
                repairman_cost=int(rng.integers(20, 151)),
                max_components=None if spares is None else k + spares,
            )
        )
    spare = rng.uniform(1.3, 2.2)
    limits = {
        name: int(sum((subsystem.k + spare) * getattr(subsystem, name) for subsystem in subsystems))
        for name in ("cost", "weight", "volume")
    }
    limits["cost"] += int(1.4 * sum(subsystem.repairman_cost for subsystem in subsystems))
    return System(name=f"series-{size}-{seed}", subsystems=tuple(subsystems), limits=limits)


def tied_lines(lines: int, length: int, seed: int) -> System:
    """Parallel lines, which feed each other at about one stage in three."""
    rng = random.Random(f"lines {lines} {length} {seed}")
    names = [[f"L{line}S{stage}" for stage in range(length)] for line in range(lines)]
    edges = [edge for line in names for edge in itertools.pairwise(["in", *line, "out"])]
    for stage in range(length - 1):
        if rng.random() < 0.4:
            one, other = rng.sample(names, 2)
            edges.append((one[stage], other[stage + 1]))
            if rng.random() < 0.6:
                edges.append((other[stage], one[stage + 1]))
    subsystems = [
        _equipment(rng, name) | {"repairman_cost": rng.randint(20, 70)}
        for line in names
        for name in line
    ]
    crews = 1.1 * sum(each["repairman_cost"] for each in subsystems)
    return System(
        name=f"lines-{lines}x{length}-{seed}",
        edges=edges,
        subsystems=subsystems,
        limits=_limits(rng, subsystems, crews),
    )


def pooled_line(size: int, seed: int) -> System:
    """A line with one crew, whose limit affords about a repairman for every eight subsystems."""
    rng = random.Random(f"pool {size} {seed}")
    subsystems = [_equipment(rng, f"S{number}") for number in range(size)]
    return System(
        name=f"pooled-{size}-{seed}",
        crews="pooled",
        pool={"cost": 80},
        subsystems=subsystems,
        limits=_limits(rng, subsystems, 80 * (2 + size / 8)),
    )


def _equipment(rng: random.Random, name: str) -> dict[str, Any]:
    return {
        "name": name,
        "k": rng.choice([1, 1, 1, 2, 2, 3, 4]),
        "mttf": round(10 ** rng.uniform(3, 4.5), -1),
        "mttr": rng.choice([4, 8, 12, 24, 48, 72, 120]),
        "cost": rng.randint(8, 120),
        "weight": rng.randint(2, 60) / 10,
    }


def _limits(rng: random.Random, subsystems: list[dict[str, Any]], crews: float) -> dict[str, float]:
    """Room for one or two spares in each subsystem, beside crews that cost `crews` in all."""
    spares = rng.uniform(1.25, 1.8)
    cost, weight = (
        sum((each["k"] + spares) * each[name] for each in subsystems) for name in ("cost", "weight")
    )
    return {"cost": round(cost + crews, 1), "weight": round(weight, 1)}
