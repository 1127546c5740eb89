"""The folder that a study is kept in and resumed from."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from rap_problems import InputError
from tuning._runs import STUDY_FORMAT

from .._writing import Cell, csv_bytes, refuse_input, write_atomically
from ._editions import stored_editions
from ._manifest import read_heading, write_json
from ._request import Request, folder_name
from ._result import StudyResult

Out = str | os.PathLike[str]


@dataclass(frozen=True)
class SubfolderOf:
    """A folder inside `parent`, given as `out`. It is named for the study, so a call resumes."""

    parent: str

    def __fspath__(self) -> str:
        return self.parent


def folder_for(out: Out | None, request: Request) -> Path | None:
    """The folder that `out` stands for, if any."""
    if not isinstance(out, str | os.PathLike | None) or out == "":
        raise InputError("out must be the path of a folder.")
    if not isinstance(out, SubfolderOf):
        return None if out is None else Path(out)
    identity = request.todays_edition.identity
    todays = Path(out) / folder_name(identity)
    if todays.exists():
        return todays
    # An earlier release gave the same study another identity, and so another folder.
    found = []
    for folder in Path(out).glob(f"{identity['command']}-*"):
        with suppress(InputError, OSError):
            heading = read_heading(folder)
            if heading and folder.name == folder_name(heading.identity):
                stored_editions(folder, heading, request)
                found.append((heading.rapopt, folder))
    return max(found, default=("", todays))[1]


def save(folder: Path, result: StudyResult, files: Mapping[str, bytes] = {}) -> None:
    """Write the result as `result.json` and `report.html`, its tables as CSV, and `files`."""
    tables = result._tables()
    for name in ("result.json", *files, *(f"{name}.csv" for name in tables)):
        refuse_input(folder / name, result._inputs)
    for name, rows in tables.items():
        if rows:
            cells: list[list[Cell]] = [[*rows[0], "format"]]
            cells += ([*row.values(), STUDY_FORMAT] for row in rows)
            write_atomically(folder / f"{name}.csv", csv_bytes(cells))
    for name, content in files.items():
        write_atomically(folder / name, content)
    write_json(folder / "result.json", result.to_dict())
    result.report(folder / "report.html")


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make the folder if need be, and keep other commands out of it meanwhile."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / ".lock", timeout=0)
    try:
        # Before the lock too, whose file must not be left in a folder that is not ours.
        read_heading(folder)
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
        yield
    finally:
        lock.release()
