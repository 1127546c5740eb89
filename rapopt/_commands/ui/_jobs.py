"""The work in hand: one command at a time, and the rating of the latest edit beside it."""

import tempfile
import threading
import time
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from rap_problems import InputError

from ._draft import Draft
from ._store import Answer, State, Store
from ._tasks import Order, Task, quick_rating, warm_up_rating, warm_up_reports
from ._worker import Worker

# How long a rating may hold up that of a later edit, before it is ended.
_PATIENCE = 4.0
# What the present sheet is called among the concepts.
PRESENT = "Present sheet"


@dataclass
class _Job:
    command: str
    started: float = field(default_factory=time.monotonic)
    share: float | None = None
    text: str = ""
    has_begun: bool = False
    is_stopping: bool = False


class Jobs:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._rater, self._runner = Worker(warm_up_rating), Worker(warm_up_reports)
        self._rating_lock, self._lock = threading.Lock(), threading.Lock()
        self._job: _Job | None = None
        self._being_rated: Draft | None = None
        self._errors: dict[str, str] = {}

    def close(self) -> None:
        self._rater.end()
        self._runner.end()

    def rating(self) -> dict[str, Any] | None:
        """That of the present draft, or None if a later edit makes it needless."""
        draft = self._store.state.draft
        while not self._rating_lock.acquire(timeout=_PATIENCE):
            if draft != self._store.state.draft:
                return None
            if draft != self._being_rated:
                self._rater.end()
        try:
            if draft != self._store.state.draft:
                return None
            self._being_rated = draft
            return self._rater.call(partial(quick_rating, draft, self._json_of("solve")))
        except InputError as error:
            return {"error": str(error)}
        finally:
            self._rating_lock.release()

    def start(self, order: Order) -> None:
        state = self._store.state
        earlier = None
        if order.design == "best" and not _is_outdated(state, "solve"):
            earlier = self._json_of("solve")
        elif isinstance(order.design, int) and not (earlier := self._json_of("frontier")):
            raise InputError("there is no frontier; draw it first.")
        with self._lock:
            if self._job:
                raise InputError("other work is running; wait for it, or stop it.")
            folder = Path(tempfile.mkdtemp(prefix="answer-", dir=self._store.folder))
            task = Task(order, _drafts_for(state, order.command), earlier, folder)
            self._job = _Job(order.command)
            self._errors.pop(order.command, None)
            threading.Thread(target=self._run, args=[self._job, task], daemon=True).start()

    def stop(self) -> None:
        """The first time, the command ends with its result so far. The second time it has none."""
        with self._lock:
            if self._job and self._job.is_stopping:
                self._runner.end()
            elif self._job:
                self._job.is_stopping = True
                if self._job.has_begun:
                    self._runner.interrupt()

    def status(self) -> dict[str, Any]:
        # The job is looked at first: once it is gone, its answer is in the state.
        job, state = self._job, self._store.state
        return {
            "job": job and {**vars(job), "seconds": time.monotonic() - job.started},
            "version": state.version,
            "errors": dict(self._errors),
            "answers": {
                command: {**dict(answer), "is_outdated": _is_outdated(state, command)}
                for command, answer in state.answers.items()
            },
            "concepts": [each.name for each in state.concepts],
        }

    def _run(self, job: _Job, task: Task) -> None:
        def tell(share: float | None, text: str) -> None:
            with self._lock:
                if job.is_stopping and not job.has_begun:
                    self._runner.interrupt()
                job.share, job.text, job.has_begun = share, text, True

        try:
            self._runner.call(task, tell)
            inputs = _fingerprint(task.drafts)
            answer = Answer(
                folder=task.folder.name,
                inputs=inputs,
                design=task.order.design,
                was_stopped=job.is_stopping,
            )
            with self._store.changing() as state:
                state.answers = {**state.answers, job.command: answer}
        except InputError as error:
            self._errors[job.command] = str(error)
        finally:
            self._store.remove_unused_answers()
            self._job = None

    def _json_of(self, command: str) -> Path | None:
        has_one = command in self._store.state.answers
        return self._store.file_of(command, ".json") if has_one else None


def _drafts_for(state: State, command: str) -> list[Draft]:
    """Concepts are those that are kept, and the present sheet if it is none of them."""
    if command != "concepts":
        return [state.draft]
    kept = [each.model_copy(update={"name": state.draft.name}) for each in state.concepts]
    if state.draft in kept or state.draft.is_empty:
        return state.concepts
    return [*state.concepts, state.draft.model_copy(update={"name": PRESENT})]


def _fingerprint(drafts: list[Draft]) -> str:
    return "-".join(draft.fingerprint() for draft in drafts)


def _is_outdated(state: State, command: str) -> bool:
    answer = state.answers.get(command)
    return answer is None or answer.inputs != _fingerprint(_drafts_for(state, command))
