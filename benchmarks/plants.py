"""Seeded systems like real plant: the suites' tied and pooled lines, and meshes."""

import itertools
import random

from rap_problems import RedundancyProblem, System, make_problem
from rap_problems._suites import FIRST_JUDGING_SEED as FIRST_JUDGING_SEED
from rap_problems._suites._generators import pooled_line as pooled_line
from rap_problems._suites._generators import tied_lines as tied_lines


def as_formula(system: System) -> RedundancyProblem:
    """The same network as a user's structure, of which a search sees only the two formulas."""
    network = make_problem(system)

    class Formula(RedundancyProblem):
        def system_availability(self, a):
            return network.system_availability(a)

        def system_unavailability(self, a, u):
            return network.system_unavailability(a, u)

    return Formula(system)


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
    return System(edges=edges, crews="ample", subsystems=[{"name": name, **unit} for name in names])


def grid_links(rows: int, columns: int) -> list[tuple[int, int]]:
    across = [(site, site + 1) for site in range(rows * columns) if (site + 1) % columns]
    return across + [(site, site + columns) for site in range((rows - 1) * columns)]


def backbone_links(sites: int, count: int, seed: int) -> list[tuple[int, int]]:
    """Sites at random on a map, numbered from west to east, and linked mostly to near ones."""
    rng = random.Random(f"backbone {sites} {count} {seed}")
    places = sorted(
        (complex(rng.random(), rng.random()) for _ in range(sites)), key=lambda site: site.real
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


def register(rows: int, seed: int, crews: str = "pooled", has_trains: bool = True) -> System:
    """An ordinary plant, in which 6 of every 15 rows make a pair of trains.

    It has common causes, planned stops and stock, and its budget is 38% of what is installed.
    """
    rng, subsystems, groups = random.Random(f"register {rows} {seed}"), [], []
    for row in range(rows):
        k, cost = rng.choice([1, 1, 1, 2, 2, 3]), round(3 * 53 ** rng.random(), 1)
        keys = {"name": f"E{row}", "k": k, "installed": k + (rng.random() < 0.45), "cost": cost}
        keys |= {
            "mttf": round(5000 * 40 ** rng.random()),
            "mttr": rng.choice([4, 8, 12, 24, 48, 72]),
        }
        keys |= {"common_cause": rng.choice([0, 0.02, 0.02, 0.05])}
        keys |= {"maintenance_time": rng.choice([0, 0, 0, 4, 8, 24])}
        if rng.random() < 0.47:
            keys["lead_time"] = 168 * rng.choice([2, 4, 8, 12, 26])
            keys["stock_cost"] = round(cost * rng.uniform(0.1, 0.25), 1)
        subsystems.append(keys | ({"repairman_cost": 2} if crews == "dedicated" else {}))
    for first in range(0, rows - 5, 15) if has_trains else ():
        for side, start in zip("AB", (first, first + 3), strict=True):
            members = [f"E{row}" for row in range(start, start + 3)]
            groups.append({"name": f"T{first}{side}", "members": members})
        groups.append({"name": f"Pair{first}", "k": 1, "members": [f"T{first}A", f"T{first}B"]})
    budget = round(0.38 * sum(keys["cost"] * keys["installed"] for keys in subsystems))
    pool = {"pool": {"cost": 60}} if crews == "pooled" else {}
    return System(
        subsystems=subsystems, groups=groups, crews=crews, limits={"cost": budget}, **pool
    )


def pooled_line_under_a_demand(seed: int) -> System:
    """Five subsystems, each with a choice of three sizes, and no maximum but the budget."""
    rng = random.Random(f"pooled demand {seed}")

    def size(capacity: int) -> dict:
        rates = {"mttf": rng.uniform(1500, 9000), "mttr": rng.uniform(12, 96)}
        return {
            "name": f"{capacity}%",
            "capacity": capacity,
            "cost": round(capacity**0.7 * rng.uniform(1, 3)),
            **rates,
        }

    subsystems = [{"types": [size(capacity) for capacity in (34, 50, 100)]} for _ in range(5)]
    budget = round(2.6 * sum(keys["types"][-1]["cost"] for keys in subsystems))
    question = {"demand": [60, 80, 100], "limits": {"cost": budget}}
    return System(subsystems=subsystems, crews="pooled", pool={"cost": 25}, **question)
