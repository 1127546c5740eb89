"""How soon after its time limit a command ends, and how good `auto`'s design is by then.

    python benchmarks/time_limits.py [--limits 1 3 10] [--long 20]
    python benchmarks/time_limits.py FOLDER [--limits 5] [--commands frontier] [--report] [--ctrl-c]

Without a folder, `auto` searches generated problems, and the baseline is the same search with a
longer limit. With one, each command is run with --json on each problem file in it, as a process of
its own, and the baseline is its limit. Times are by the clock.
"""

import argparse
import json
import random
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from generated import network_system
from plants import FIRST_JUDGING_SEED as SEED
from plants import as_formula, pooled_line, tied_lines
from trees import nested, three_trains, tree_system

import rapopt
from algorithms._running import Run, method_named, run_method
from rap_problems import RedundancyProblem, SubsystemModel, System, make_problem, register_model


@register_model("slow")
class Slow(SubsystemModel):
    """Components in parallel, whose figure takes as long as a small simulation."""

    def unavailability(self, components):
        time.sleep(0.02)
        return (self.subsystem.mttr / self.subsystem.mttf) ** components


def line(size: int, keys: Callable[[random.Random], dict], room: float, **whole) -> System:
    """A line whose limit affords `room` components in each subsystem."""
    rng = random.Random(SEED)
    subsystems = [
        {"mttf": 1000, "mttr": rng.randint(20, 120), "cost": rng.randint(10, 60)} | keys(rng)
        for _ in range(size)
    ]
    limits = {"cost": room * sum(subsystem["cost"] for subsystem in subsystems)}
    return System(subsystems=subsystems, limits=limits, **whole)


def with_stock(rng: random.Random) -> dict:
    return {"lead_time": rng.randint(100, 900), "stock_cost": 4, "repairman_cost": 5}


def with_capacity(rng: random.Random) -> dict:
    return {"capacity": rng.randint(30, 90), "repairman_cost": 5}


def slow_line() -> System:
    return line(12, lambda rng: {"model": "slow"}, 3)


def slow_formula() -> RedundancyProblem:
    class InSeries(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0)

    return InSeries(slow_line())


def built(system_of: Callable[..., System], *arguments, **keys) -> Callable[[], RedundancyProblem]:
    return lambda: make_problem(system_of(*arguments, **keys))


PROBLEMS = {
    "5 tied lines of 12": built(tied_lines, 5, 12, SEED),
    "the same as a formula": lambda: as_formula(tied_lines(5, 12, SEED)),
    "network of 30 with types": built(network_system, 30, SEED),
    "pool of 300": built(pooled_line, 300, SEED),
    "pool of 60 with stock": built(line, 60, with_stock, 4, crews="pooled", pool={"cost": 30}),
    "line of 100 with stock": built(line, 100, with_stock, 4),
    "line of 60 with a demand": built(line, 60, with_capacity, 4, demand=[40, 60, 80, 90, 100]),
    "3 trains, 100 subsystems": built(tree_system, three_trains, 100, ("cost", "weight"), SEED),
    "nested groups, 1,000": built(tree_system, nested, 1000, ("cost",), SEED),
    "12 slow models": built(slow_line),
    "the same in a formula": slow_formula,
}


def stopped(build: Callable[[], RedundancyProblem], limit: float) -> Run:
    return run_method(build(), method_named("auto"), 0, time_limit=limit)


ALGORITHMS = (
    "exact",
    "exhaustive",
    "pso",
    "sa",
    "ga",
    "ils",
    "random",
    "pso-classic",
    "sa-classic",
    "nsga2",
)
ENDLESS = ["--evaluations", "100000000"]
COMMANDS = {
    "solve": ["solve"],
    **{name: ["solve", "-a", name, *ENDLESS] for name in ALGORITHMS},
    "what-next": ["solve", "--what-next"],
    "frontier": ["frontier"],
    "simulate": ["simulate", "--precision", "0.0001"],
    "sensitivity": ["sensitivity"],
}
REFUSED = 2
# The limit of `compare` is for each run, so one of its runs is timed here.
ONE_RUN = "compare-run"


