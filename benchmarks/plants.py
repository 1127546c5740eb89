"""Seeded systems like real plant: lines with ties between them, pooled lines, and meshes."""

import itertools
import random

from rap_problems import RedundancyProblem, System, make_problem

# Seeds below this one chose the solvers' constants. Those from it on only judge them.
FIRST_JUDGING_SEED = 1_000


def _equipment(rng: random.Random, name: str) -> dict:
    return {
        "name": name,
        "k": rng.choice([1, 1, 1, 2, 2, 3, 4]),
        "mttf": round(10 ** rng.uniform(3, 4.5), -1),
        "mttr": rng.choice([4, 8, 12, 24, 48, 72, 120]),
        "cost": rng.randint(8, 120),
        "weight": rng.randint(2, 60) / 10,
    }


def _limits(rng: random.Random, subsystems: list[dict], crews: float) -> dict[str, float]:
    """Room for one or two spares in each subsystem, beside crews that cost `crews` in all."""
    spares = rng.uniform(1.25, 1.8)
    cost, weight = (
        sum((own["k"] + spares) * own[name] for own in subsystems) for name in ("cost", "weight")
    )
    return {"cost": round(cost + crews, 1), "weight": round(weight, 1)}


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
    crews = 1.1 * sum(own["repairman_cost"] for own in subsystems)
    return System(
        name=f"lines-{lines}x{length}-{seed}",
        edges=edges,
        subsystems=subsystems,
        limits=_limits(rng, subsystems, crews),
    )


def as_formula(system: System) -> RedundancyProblem:
    """The same network as a user's structure, of which a search sees only the two formulas."""
    network = make_problem(system)

    class Formula(RedundancyProblem):
        def system_availability(self, a):
            return network.system_availability(a)

        def system_unavailability(self, a, u):
            return network.system_unavailability(a, u)

    return Formula(system)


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


def mesh(links: list[tuple[int, int]], seed: int) -> System:
    """Sites and two-way links that can all fail, from the first site to the last, in no order."""
    rng, sites = random.Random(seed), sorted({site for link in links for site in link})
    names = [f"N{site}" for site in sites]
    edges = [("in", names[0]), (names[-1], "out")]
    for link in links:
        names.append("N{}-N{}".format(*link))
        for site in link:
            edges += [(f"N{site}", names[-1]), (names[-1], f"N{site}")]
    rng.shuffle(names)
    rng.shuffle(edges)
    unit = {"mttf": 900, "mttr": 100, "max_components": 1}
    return System(edges=edges, crews="ample", subsystems=[{"name": own, **unit} for own in names])


def grid_links(rows: int, columns: int) -> list[tuple[int, int]]:
    across = [(site, site + 1) for site in range(rows * columns) if (site + 1) % columns]
    return across + [(site, site + columns) for site in range((rows - 1) * columns)]


def backbone_links(sites: int, count: int, seed: int) -> list[tuple[int, int]]:
    """Sites at random on a map, numbered from west to east, and linked mostly to near ones."""
    rng = random.Random(f"backbone {sites} {count} {seed}")
    places = sorted(
        (complex(rng.random(), rng.random()) for _ in range(sites)), key=lambda own: own.real
    )

    def length(link: tuple[int, int]) -> float:
        return abs(places[link[0]] - places[link[1]]) * rng.uniform(1, 2)

    # Each site has a link to the west and one to the east, so that all are on some path.
    links = {min(((west, site) for west in range(site)), key=length) for site in range(1, sites)}
    for site in range(sites - 1):
        if not any(west == site for west, _ in links):
            links.add(min(((site, east) for east in range(site + 1, sites)), key=length))
    others = sorted(sorted(set(itertools.combinations(range(sites), 2)) - links), key=length)
    return sorted(links) + others[: max(count - len(links), 0)]


def random_links(sites: int, count: int, seed: int) -> list[tuple[int, int]]:
    """A ring with chords at random, which no map could draw without many crossings."""
    rng = random.Random(f"chords {sites} {count} {seed}")
    ring = [*itertools.pairwise(range(sites)), (0, sites - 1)]
    chords = sorted(set(itertools.combinations(range(sites), 2)) - set(ring))
    return ring + rng.sample(chords, count - sites)
