"""The stored Optuna study.

A trial is stored in one transaction once it is finished, so a kill leaves none half done.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import optuna
from optuna.storages import RDBStorage
from optuna.trial import FrozenTrial

from rap_problems import InputError

from .._journal import FORMAT
from ._search import quietly
from ._secrets import scrubbed, shown_url

_SQLITE = "sqlite:///"


class StoredStudy:
    """`place` is an SQLite file or a database's URL. `shown` is that without its secrets.

    It stays open until `closer` closes.
    """

    def __init__(self, place: Path | str, name: str, closer: ExitStack) -> None:
        self._url = place if isinstance(place, str) else f"{_SQLITE}{place}"
        self.name = name
        self.shown = shown_url(place) if isinstance(place, str) else self._url
        with self._guarded():
            storage = _open(place)
            closer.callback(_close, storage)
            self._study = optuna.create_study(storage=storage, study_name=name, load_if_exists=True)
            if (version := self._study.user_attrs.get("format")) is None:
                self._study.set_user_attr("format", FORMAT)
            elif version != FORMAT:
                raise ValueError(f"its format is {version}; upgrade rapopt")

    def trials(self) -> list[FrozenTrial]:
        with self._guarded():
            return self._study.get_trials()

    def add(self, trial: FrozenTrial) -> None:
        with self._guarded():
            self._study.add_trial(trial)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            with quietly():
                yield
        except Exception as error:
            # Optuna wraps the driver's error, which is the one that says what is wrong.
            root = error.__cause__ or error
            cause = scrubbed(f"{type(root).__name__}: {root}", self._url).partition("\n")[0]
            raise InputError(f"the storage {self.shown} cannot be used ({cause}).") from None


def _open(place: Path | str) -> RDBStorage:
    if isinstance(place, str):
        file = place.removeprefix(_SQLITE)
        if "://" not in place:
            raise ValueError(f"it must be a URL, such as {_SQLITE}study.db")
        if file in (place, "", ":memory:") or {"?", "%"} & set(file):
            # Optuna reads braces as a template.
            return RDBStorage(place.replace("{", "{{").replace("}", "}}"))
        place = Path(file)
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
