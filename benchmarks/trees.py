"""How soon `exact` proves trees of groups, beside the same solver without their modules.

    python benchmarks/trees.py [--seeds 3]

The baseline searches the whole decision diagram, as for a network that has no modules. It gets the
first seed and the same time limit: 10 s, or 30 s for 1,000 subsystems.
"""

import argparse
import random
import resource
import statistics
from functools import partial
from pathlib import Path

from plants import FIRST_JUDGING_SEED
from timed_proof import timed_proof

import rapopt
from algorithms._core import PROOF_GAP, Deadline, relative_gap
from algorithms._exact import Prover
from algorithms._exact._independent._table import RatedTable
from algorithms._exact._network._search import NetworkSearch
from algorithms._exact._tree._solver import TreeSolver
from rap_problems import System, make_problem
from rap_problems._core import TooLargeError
from rap_problems._problem import scorer_of
from rap_problems._structures import reordered

TRAINS_117 = Path(__file__).parents[1] / "tests/data/groups/trains-117.toml"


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
    shape(rng, [keys["name"] for keys in subsystems], groups)
    limits = {name: sum((keys["k"] + 0.5) * keys[name] for keys in subsystems) for name in limited}
    limits["cost"] += sum(keys["repairman_cost"] for keys in subsystems)
    return System(subsystems=subsystems, groups=groups, limits=limits)


class WholeDiagramSolver(TreeSolver):
    """The solver with a network's search in place of the tree's."""

    def search_of(self, table: RatedTable) -> NetworkSearch:
        diagram = self.scorer.structure.as_diagram(self.space.size)
        typical = self.space.figures(self.space.smallest_design()[None])[1][0]
        return NetworkSearch(diagram, partial(reordered, diagram), table, typical)


def without_modules(system: System, seconds: float, best: float) -> str:
    """How far a search of the whole diagram gets, with its loss as a multiple of the `best`."""
    scorer, deadline = scorer_of(make_problem(system)), Deadline(seconds)
    prover = Prover(scorer, WholeDiagramSolver(scorer, deadline))
    try:
        design, value, bound = prover.least_loss(prover.space.resources.limits)
    except (TooLargeError, RecursionError):
        return "refused"
    if design is None:
        return "no design"
    if (gap := relative_gap(value, bound)) <= PROOF_GAP:
        return f"proved in {deadline.elapsed:.2f} s"
    return f"gap {gap:.0%}, {value / best:.3g} times the loss"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=3)
    seeds = range(FIRST_JUDGING_SEED, FIRST_JUDGING_SEED + parser.parse_args().seeds)
    rows = [("trains-117, 1 limit", 10, [rapopt.load(TRAINS_117)])]
    for size, limited, limit in ((100, ("cost", "weight"), 10), (1000, ("cost",), 30)):
        for shape in (stages, nested, three_trains):
            systems = [tree_system(shape, size, limited, seed) for seed in seeds]
            rows.append((f"{shape.__name__}, {size}, {len(limited)} limits", limit, systems))
    print(f"{'tree':30} proved median s  most s widest gap peak MB")
    first_values = []
    for label, limit, systems in rows:
        runs, seconds = zip(*(timed_proof(system, limit) for system in systems), strict=True)
        first_values.append(runs[0].value)
        proved = sum(run.status == "optimal" for run in runs)
        gap = max(relative_gap(run.value, run.bound) for run in runs)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"{label:30}{proved:4}/{len(runs):<2}{statistics.median(seconds):9.2f}"
            f"{max(seconds):8.2f}{gap:11.2%}{peak:8.0f}",
            flush=True,
        )
    # Last, so that the baseline's memory is not counted above.
    print("without modules")
    for (label, limit, systems), best in zip(rows, first_values, strict=True):
        print(f"{label:30} {without_modules(systems[0], limit, best)}", flush=True)


if __name__ == "__main__":
    main()
