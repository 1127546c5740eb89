"""`exact` beside a plain HiGHS model, on the published instances and on generated lines.

    python benchmarks/exact_series.py [--sizes 3 10 30] [--seeds 3] [--highs-limit 20]

The plain model has one binary for every option of every subsystem, and is solved to a relative
gap of 1e-9. Both sides start from the `System`, and are timed in processor seconds. Times are
medians over the seeds. A ratio is marked > if HiGHS was stopped at its limit.
"""

import argparse
import multiprocessing
import statistics
import sys
import time
from pathlib import Path

import highspy
import numpy as np
from generated import series_system
from timed_proof import timed_proof

from rap_problems import System, make_problem
from rap_problems._core import loss_of
from rap_problems._models import MAX_OPTIONS
from rap_problems._problem import space_of
from rapopt._reading import load

SIZES = (3, 10, 30, 100, 300, 1_000, 3_000)


def plain_highs(system: System, time_limit: float) -> tuple[float, float, bool]:
    """The loss found, the seconds taken, and whether HiGHS finished."""
    started = time.process_time()
    problem = make_problem(system)
    space = space_of(problem)
    # To this depth every option is listed, so there is no stand-in.
    listed = space.shortlist(np.full(space.size, 10_000), MAX_OPTIONS, lambda: None)
    options, losses, resources = listed.options, loss_of(listed.up, listed.down), space.resources
    size, columns = len(options), np.arange(len(options), dtype=np.int32)
    highs = highspy.Highs()
    settings = {"mip_rel_gap": 1e-9, "mip_abs_gap": 0.0, "time_limit": float(time_limit)}
    for name, value in {"output_flag": False, **settings}.items():
        highs.setOptionValue(name, value)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, columns, losses)
    highs.changeColsIntegrality(size, columns, np.ones(size, dtype=np.uint8))
    ones, starts = np.ones(space.size), np.searchsorted(options.subsystem, range(space.size))
    highs.addRows(space.size, ones, ones, size, starts.astype(np.int32), columns, np.ones(size))
    for column in resources.limited:
        highs.addRow(-np.inf, resources.limits[column], size, columns, options.usage[:, column])
    highs.run()
    finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    loss = highs.getInfo().objective_function_value
    return loss, time.process_time() - started, finished


def compare(label: str, systems: list[System], highs_limit: float, memory: str = "") -> None:
    rows = []
    for system in systems:
        repeats = 3 if len(system.subsystems) <= 100 else 1
        run, ours = min((timed_proof(system) for _ in range(repeats)), key=lambda pair: pair[1])
        tries = [plain_highs(system, highs_limit) for _ in range(repeats)]
        loss, theirs, finished = min(tries, key=lambda result: result[1])
        if run.status != "optimal" or run.value > loss * (1 + 1e-8):
            sys.exit(f"{system.name}: exact gave {run.value} ({run.status}), and HiGHS {loss}.")
        rows.append((ours, theirs, theirs / ours, finished))
    ours, theirs, ratios, finished = zip(*rows, strict=True)
    ratio = f"{'' if all(finished) else '>'}{statistics.median(ratios):.1f}"
    print(
        f"{label:12}{statistics.median(ours):9.4f}{statistics.median(theirs):9.3f}"
        f"{ratio:>8}{min(ratios):8.1f}{memory:>9}",
        flush=True,
    )


def peak_megabytes(size: int, seeds: int) -> str:
    """The peak size of this process once it has proved the systems, where Linux reports it."""
    for seed in range(seeds):
        timed_proof(series_system(size, seed))
    if sys.platform != "linux":
        return ""
    status = Path("/proc/self/status").read_text(encoding="utf-8")
    return f"{int(status.split('VmHWM:')[1].split()[0]) * 1024 / 1e6:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="*", default=SIZES)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--highs-limit", type=float, default=20)
    options = parser.parse_args()
    print(f"{'system':12}{'exact s':>9}{'HiGHS s':>9}{'ratio':>8}{'least':>8}{'peak MB':>9}")
    for name in (f"jahromi-{number}" for number in range(1, 8)):
        compare(name, [load(name)], options.highs_limit)
    for size in options.sizes:
        with multiprocessing.get_context("spawn").Pool(1) as fresh:
            memory = fresh.apply(peak_megabytes, (size, options.seeds))
        systems = [series_system(size, seed) for seed in range(options.seeds)]
        compare(f"{size:,}", systems, options.highs_limit, memory)


if __name__ == "__main__":
    main()
