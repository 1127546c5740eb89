"""The folder that a study is kept in: show the study that it holds, go on with it, or begin it."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from rap_problems import InputError
from rap_problems._core import listed
from tuning._runs import STUDY_FORMAT, Journal, NoWorkers, Runner, UnfinishedError, open_workers

from .._systems import Progress, checked_progress
from .._writing import Cell, csv_bytes, refuse_input, write_atomically
from ._editions import first_revisions, stored_editions
from ._manifest import read_manifest, record, write_json
from ._request import Edition, Request, folder_name
from ._result import StudyResult

Out = str | os.PathLike[str]

Result = TypeVar("Result")
# Makes an edition's runs and its result, which it saves in the folder if there is one.
Work = Callable[[Runner, Edition, Path | None], Result]


@dataclass(frozen=True)
class SubfolderOf:
    """A folder inside `parent`, given as `out`. It is named for the study, so a call resumes."""

    parent: str

    def __fspath__(self) -> str:
        return self.parent


def begin_or_resume(
    request: Request,
    work: Work[Result],
    out: Out | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> Result:
    """The result of the first edition in the folder that is finished, or else of today's."""
    progress, today = checked_progress(progress), request.todays_edition
    folder = _folder_for(out, request)

    def carry_out(runner: Runner, edition: Edition, notes: Sequence[str] = ()) -> Result:
        all_notes = (*edition.notes, *notes, *request.problem_notes(edition))
        return work(runner, replace(edition, notes=all_notes), folder)

    if refusal := next((each.refusal for each in request.provenances if each.refusal), None):
        return _stored_result(request, carry_out, folder, refusal)

    with open_workers(jobs, scheduler) as workers:
        if folder is None:
            return carry_out(Runner(workers, Journal(), progress), today)
        with _claimed(folder):
            manifest = read_manifest(folder)
            stored = stored_editions(folder, manifest, request) if manifest else []
            journal = Journal(folder / "runs.jsonl", first_revisions(manifest, request))
            imports_are_new = manifest and manifest.imports is None and "imports" in today.identity
            notes = [_IMPORTS_UNKNOWN] if imports_are_new else []

            earlier = [edition for edition in stored if not edition.current]
            for edition in earlier:
                with suppress(UnfinishedError):
                    result = carry_out(Runner(NoWorkers(), journal), edition, notes)
                    record(folder, manifest, request, edition)
                    return result

            edition = next((edition for edition in stored if edition.current), today)
            record(folder, manifest, request, edition)
            notes += _afresh_notes(earlier)
            return carry_out(Runner(workers, journal, progress), edition, notes)


def _stored_result(
    request: Request,
    carry_out: Callable[[Runner, Edition, Sequence[str]], Result],
    folder: Path | None,
    refusal: str,
) -> Result:
    """A sheet that is refused today gets no new runs, but its finished study is still shown."""
    note = (
        "These are the stored runs of an earlier release. No more can be made, since a sheet that "
        f"it read is now refused: {refusal}"
    )
    with suppress(InputError, UnfinishedError):
        if folder and (manifest := read_manifest(folder)):
            editions = stored_editions(folder, manifest, request)
            with _claimed(folder):
                journal = Journal(folder / "runs.jsonl", first_revisions(manifest, request))
                return carry_out(Runner(NoWorkers(), journal), editions[0], [note])
    raise InputError(refusal)


_IMPORTS_UNKNOWN = (
    "The release that began this study did not record the files that its plug-ins import. If you "
    "have edited one since, give a new --out."
)


def _afresh_notes(earlier: Sequence[Edition]) -> list[str]:
    """What is run anew although the folder holds an earlier release's runs of it."""
    changed = dict.fromkeys(name for edition in earlier for name in edition.changed)
    read_otherwise = dict.fromkeys(label for edition in earlier for label in edition.read_otherwise)
    kept = "The earlier runs stay in runs.jsonl, and are not counted here."
    notes = []
    if changed:
        notes.append(
            f"An earlier release began this study. What has changed since was run afresh: "
            f"{listed(list(changed))}. {kept}"
        )
    if read_otherwise:
        notes.append(
            f"An earlier release began this study, and read {listed(list(read_otherwise))} "
            f"otherwise. The runs on today's reading were made afresh. {kept}"
        )
    return notes


def _folder_for(out: Out | None, request: Request) -> Path | None:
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
            manifest = read_manifest(folder)
            if manifest and folder.name == folder_name(manifest.identity):
                stored_editions(folder, manifest, request)
                found.append((manifest.rapopt, folder))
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
def _claimed(folder: Path) -> Iterator[None]:
    """Make the folder if need be, and keep other commands out of it meanwhile."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / ".lock", timeout=0)
    try:
        # Before the lock too, whose file must not be left in a folder that is not ours.
        read_manifest(folder)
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
