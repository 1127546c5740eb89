"""What every kind of worker does, and the plainest kind."""

from collections.abc import Generator, Sequence
from typing import Protocol

from .._record import Record
from .._task import Task, perform


class Workers(Protocol):
    count: int

    def perform(self, tasks: Sequence[Task]) -> Generator[Record, None, None]:
        """Give each task's record as soon as it is finished, in any order."""


class InProcess:
    count = 1

    def perform(self, tasks: Sequence[Task]) -> Generator[Record, None, None]:
        yield from map(perform, tasks)
