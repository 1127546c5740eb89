"""Carry out a study: show the one that is stored, go on with it, or begin it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from rap_problems._core import listed
from tuning._runs import Journal, NoWorkers, Runner, UnfinishedError, open_workers

from .._systems import Progress, checked_progress
from ._editions import first_revisions, stored_editions
from ._folder import Out, claimed, folder_for
from ._manifest import read_heading, record
from ._request import Edition, Request

Result = TypeVar("Result")
# Makes an edition's runs and its result, which it saves in the folder if there is one.
Work = Callable[[Runner, Edition, Path | None], Result]


def conduct(
    request: Request,
    work: Work[Result],
    out: Out | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> Result:
    """The result of the first edition in the folder that is finished, or else of today's."""
    progress, today = checked_progress(progress), request.todays_edition
    folder = folder_for(out, request)

    def carry_out(runner: Runner, edition: Edition, notes: Sequence[str] = ()) -> Result:
        all_notes = (*edition.notes, *notes, *request.problem_notes(edition))
        return work(runner, replace(edition, notes=all_notes), folder)

    with open_workers(jobs, scheduler) as workers:
        if folder is None:
            return carry_out(Runner(workers, Journal(), progress), today)
        with claimed(folder):
            heading = read_heading(folder)
            stored = stored_editions(folder, heading, request) if heading else []
            journal = Journal(folder / "runs.jsonl", first_revisions(heading, request))
            imports_are_new = heading and heading.imports is None and "imports" in today.identity
            notes = [_IMPORTS_UNKNOWN] if imports_are_new else []

            earlier = [edition for edition in stored if not edition.current]
            for edition in earlier:
                with suppress(UnfinishedError):
                    result = carry_out(Runner(NoWorkers(), journal), edition, notes)
                    record(folder, heading, request, edition)
                    return result

            edition = next((edition for edition in stored if edition.current), today)
            record(folder, heading, request, edition)
            notes += _afresh_notes(earlier)
            return carry_out(Runner(workers, journal, progress), edition, notes)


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
