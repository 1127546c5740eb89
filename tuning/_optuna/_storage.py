"""The stored Optuna study.

A trial is stored in one transaction once it is finished, so a kill leaves none half done.
"""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import optuna
from optuna.storages import RDBStorage
from optuna.trial import FrozenTrial, TrialState

from rap_problems import InputError

from .._runs import STUDY_FORMAT
from .._secrets import scrubbed, shown_url
from ._locks import locks_of
from ._search import quietly

_SQLITE = "sqlite:///"
_FINISHED = (TrialState.COMPLETE, TrialState.PRUNED)
SECONDS_BETWEEN_ATTEMPTS = 0.2


class StoredStudy:
    """One study in a database, which other commands may be using too.

    `place` is an SQLite file or a database's URL. `shown` is that without its secrets.
    It stays open until `closer` closes.
    """

    def __init__(self, place: Path | str, name: str, closer: ExitStack) -> None:
        self._url = place if isinstance(place, str) else f"{_SQLITE}{place}"
        self.name = name
        self.shown = shown_url(place) if isinstance(place, str) else self._url
        self._seen: set[int] = set()
        with self._guarded():
            place = _file_or_url(place)
            self._locks = locks_of(place)
            # Optuna looks for its tables and then makes them, which fails if two do so at once.
            while True:
                with self._locks.attempt("tables") as locked:
                    if locked:
                        self._open(place, closer)
                        break
                time.sleep(SECONDS_BETWEEN_ATTEMPTS)

    def new_trials(self) -> list[FrozenTrial]:
        """The finished trials that this object has neither given before nor added itself."""
        with self._guarded():
            trials = self._study.get_trials(deepcopy=False, states=_FINISHED)
        new = [trial for trial in trials if trial.number not in self._seen]
        self._seen.update(trial.number for trial in new)
        return new

    def study_names(self) -> list[str]:
        """The names of all the studies in the database."""
        with self._guarded():
            return [study.study_name for study in self._storage.get_all_studies()]

    def add(self, trial: FrozenTrial) -> None:
        with self._guarded():
            study_id = self._storage.get_study_id_from_name(self.name)
            trial_id = self._storage.create_new_trial(study_id, trial)
            self._seen.add(self._storage.get_trial_number_from_id(trial_id))

    @contextmanager
    def turn(self) -> Iterator[bool]:
        """Keep others from making a trial and give True, or give False if one is making one."""
        with ExitStack() as stack:
            with self._guarded():
                ours = stack.enter_context(self._locks.attempt(f"study {self.name}"))
            yield ours

    def _open(self, place: Path | str, closer: ExitStack) -> None:
        self._storage = _storage_at(place)
        closer.callback(_close, self._storage)
        self._study = optuna.create_study(
            storage=self._storage, study_name=self.name, load_if_exists=True
        )
        if (version := self._study.user_attrs.get("format")) is None:
            self._study.set_user_attr("format", STUDY_FORMAT)
        elif version != STUDY_FORMAT:
            raise ValueError(f"its format is {version}; upgrade rapopt")

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            with quietly():
                yield
        except Exception as error:
            # Optuna wraps the driver's error, which is the one that says what is wrong.
            root = error.__cause__ or error
            cause = scrubbed(f"{type(root).__name__}: {root}", self._url).partition("\n")[0]
            way_out = "Install its driver" if isinstance(root, ImportError) else "Mend that"
            raise InputError(
                f"the storage {self.shown} cannot be used ({cause}). {way_out}, or choose another "
                "--storage."
            ) from None


def _file_or_url(place: Path | str) -> Path | str:
    """The path, if the place is an SQLite file and no more. Otherwise its URL."""
    if isinstance(place, Path):
        return place
    if "://" not in place:
        raise ValueError(f"it must be a URL, such as {_SQLITE}study.db")
    file = place.removeprefix(_SQLITE)
    return place if file in (place, "", ":memory:") or {"?", "%"} & set(file) else Path(file)


def _storage_at(place: Path | str) -> RDBStorage:
    if isinstance(place, str):
        # Optuna reads braces as a template.
        return RDBStorage(place.replace("{", "{{").replace("}", "}}"))
    if not place.exists():
        # Optuna makes its tables one by one, and cannot open a file that has only some of them.
        draft = place.with_name(f".{place.name}.tmp")
        for stale in (draft, f"{draft}-journal", f"{place}-journal"):
            Path(stale).unlink(missing_ok=True)
        _close(_sqlite(draft))
        draft.replace(place)
    return _sqlite(place)


def _sqlite(path: Path) -> RDBStorage:
    """Connect by path, since a URL cannot spell every folder's name."""
    return RDBStorage(
        f"{_SQLITE}file", engine_kwargs={"creator": lambda: sqlite3.connect(path, timeout=30)}
    )


def _close(storage: RDBStorage) -> None:
    storage.remove_session()
    storage.engine.dispose()
