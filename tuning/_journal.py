"""The finished runs of a study, each saved as one line of JSON the moment it ends."""

import codecs
import json
import os
from dataclasses import asdict
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from rap_problems import InputError
from rap_problems._inner import refuse_later_format

from ._record import Key, RunRecord

STUDY_FORMAT = 1


class Journal:
    """The records of a study's finished runs, and the file that keeps them.

    Without a path, the runs are kept in memory alone.
    """

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self.records: dict[Key, RunRecord] = {}
        try:
            if path is not None and path.exists():
                self._read(path)
        except OSError as error:
            raise InputError(f"{path}: the file cannot be used ({error.strerror}).") from None

    def add(self, record: RunRecord) -> None:
        self.records[record.key] = record
        if self._path is None:
            return
        line = json.dumps({"format": STUDY_FORMAT, **asdict(record)}, allow_nan=False)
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

    def _read(self, path: Path) -> None:
        content, adapter = path.read_bytes(), TypeAdapter(RunRecord)
        lines = content.splitlines(keepends=True)
        for number, line in enumerate(lines, 1):
            if not (text := line.removeprefix(codecs.BOM_UTF8).strip()):
                continue
            try:
                data = json.loads(text.decode(), parse_constant=_refuse_constant)
            except (ValueError, RecursionError):
                if number == len(lines):
                    # A kill tore this line. It goes, so that the next run starts a clean one.
                    os.truncate(path, len(content) - len(line))
                    return
                raise _damaged(path, number, "it is not JSON in UTF-8") from None
            version = data.get("format") if isinstance(data, dict) else None
            refuse_later_format(version, STUDY_FORMAT, f"{path}, line {number}")
            try:
                record = adapter.validate_json(text, strict=True)
            except ValidationError as error:
                fault = error.errors()[0]
                place = ".".join(map(str, fault["loc"])) or "the whole"
                raise _damaged(path, number, f"{place}: {fault['msg']}") from None
            self.records[record.key] = record
        if content and not content.endswith(b"\n"):
            with path.open("ab") as file:
                file.write(b"\n")


def _refuse_constant(name: str) -> None:
    raise ValueError(name)


def _damaged(path: Path, number: int, cause: str) -> InputError:
    return InputError(
        f"{path}, line {number}: this run is damaged ({cause}); "
        "delete the line, and the run is made again."
    )
