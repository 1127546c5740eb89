"""The finished runs of a study, each saved as one line of JSON the moment it ends."""

import codecs
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from rap_problems import InputError
from rap_problems._core import refuse_later_format
from rap_problems._description import choices_data

from ._record import Key, RunRecord

STUDY_FORMAT = 1


class Journal:
    """The records of a study's finished runs, and the file that keeps them.

    Without a path, the runs are kept in memory alone. `revisions` is as for `read_runs`.
    """

    def __init__(
        self, path: Path | None = None, revisions: Mapping[str, int] | None = None
    ) -> None:
        self._path = path
        self.records: dict[Key, RunRecord] = {}
        if path is None:
            return
        for record in read_runs(path, revisions):
            self.records[record.key] = record
        with _blamed(path):
            _end_last_line(path)

    def add(self, record: RunRecord) -> None:
        self.records[record.key] = record
        if self._path is None:
            return
        data = {"format": STUDY_FORMAT, **asdict(replace(record, front=()))}
        del data["front"]
        if record.front:
            data["front"] = record.front
        if record.design and record.design.choices:
            data["design"]["choices"] = list(map(choices_data, record.design.choices))
        line = json.dumps(data, allow_nan=False)
        try:
            with self._path.open("ab") as file:
                file.write(line.encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(
                f"{self._path}: a run cannot be saved ({error.strerror}). The earlier ones are "
                "kept: mend that, and run the same command again."
            ) from None


def read_runs(path: Path, revisions: Mapping[str, int] | None = None) -> list[RunRecord]:
    """The runs in a journal's file, if there is one, but for a last line that a kill has torn.

    A line that names no revision has the one that `revisions` gives its algorithm, or the first.
    """
    with _blamed(path):
        lines = path.read_bytes().splitlines() if path.exists() else []
    adapter, records = TypeAdapter(RunRecord), []
    for number, line in enumerate(lines, 1):
        if not (text := _text_of(line)):
            continue
        try:
            data = _parsed(text)
        except ValueError:
            if number == len(lines):
                break
            raise _damaged(path, number, "it is not JSON in UTF-8") from None
        version = data.get("format") if isinstance(data, dict) else None
        refuse_later_format(version, STUDY_FORMAT, f"{path}, line {number}")
        try:
            record = adapter.validate_json(text, strict=True)
        except ValidationError as error:
            fault = error.errors()[0]
            place = ".".join(map(str, fault["loc"])) or "the whole"
            raise _damaged(path, number, f"{place}: {fault['msg']}") from None
        if revisions and record.algorithm in revisions and "revision" not in data:
            record = replace(record, revision=revisions[record.algorithm])
        records.append(record)
    return records


def _end_last_line(path: Path) -> None:
    """Let the next run start a clean line: drop a torn one, and end a whole one."""
    content = path.read_bytes() if path.exists() else b""
    if not content:
        return
    last = content.splitlines(keepends=True)[-1]
    try:
        _parsed(_text_of(last) or b"{}")
    except ValueError:
        os.truncate(path, len(content) - len(last))
        return
    if not last.endswith(b"\n"):
        with path.open("ab") as file:
            file.write(b"\n")


def _text_of(line: bytes) -> bytes:
    return line.removeprefix(codecs.BOM_UTF8).strip()


def _parsed(text: bytes) -> Any:
    try:
        return json.loads(text.decode(), parse_constant=_refuse_constant)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


@contextmanager
def _blamed(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: the file cannot be used ({error.strerror}).") from None


def _refuse_constant(name: str) -> None:
    raise ValueError(name)


def _damaged(path: Path, number: int, cause: str) -> InputError:
    return InputError(
        f"{path}, line {number}: this run is damaged ({cause}); "
        "mend or take out that one line, and all the others are kept."
    )
