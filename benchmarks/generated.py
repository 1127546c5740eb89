"""Seeded random systems for the benchmarks."""

import numpy as np

from rap_problems import ComponentType, Subsystem, System


def series_system(size: int, seed: int, spares: int | None = 8) -> System:
    """A line with dedicated crews, whose three limits afford about one or two spares each."""
    random = np.random.default_rng([size, seed])
    subsystems = []
    for _ in range(size):
        k = int(random.integers(1, 5))
        subsystems.append(
            Subsystem(
                k=k,
                mttf=int(np.exp(random.uniform(np.log(500), np.log(50_000)))),
                mttr=int(random.integers(8, 101)),
                cost=int(random.integers(5, 101)),
                weight=int(random.integers(5, 101)),
                volume=int(random.integers(5, 101)),
                repairman_cost=int(random.integers(20, 151)),
                max_components=None if spares is None else k + spares,
            )
        )
    spare = random.uniform(1.3, 2.2)
    limits = {
        name: int(sum((subsystem.k + spare) * getattr(subsystem, name) for subsystem in subsystems))
        for name in ("cost", "weight", "volume")
    }
    limits["cost"] += int(1.4 * sum(subsystem.repairman_cost for subsystem in subsystems))
    return System(name=f"series-{size}-{seed}", subsystems=tuple(subsystems), limits=limits)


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
