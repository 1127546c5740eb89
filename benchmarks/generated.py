"""Seeded random systems for the benchmarks."""

import numpy as np

from rap_problems import ComponentType, Subsystem, System
from rap_problems._suites._generators import series_system as series_system


def network_system(size: int, seed: int) -> System:
    """Three lines with random ties between them, and three mixable types in each subsystem."""
    random = np.random.default_rng([size, seed])
    names = [f"S{place}" for place in range(1, size + 1)]
    lines = [["in", *names[line::3], "out"] for line in range(3)]
    edges = {(line[i], line[i + 1]) for line in lines for i in range(len(line) - 1)}
    for place in range(size - 5):
        if random.random() < 0.5:
            step = 3 - place % 3 + int(random.integers(3))
            edges.add((names[place], names[place + step]))
    subsystems = [
        Subsystem(
            name=name,
            types=tuple(
                ComponentType(
                    availability=round(random.uniform(0.6, 0.8), 2),
                    cost=round(random.uniform(1.5, 4.5), 2),
                    weight=round(random.uniform(1.5, 4.5), 2),
                )
                for _ in range(3)
            ),
        )
        for name in names
    ]
    return System(
        name=f"network-{size}-{seed}",
        edges=tuple(sorted(edges)),
        crews="ample",
        shutoff="none",
        mixing=True,
        subsystems=tuple(subsystems),
        limits={"cost": round(3.3 * size), "weight": round(3.3 * size)},
    )
