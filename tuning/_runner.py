"""Makes the runs that a study has not made yet, and tells how far the study is."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing

from rap_problems import InputError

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
        planned: int = 1,
    ) -> None:
        self.workers, self.journal = workers or InProcess(), journal or Journal()
        self._progress, self._planned, self._done = progress, planned, 0

    def run(self, tasks: Sequence[Task]) -> list[RunRecord]:
        """The tasks' records, in their order."""
        saved, keys = self.journal.records, [task.key for task in tasks]
        missing = {key: task for key, task in zip(keys, tasks, strict=True) if key not in saved}
        _refuse_changed(missing.values())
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
            self._progress(min(self._done / self._planned, 1.0))


def _refuse_changed(tasks: Iterable[Task]) -> None:
    """Runs of two revisions of an algorithm must not pass for one sample."""
    if names := sorted({task.method.name for task in tasks if task.method.earlier_revision}):
        raise InputError(
            f"no runs of {', '.join(names)} can be added to this study: an earlier release made "
            "it, and today's runs would differ. Ask for no more than the study holds, or choose "
            "another --out for a new one."
        )
