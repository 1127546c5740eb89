"""A run as bytes that any Dask worker can receive, whatever it has installed.

A worker dies of a message that names a module which it lacks, before it can be checked. So Dask is
given only `pickle.loads` and these bytes, and unpickling them makes the run.
"""

import pickle
from dataclasses import dataclass
from typing import Any

from rap_problems import InputError

from .._plugin_code import any_plugin
from .._record import RunRecord
from .._task import Task, packed, perform_packed
from ._versions import our_python


def sealed(task: Task) -> bytes:
    """Bytes for which `pickle.loads` gives the task's record."""
    has_bytecode = any_plugin(task.code)
    return pickle.dumps(_Run(packed(task), our_python() if has_bytecode else None))


@dataclass(frozen=True)
class _Run:
    """A packed task, and the version of Python that it needs, if it needs one."""

    task: bytes
    python: str | None

    def __reduce__(self) -> tuple[Any, ...]:
        return _perform, (self.task, self.python)


def _perform(task: bytes, python: str | None) -> RunRecord:
    # The bytecode of another Python can crash the worker.
    if python not in (None, our_python()):
        from distributed import get_worker

        raise InputError(
            f"the worker at {get_worker().address} has Python {our_python()}, which cannot run a "
            f"plug-in that is sent from Python {python}; start it with Python {python}. Any "
            "finished runs are kept."
        )
    return perform_packed(task)
