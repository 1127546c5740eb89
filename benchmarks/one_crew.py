"""How `auto` does on ordinary plants with one crew, and how long stock chains take.

The baseline is `ils`, with no limit on its evaluations and a quarter of the time. The registers are
generated afresh, unless a FOLDER holds some.

    python benchmarks/one_crew.py [FOLDER] [--only solve|demand|commands|stock]
"""

import argparse
import resource
import time
import warnings
from pathlib import Path

from plants import FIRST_JUDGING_SEED, pooled_line_under_a_demand, register
from timed_proof import timed_proof

import rapopt
from algorithms._running import method_named, run_method
from rap_problems import System, make_problem

SEEDS = range(FIRST_JUDGING_SEED, FIRST_JUDGING_SEED + 3)


def against_ils(label: str, system: System, seconds: float) -> None:
    run = run_method(make_problem(system), method_named("auto"), 1, time_limit=seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    other = run_method(make_problem(system), method_named("ils"), 1, 10**9, seconds / 4)
    gap = "proved" if run.status == "optimal" else f"{1 - (run.bound or 0) / run.value:.2%}"
    ratio = f"{other.value / run.value:.4g}" if other.value else "no design"
    print(f"{label:32}{seconds:6}{run.seconds:9.1f}{gap:>9}{ratio:>12}{peak:9.0f}", flush=True)


def seconds_for(rows: int) -> int:
    return 10 if rows <= 30 else 20 if rows <= 400 else 60


def solve(folder: Path | None) -> None:
    print(f"{'plant':32}{'limit':>6}{'seconds':>9}{'gap':>9}{'ils / auto':>12}{'peak MB':>9}")
    plants = {
        f"{rows} rows, seed {seed}": register(rows, seed)
        for rows in (30, 100, 400)
        for seed in SEEDS
    }
    plants["line of 3,000"] = register(3000, SEEDS[0], has_trains=False)
    plants["3,000 with own crews"] = register(3000, SEEDS[0], "dedicated")
    if folder:
        plants = {path.name: rapopt.load(path) for path in sorted(folder.glob("*.csv"))}
    for label, system in sorted(plants.items(), key=lambda pair: len(pair[1].subsystems)):
        against_ils(label, system, seconds_for(len(system.subsystems)))


def demand(folder: Path | None) -> None:
    for seed in SEEDS:
        against_ils(f"5 under a demand, seed {seed}", pooled_line_under_a_demand(seed), 10)


def commands(folder: Path | None) -> None:
    def plant(rows: int) -> System:
        return rapopt.load(folder / f"trains-{rows}.csv") if folder else register(rows, SEEDS[0])

    front = rapopt.frontier(plant(100), points=50, time_limit=60)
    print(f"frontier, 100 rows: {len(front.points)} points in {front.seconds:.0f} s", flush=True)
    for rows in (30, 300):
        study = rapopt.sensitivity(plant(rows), time_limit=60)
        print(f"sensitivity, {rows} rows: {study.samples} rated, {study.solved_samples} solved")


def stock(folder: Path | None) -> None:
    fans = {"k": 40, "mttf": 8000, "mttr": 24, "lead_time": 2016, "cost": 10, "stock_cost": 4}
    pumps = {"mttf": 5000, "mttr": 48, "common_cause": 0.02, "cost": 80}
    subsystems = [keys | {"repairman_cost": 60} for keys in (fans, pumps)]
    run, seconds = timed_proof(System(subsystems=subsystems, limits={"cost": 1200}))
    print(f"40 fans with slow parts: {run.status} in {seconds:.1f} s")
    for components, parts, lead_time in ((200, 10, 2016), (3, 10_000, 2016), (3, 10_000, 2.6e7)):
        system = System(subsystems=[{"mttf": 8000, "mttr": 24, "lead_time": lead_time}])
        started = time.process_time()
        rapopt.evaluate(system, [components], [1], stock=[parts])
        seconds = time.process_time() - started
        print(f"{components} components, {parts:,} parts, lead time {lead_time:g}: {seconds:.1f} s")


def main() -> None:
    parts = {part.__name__: part for part in (solve, demand, commands, stock)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--only", choices=parts, action="append")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", rapopt.InputWarning)
    for name in arguments.only or parts:
        parts[name](arguments.folder)


if __name__ == "__main__":
    main()
