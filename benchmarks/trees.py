"""How soon `exact` proves trees of groups, beside the same solver without their modules.

The baseline searches the whole decision diagram, as for a network that has none.

    python benchmarks/trees.py [--seeds 3] [--limit 60]
"""

import argparse
import random
import resource
import statistics
import time
from pathlib import Path

from timed_proof import timed_proof

import rapopt
from algorithms._deadline import Deadline
from algorithms._exact._network import NetworkSolver
from algorithms._exact._search import Query
from algorithms._exact._table import Table
from rap_problems import System, make_problem
from rap_problems._inner import TooLargeError, reordered, scorer_of

TRAINS_117 = Path(__file__).parents[1] / "tests/data/groups/trains-117.toml"
BASELINE_SECONDS = 5


def random_subsystem(rng: random.Random, name: str) -> dict:
    k = rng.choice([1, 1, 2, 3, 4])
    return {
        "name": name,
        "k": k,
        "mttf": round(10 ** rng.uniform(3, 4)),
        "mttr": rng.choice([8, 12, 24, 48, 72, 120]),
        "cost": rng.randint(10, 90),
        "weight": rng.randint(2, 50) / 10,
        "repairman_cost": rng.randint(20, 60),
        "max_components": k + 4,
    }


def stages(rng: random.Random, names: list[str], groups: list[dict]) -> None:
    """Stages in series, each a vote of two to four trains of one to four subsystems."""
    while names:
        length, trains = rng.randint(1, 4), []
        while names and len(trains) < rng.randint(2, 4):
            trains.append(add_group(groups, names[:length]))
            names = names[length:]
        add_group(groups, trains, max(len(trains) - 1, 1))


def nested(rng: random.Random, names: list[str], groups: list[dict], is_line: bool = True) -> str:
    """Lines of votes of lines, and so on down, each split two to four ways."""
    if len(names) == 1:
        return names[0]
    ways = min(rng.randint(2, 4), len(names))
    members = [nested(rng, names[way::ways], groups, not is_line) for way in range(ways)]
    return add_group(groups, members, ways if is_line else ways - 1)


def three_trains(rng: random.Random, names: list[str], groups: list[dict]) -> None:
    """Two out of three long trains."""
    add_group(groups, [add_group(groups, names[train::3]) for train in range(3)], 2)


def add_group(groups: list[dict], members: list[str], k: int | None = None) -> str:
    groups.append({"name": f"G{len(groups)}", "members": members, "k": k})
    return groups[-1]["name"]


def tree_system(shape, size: int, limited: tuple[str, ...], seed: int) -> System:
    """Each limit allows about one spare for every second subsystem, so that all of them bind."""
    rng, groups = random.Random(seed), []
    subsystems = [random_subsystem(rng, f"S{number}") for number in range(size)]
    shape(rng, [own["name"] for own in subsystems], groups)
    limits = {name: sum((own["k"] + 0.5) * own[name] for own in subsystems) for name in limited}
    limits["cost"] += sum(own["repairman_cost"] for own in subsystems)
    return System(subsystems=subsystems, groups=groups, limits=limits)


def without_modules(system: System) -> str:
    """How far a search of the whole diagram gets."""
    scorer, deadline = scorer_of(make_problem(system)), Deadline(BASELINE_SECONDS)
    started, space = time.process_time(), scorer.space
    try:
        table, diagram = Table.first(space, deadline), scorer.structure.as_diagram(space.size)
        typical = space.figures(space.smallest_design()[None])[1][0]
        solver = NetworkSolver(diagram, lambda *how: reordered(diagram, *how), 0, table, typical)
        choice, bound = solver.least_loss(Query(space.resources.limits, deadline))
    except (TooLargeError, RecursionError):
        return "refused"
    if choice is None:
        return "no design"
    gap = 1 - bound / scorer.figures(table.design(choice)[None]).loss[0]
    return f"gap {gap:.0%}" if gap > 1e-9 else f"{time.process_time() - started:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, default=60)
    parser.add_argument("--no-baseline", action="store_true")
    options = parser.parse_args()
    rows = [("trains-117, 1 limit", [rapopt.load(TRAINS_117)])]
    for size, limited in ((100, ("cost", "weight")), (1000, ("cost",))):
        for shape in (stages, nested, three_trains):
            systems = [tree_system(shape, size, limited, seed) for seed in range(options.seeds)]
            rows.append((f"{shape.__name__}, {size}, {len(limited)} limits", systems))
    print(f"{'tree':30}{'proved':>7}{'median s':>9}{'most s':>8}{'peak MB':>8}  without modules")
    for label, systems in rows:
        runs, seconds = zip(*(timed_proof(own, options.limit) for own in systems), strict=True)
        proved = sum(run.status == "optimal" for run in runs)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        baseline = "" if options.no_baseline or "1000" in label else without_modules(systems[0])
        print(
            f"{label:30}{proved:4}/{len(runs):<2}{statistics.median(seconds):9.2f}"
            f"{max(seconds):8.2f}{peak:8.0f}  {baseline}",
            flush=True,
        )


if __name__ == "__main__":
    main()
