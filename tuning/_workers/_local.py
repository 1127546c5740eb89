"""Processes on this machine, through joblib."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor

import joblib

from rap_problems import InputError

from .._record import RunRecord
from .._task import Task, packed, perform_packed

# More processes than this only take memory.
_MOST_PER_CORE = 4


class LocalProcesses:
    """Worker processes on this machine. `jobs` is their number, or -1 for one a core."""

    def __init__(self, jobs: int) -> None:
        cores = int(joblib.cpu_count())
        self.count = cores if jobs == -1 else min(jobs, _MOST_PER_CORE * cores)

    def perform(self, tasks: Sequence[Task]) -> Generator[RunRecord, None, None]:
        with joblib.parallel_config("loky", initializer=_follow, initargs=(os.getpid(),)):
            # One run to a batch: a batch's runs would be saved only when its last one ends.
            parallel = joblib.Parallel(self.count, return_as="generator_unordered", batch_size=1)
        records = parallel(joblib.delayed(perform_packed)(packed(task)) for task in tasks)
        try:
            # `yield from` would close `records` itself, outside the filter below.
            for record in records:  # noqa: UP028
                yield record
        except BrokenExecutor:
            raise InputError(
                "a worker process died, perhaps for lack of memory. The finished runs are kept: "
                "run the same command again, with fewer --jobs."
            ) from None
        finally:
            with warnings.catch_warnings():
                # joblib warns of the tasks that an interruption cancels.
                warnings.simplefilter("ignore")
                records.close()


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does: a killed parent cannot stop its workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Standard output is for the parent's result, which a plug-in that prints must not spoil.
    os.dup2(2, 1)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    # Windows keeps a dead parent's id, and may start a worker through a launcher.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
