"""One run of `exact`, timed as all the benchmarks of the exact solvers time it."""

import time

from algorithms._running import Run, method_named, run_method
from rap_problems import System, make_problem


def timed_proof(system: System, time_limit: float | None = None) -> tuple[Run, float]:
    """The run and its processor seconds, from the `System` on, with all tables and diagrams."""
    started = time.process_time()
    run = run_method(make_problem(system), method_named("exact"), 0, time_limit=time_limit)
    return run, time.process_time() - started
