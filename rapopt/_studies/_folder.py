"""The folder that a study is kept in and resumed from."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from rap_problems import InputError
from rap_problems._inner import refuse_later_format
from tuning._inner import STUDY_FORMAT, Journal, Runner, digest_of, open_workers

from .._reading import read_data
from .._results._reportable import Reportable
from .._systems import Progress, checked_progress
from .._writing import Cell, csv_bytes, refuse_input, write_atomically

Out = str | os.PathLike[str]

_DIFFERENCES = {
    "problems": "its problems, or their plug-ins, are other ones or have been edited",
    "revisions": "another release made it, whose algorithms or parameters differ",
    "parameters": "its algorithms have other parameters",
    "plugins": "a plug-in has been edited",
    "space": "it tunes over another space",
}
_WAY_OUT = "choose another --out, or delete the folder."


@dataclass(frozen=True)
class SubfolderOf:
    """A folder inside `parent`, given as `out`. It is named for the study, so a call resumes."""

    parent: str

    def __fspath__(self) -> str:
        return self.parent


def folder_of(out: Out | None, identity: Mapping[str, Any]) -> Path | None:
    """The folder that `out` stands for, if any."""
    if not isinstance(out, str | os.PathLike | None) or out == "":
        raise InputError("out must be the path of a folder.")
    if isinstance(out, SubfolderOf):
        return Path(out) / f"{identity['command']}-{digest_of(identity)}"
    return None if out is None else Path(out)


@contextmanager
def open_study(
    out: Out | None,
    identity: Mapping[str, Any],
    *,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
    planned: int,
) -> Iterator[tuple[Runner, Path | None]]:
    """A runner, and its folder, which is locked meanwhile. Without `out` nothing is written."""
    progress = checked_progress(progress)
    folder = folder_of(out, identity)
    with open_workers(jobs, scheduler) as workers:
        if folder is None:
            yield Runner(workers, Journal(), progress, planned), None
            return
        with _claimed(folder, identity):
            yield Runner(workers, Journal(folder / "runs.jsonl"), progress, planned), folder


def save(
    folder: Path, result: Reportable, tables: Mapping[str, Sequence[Mapping[str, Cell]]]
) -> None:
    """Write the result as `result.json` and `report.html`, and each table that has rows as CSV."""
    for name in ("result.json", *(f"{name}.csv" for name in tables)):
        refuse_input(folder / name, result._inputs)
    for name, rows in tables.items():
        if rows:
            cells: list[list[Cell]] = [[*rows[0], "format"]]
            cells += ([*row.values(), STUDY_FORMAT] for row in rows)
            write_atomically(folder / f"{name}.csv", csv_bytes(cells))
    _write_json(folder / "result.json", result.to_dict())
    result.report(folder / "report.html")


@contextmanager
def _claimed(folder: Path, identity: Mapping[str, Any]) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(folder / ".lock", timeout=0)
    try:
        # Before the lock too, whose file must not be left in a folder that is not ours.
        _holds(folder, identity)
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(
            f"{folder}: another command is working in this folder; wait for it, or choose "
            "another --out."
        ) from None
    except OSError as error:
        raise InputError(
            f"{folder}: the folder cannot be used ({error.strerror}); choose another --out."
        ) from None
    try:
        if not _holds(folder, identity):
            heading = {"format": STUDY_FORMAT, "rapopt": version("rapopt"), "identity": identity}
            _write_json(folder / "study.json", heading)
        yield
    finally:
        lock.release()


def _holds(folder: Path, identity: Mapping[str, Any]) -> bool:
    """True if the folder holds this study, and False if it is free. Anything else is refused."""
    if not folder.exists():
        return False
    if not folder.is_dir():
        raise InputError(f"{folder}: this is a file; --out takes a folder.")
    if not (path := folder / "study.json").exists():
        for name in sorted(entry.name for entry in folder.iterdir()):
            if not name.startswith("."):
                raise InputError(
                    f"{folder}: this folder holds no study, and is not empty ({name} is there); "
                    "give --out a new or an empty one."
                )
        return False
    data = read_data(path)
    refuse_later_format(data.get("format"), STUDY_FORMAT, path)
    if not isinstance(theirs := data.get("identity"), dict):
        raise InputError(f"{path}: this is not a study of rapopt's; choose another --out.")
    for key in dict.fromkeys([*identity, "revisions"]):
        if theirs.get(key) != (ours := identity.get(key)):
            was, now = json.dumps(theirs.get(key)), json.dumps(ours)
            difference = _DIFFERENCES.get(key, f"it has {key} = {was[:200]}, not {now}")
            raise InputError(
                f"{folder}: this folder holds a different study ({difference}); {_WAY_OUT}"
            )
    return True


def _write_json(path: Path, data: object) -> None:
    write_atomically(path, json.dumps(data, indent=1, allow_nan=False).encode() + b"\n")
