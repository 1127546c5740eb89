"""Makes the runs that a study has not made yet, and tells how far the study is."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing

from ._journal import Journal
from ._record import RunRecord
from ._task import Task
from ._workers import InProcess, Workers


class Runner:
    """The maker of a study's runs, which takes those that it can from the journal.

    `planned` is the number of runs that the whole study is expected to ask for.
    """

    def __init__(
        self,
        workers: Workers | None = None,
        journal: Journal | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        self.workers, self.journal = workers or InProcess(), journal or Journal()
        self._progress, self.planned, self._done = progress, 1, 0

    def run(self, tasks: Sequence[Task]) -> list[RunRecord]:
        """The tasks' records, in their order."""
        saved, keys = self.journal.records, [task.key for task in tasks]
        missing = {key: task for key, task in zip(keys, tasks, strict=True) if key not in saved}
        self.advance(len(tasks) - len(missing))
        if missing:
            with closing(self.workers.perform(list(missing.values()))) as records:
                for record in records:
                    self.journal.add(record)
                    self.advance(1)
        return [saved[key] for key in keys]

    def advance(self, runs: int) -> None:
        """Count runs as done, or as no longer needed."""
        self._done += runs
        if self._progress is not None:
            self._progress(min(self._done / self.planned, 1.0))


class UnfinishedError(Exception):
    """A study that may only be shown lacks a run."""


class NoWorkers:
    """The workers of a study that may only be shown, since today's runs would differ."""

    count = 1

    def perform(self, tasks: Sequence[Task]) -> Generator[RunRecord, None, None]:
        raise UnfinishedError
