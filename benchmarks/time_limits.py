"""How soon after its time limit `auto` returns, and how good its design is by then.

    python benchmarks/time_limits.py [--limits 1 3 10] [--long 20]

The baseline is the same search with a longer limit. Times are by the clock.
"""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial

from generated import network_system
from plants import FIRST_JUDGING_SEED as SEED
from plants import as_formula, pooled_line, tied_lines
from trees import nested, three_trains, tree_system

from algorithms._inner import Run, method_named, run_method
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
    limits = {"cost": room * sum(own["cost"] for own in subsystems)}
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--limits", type=float, nargs="*", default=(1, 3, 10))
    parser.add_argument("--long", type=float, default=20)
    options = parser.parse_args()
    method_named("sa").build()  # Its import is no part of a search.
    print("For each limit: the share of it that was used, and the loss over that of a long run.")
    print(f"{'problem':28}" + "".join(f"{f'{limit:g} s':>20}" for limit in options.limits))
    for label, build in PROBLEMS.items():
        *runs, long = map(partial(stopped, build), [*options.limits, options.long])
        cells = (
            f"{run.seconds / limit:10.0%}{run.value / long.value:10.4g}"
            for run, limit in zip(runs, options.limits, strict=True)
        )
        print(f"{label:28}{''.join(cells)}", flush=True)


if __name__ == "__main__":
    main()
