"""Processes on this machine, through joblib."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from rap_problems import InputError

from .._plugin_code import pickled
from .._record import RunRecord
from .._task import Task, packed, perform_packed, unpacked

Result = TypeVar("Result")

# More processes than this only take memory.
_MOST_PER_CORE = 4


class LocalProcesses:
    """Worker processes on this machine. `jobs` is their number, or -1 for one a core."""

    def __init__(self, jobs: int) -> None:
        self.count = _count_of(jobs)

    def perform(self, tasks: Sequence[Task]) -> Generator[RunRecord, None, None]:
        calls = (partial(perform_packed, packed(task)) for task in tasks)
        advice = "The finished runs are kept: run the same command again, with fewer --jobs."
        return _results_of(calls, self.count, advice)


def in_processes(
    calls: Iterable[Callable[[], Result]], plug_ins: Sequence[object], jobs: int
) -> Generator[Result, None, None]:
    """The results of `calls`, in any order. The workers are sent the code of `plug_ins` too."""
    sent = (partial(_call, pickled(call, plug_ins)) for call in calls)
    return _results_of(sent, _count_of(jobs), "Use fewer --jobs.")


def _call(call: bytes) -> Any:
    return unpacked(call)()


def _count_of(jobs: int) -> int:
    import joblib

    cores = int(joblib.cpu_count())
    return cores if jobs == -1 else min(jobs, _MOST_PER_CORE * cores)


def _results_of(
    calls: Iterable[Callable[[], Any]], count: int, advice: str
) -> Generator[Any, None, None]:
    """The result of each call as soon as it is done. `advice` is for a worker that dies."""
    import joblib

    with joblib.parallel_config("loky", initializer=_follow, initargs=(os.getpid(),)):
        # One call to a batch: a batch's results would be saved only when its last one ends.
        parallel = joblib.Parallel(count, return_as="generator_unordered", batch_size=1)
    results = parallel(joblib.delayed(call)() for call in calls)
    try:
        # `yield from` would close `results` itself, outside the filter below.
        for result in results:  # noqa: UP028
            yield result
    except BrokenExecutor:
        raise InputError(f"a worker process died, perhaps for lack of memory. {advice}") from None
    finally:
        with warnings.catch_warnings():
            # joblib warns of the tasks that an interruption cancels.
            warnings.simplefilter("ignore")
            results.close()


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does: a killed parent cannot stop its workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Standard output is for the parent's result, which a plug-in that prints must not spoil.
    # Without a console, as under pythonw, there is neither stream.
    with suppress(OSError):
        os.dup2(2, 1)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    # Windows keeps a dead parent's id, and may start a worker through a launcher.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
