"""What every kind of worker does, and the plainest kind."""

from collections.abc import Generator, Sequence
from typing import Protocol

from .._record import RunRecord
from .._task import Task, perform


class Workers(Protocol):
    """Whatever makes runs, up to `count` at a time."""

    count: int

    def perform(self, tasks: Sequence[Task]) -> Generator[RunRecord, None, None]:
        """Give each task's record as soon as it is finished, in any order."""


class InProcess:
    """The one worker that is this process itself."""

    count = 1

    def perform(self, tasks: Sequence[Task]) -> Generator[RunRecord, None, None]:
        yield from map(perform, tasks)
