"""What `auto` reaches in ten seconds on systems like real plant, beside `ils` in the same time.

    python benchmarks/reach.py [networks] [pools] [formulas] [--seeds 3] [--time-limit 10]

A design's excess is its loss over the best that either method found, or over the network's own
optimum for a formula. The seeds are those kept for judging.
"""

import argparse
import statistics
from collections.abc import Callable, Iterator
from functools import partial

from plants import FIRST_JUDGING_SEED, as_formula, pooled_line, tied_lines

from algorithms._core import relative_gap
from algorithms._running import Run, method_named, run_method
from rap_problems import RedundancyProblem, System, make_problem

NETWORKS = ((2, 8), (3, 6), (3, 8), (3, 10), (2, 20), (4, 10))
POOLS = (8, 12, 30, 100, 300)
FORMULAS = ((3, 6), (3, 10), (4, 10))


def rows(kind: str) -> Iterator[tuple[str, Callable[[int], System]]]:
    if kind == "pools":
        return ((f"pool of {size}", partial(pooled_line, size)) for size in POOLS)
    shapes = NETWORKS if kind == "networks" else FORMULAS
    return (("{} lines of {}".format(*shape), partial(tied_lines, *shape)) for shape in shapes)


def compared(system: System, kind: str, seconds: float) -> tuple[Run, float, float]:
    """The run of `auto`, its excess, and that of `ils`."""

    def run(name: str, build: Callable[[System], RedundancyProblem], budget: int | None) -> Run:
        return run_method(build(system), method_named(name), 0, budget, seconds)

    build = as_formula if kind == "formulas" else make_problem
    auto, searched = run("auto", build, None), run("ils", build, 10**9)
    best = min(auto.value, searched.value)
    if kind == "formulas":
        best = min(best, run("exact", make_problem, None).value)
    return auto, auto.value / best - 1, searched.value / best - 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kinds", nargs="*", default=["networks", "pools", "formulas"])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    seeds = range(FIRST_JUDGING_SEED, FIRST_JUDGING_SEED + options.seeds)
    for kind in options.kinds:
        print(f"{kind:16} proved  median s  most s  widest gap  worst excess  ils: median, worst")
        for label, system_of in rows(kind):
            results = [compared(system_of(seed), kind, options.time_limit) for seed in seeds]
            runs, excess, of_ils = zip(*results, strict=True)
            seconds = [run.seconds for run in runs]
            gaps = [relative_gap(run.value, run.bound) for run in runs if run.bound is not None]
            print(
                f"{label:16}{sum(run.status == 'optimal' for run in runs):4}/{len(runs):<3}"
                f"{statistics.median(seconds):9.2f}{max(seconds):8.2f}"
                f"{f'{max(gaps):.2%}' if gaps else 'none':>12}{max(excess):14.2%}"
                f"{statistics.median(of_ils):15.2%}{max(of_ils):9.2%}",
                flush=True,
            )


if __name__ == "__main__":
    main()
