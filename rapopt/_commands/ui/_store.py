"""What the workbench keeps between starts, in a folder of its own for each problem."""

import hashlib
import itertools
import json
import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer
from filelock import FileLock, Timeout
from pydantic import BaseModel

from rap_problems import InputError
from rap_problems._core import refuse_later_format

from ..._writing import write_atomically
from ._draft import Draft
from ._opening import Opened

FORMAT = 1
_STATE = "workbench.json"


class Answer(BaseModel):
    """A result, whose files are in `folder`. `inputs` stands for what it was computed from."""

    folder: str
    inputs: str
    design: str | int | None = None
    was_stopped: bool = False


class State(BaseModel):
    format: int = FORMAT
    draft: Draft = Draft()
    # It rises with each edit, so that a second window cannot overwrite one that it has not seen.
    version: int = 0
    # The draft that was there before another was opened, which Undo brings back.
    replaced: Draft | None = None
    # The fingerprint of the command line's problem, when it was last opened.
    origin: str | None = None
    concepts: list[Draft] = []
    answers: dict[str, Answer] = {}


class Store:
    """`notices` are for the first page that opens."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.notices = folder, list[str]()
        self.state = self._read()
        self._lock = threading.Lock()

    @contextmanager
    def changing(self) -> Iterator[State]:
        """The state to change within the block. It counts only once it is on disk."""
        with self._lock:
            state = self.state.model_copy()
            yield state
            write_atomically(self.folder / _STATE, state.model_dump_json().encode())
            self.state = state

    def file_of(self, command: str, suffix: str) -> Path:
        return self.folder / self.state.answers[command].folder / f"result{suffix}"

    def remove_unused_answers(self) -> None:
        used = {answer.folder for answer in self.state.answers.values()}
        for folder in self.folder.glob("answer-*"):
            if folder.name not in used:
                shutil.rmtree(folder, ignore_errors=True)

    def _read(self) -> State:
        path = self.folder / _STATE
        try:
            data = json.loads(path.read_bytes())
            refuse_later_format(data["format"], FORMAT, path)
            return State.model_validate(data)
        except FileNotFoundError:
            return State()
        except InputError:
            raise
        except (ValueError, LookupError, TypeError):
            aside = path.replace(path.with_suffix(".damaged"))
            self.notices.append(f"The kept edits could not be read. Their file is now {aside}.")
            return State()


@contextmanager
def open_store(problem: str | None, given: Opened | None) -> Iterator[Store]:
    """The store of the command line's `problem`, which is `given` as it is now."""
    key = "start"
    if problem is not None:
        source = Path(problem).resolve() if Path(problem).exists() else problem
        key = hashlib.sha256(os.fsencode(source)).hexdigest()[:16]
    with _own_folder(Path(typer.get_app_dir("rapopt"), "workbench"), key) as folder:
        store = Store(folder)
        if folder.name != key:
            store.notices.append("Another workbench has this open, so this one has its own edits.")
        if given:
            _start_from(given, store)
        yield store


def _start_from(given: Opened, store: Store) -> None:
    """Edits go on from where they were, unless the file has changed under them."""
    fingerprint = given.draft.fingerprint()
    with store.changing() as state:
        is_edited = state.origin not in (None, state.draft.fingerprint())
        if is_edited and state.origin == fingerprint:
            store.notices.append(
                f"These are your earlier edits. To see {given.draft.name} as it is in its file, "
                "choose it under Open."
            )
            return
        if is_edited:
            state.replaced = state.draft
            store.notices.append("The file has changed. Undo brings back your earlier edits.")
        state.draft, state.origin, state.version = given.draft, fingerprint, state.version + 1
        store.notices += given.notices


@contextmanager
def _own_folder(home: Path, key: str) -> Iterator[Path]:
    """The first folder of this key that no other workbench has open."""
    for number in itertools.count(1):
        folder = home / (key if number == 1 else f"{key}-{number}")
        lock = FileLock(folder / "lock", timeout=0)
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock.acquire()
        except Timeout:
            continue
        except OSError as error:
            raise InputError(f"{folder}: edits cannot be kept here ({error.strerror}).") from None
        try:
            yield folder
        finally:
            lock.release()
        return
