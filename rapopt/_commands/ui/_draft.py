"""The sheet that is being edited. It is read as the CSV file that holds the same cells."""

import csv
import hashlib
import io
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, model_validator

from rap_problems import InputError

from ..._reading import provenance_of, with_apostrophe
from ..._reading._file import MAX_BYTES, MAX_MEGABYTES, Files
from ..._reading._overrides import checked_overrides
from ..._reading._provenance import Findings
from ..._reading._sheets import column_letters
from ..._rendering._printable import printable
from ..._systems import LoadedProblem
from ..check._result import Check
from ..check._run import check_files

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 20_000, 500, 1_000_000
_LONGEST_NAME = 80


def as_name(text: str) -> str:
    """The text as a file's name, which leads to no other folder."""
    plain = printable(text.encode(errors="replace").decode())
    return (
        plain.replace("/", "\N{DIVISION SLASH}").replace("\\", " ").strip(" .")[:_LONGEST_NAME]
        or "sheet"
    )


def check_size(height: int, width: int) -> None:
    if height > MOST_ROWS or width > MOST_COLUMNS or height * width > MOST_CELLS:
        raise InputError(
            f"the sheet has {height:,} rows and {width:,} columns. The workbench takes up to "
            f"{MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {MOST_CELLS:,} cells."
        )


class Draft(BaseModel):
    """Cells of text, and what the user has said about reading them."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    name: Annotated[str, AfterValidator(as_name)] = "sheet"
    rows: tuple[tuple[str, ...], ...] = ()
    # For each column, the key that overrules the reader's guess, or nothing.
    keys: tuple[str, ...] = ()
    # It decides whether 1,200 is a thousand and two hundred, or is refused as ambiguous.
    separator: Literal["\t", ","] = "\t"
    skip_incomplete: bool = False

    @model_validator(mode="after")
    def _is_small_enough(self) -> Self:
        check_size(len(self.rows), self.width)
        return self

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @property
    def is_empty(self) -> bool:
        return not any(cell.strip() for row in self.rows for cell in row)

    @property
    def file_name(self) -> str:
        return f"{self.name}.csv"

    def fingerprint(self) -> str:
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()[:16]

    def text(self) -> str:
        lines, width = io.StringIO(), self.width
        csv.writer(lines, delimiter=self.separator).writerows(
            [*map(with_apostrophe, row), *[""] * (width - len(row))] for row in self.rows
        )
        return lines.getvalue()

    def columns(self) -> dict[str, str]:
        """The keys as `load` takes them. A column that is empty has none."""
        return {
            f"{column_letters(at)}:{column_letters(at)}": key
            for at, key in enumerate(self.keys)
            if key.strip() and any(row[at].strip() for row in self.rows if at < len(row))
        }


class ReadDraft(NamedTuple):
    check: Check
    findings: Findings


@lru_cache(maxsize=2)
def read(draft: Draft) -> ReadDraft:
    content = f"sep={draft.separator}\n{draft.text()}".encode()
    if len(content) > MAX_BYTES:
        raise InputError(f"the sheet is too large; the most is {MAX_MEGABYTES} MB.")
    overrides = checked_overrides(columns=draft.columns(), skip_incomplete=draft.skip_incomplete)
    files, findings = Files({Path(draft.file_name): content}), Findings()
    return ReadDraft(check_files(draft.file_name, overrides, files, findings), findings)


def problem_in(draft: Draft) -> LoadedProblem:
    """The problem as a command has it, which goes by its file's name if it has none."""
    if draft.is_empty:
        raise InputError("the sheet is empty.")
    check = read(draft).check
    if check.system is None:
        raise InputError(check.error)
    titled = check.system.model_copy(update={"name": check.system.name or draft.name})
    return LoadedProblem(draft.file_name, titled, provenance_of(check.system))