def seconds_to_read(path: Path) -> float:
    with warnings.catch_warnings(action="ignore"):
        began = time.perf_counter()
        rapopt.load(path)
    return time.perf_counter() - began


def lateness(arguments: list[str], limit: float, reading: float, ctrl_c: bool) -> str:
    """The seconds past the limit, or past Ctrl-C at half of it, and the seconds reported."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "rapopt", *arguments, "--json", "--time-limit", str(limit)]
        began, due = time.perf_counter(), reading + (limit / 2 if ctrl_c else limit)
        with subprocess.Popen(
            command,
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # A shell may have told its background jobs to ignore Ctrl-C.
            preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL) if ctrl_c else None,
        ) as process:
            try:
                printed = process.communicate(timeout=due if ctrl_c else None)[0]
            except subprocess.TimeoutExpired:
                process.send_signal(signal.SIGINT)
                printed = process.communicate()[0]
        late = time.perf_counter() - began - due
    if not printed:
        return "refused" if process.returncode == REFUSED else f"exit {process.returncode}"
    return cell_of(late, limit, json.loads(printed)["seconds"])


def lateness_of_a_run(path: Path, limit: float) -> str:
    with warnings.catch_warnings(action="ignore"):
        problem = make_problem(rapopt.load(path))
    method, began = method_named("sa"), time.perf_counter()
    run = run_method(problem, method, 1, 100_000_000, limit)
    return cell_of(time.perf_counter() - began - limit, limit, run.seconds)


def cell_of(late: float, limit: float, reported: float) -> str:
    return f"{late:+.1f}{'!' if late > limit / 10 + 2 else ''} ({reported:.1f})"


def time_commands(options: argparse.Namespace) -> None:
    files = [
        path for path in options.folder.resolve().iterdir() if path.suffix in (".csv", ".toml")
    ]
    reading = {path: seconds_to_read(path) for path in sorted(files)}
    print("Seconds late, with start-up but without reading, and in brackets the seconds reported.")
    print("! marks more than a tenth of the limit and 2 s.")
    for limit in options.limits or (5,):
        print(f"{f'{limit:g} s':12}" + "".join(f"{path.stem:>16}" for path in reading))
        for name in options.commands:
            cells = []
            for path, seconds in reading.items():
                if name == ONE_RUN:
                    cells.append(lateness_of_a_run(path, limit))
                    continue
                command, *flags = COMMANDS[name]
                flags += ["--report", "r.html"] if options.report else []
                cells.append(lateness([command, str(path), *flags], limit, seconds, options.ctrl_c))
            print(f"{name:12}" + "".join(f"{cell:>16}" for cell in cells), flush=True)


def time_searches(limits: list[float], longest: float) -> None:
    method_named("sa").build()  # Its import is no part of a search.
    print("For each limit: the share of it that was used, and the loss over that of a long run.")
    print(f"{'problem':28}" + "".join(f"{f'{limit:g} s':>20}" for limit in limits))
    for label, build in PROBLEMS.items():
        *runs, long = map(partial(stopped, build), [*limits, longest])
        cells = (
            f"{run.seconds / limit:10.0%}{run.value / long.value:10.4g}"
            for run, limit in zip(runs, limits, strict=True)
        )
        print(f"{label:28}{''.join(cells)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--limits", type=float, nargs="*")
    parser.add_argument("--long", type=float, default=20)
    names = [*COMMANDS, ONE_RUN]
    parser.add_argument("--commands", nargs="*", choices=names, default=names)
    parser.add_argument("--report", action="store_true", help="also write a report")
    parser.add_argument("--ctrl-c", action="store_true", help="interrupt at half of the limit")
    options = parser.parse_args()
    if options.folder:
        time_commands(options)
    else:
        time_searches(options.limits or [1, 3, 10], options.long)


if __name__ == "__main__":
    main()
