"""Where runs are made: in this process, in local processes, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager

from rap_problems import InputError
from rap_problems._core import shown

from ._base import InProcess, Workers

__all__ = ["InProcess", "Workers", "checked_jobs", "open_workers"]


def checked_jobs(jobs: int | None) -> int | None:
    if jobs is not None and (type(jobs) is not int or jobs == 0 or jobs < -1):
        raise InputError(
            f"jobs is {shown(jobs)}; it must be a whole number from 1 up, or -1 for every core."
        )
    return jobs


@contextmanager
def open_workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    checked_jobs(jobs)
    if scheduler is not None:
        if jobs not in (None, 1):
            raise InputError("jobs and scheduler are both given; keep one.")
        from ._cluster import connect

        with connect(scheduler) as cluster:
            yield cluster
    elif jobs is None or jobs == 1:
        yield InProcess()
    else:
        from ._local import LocalProcesses

        yield LocalProcesses(jobs)
