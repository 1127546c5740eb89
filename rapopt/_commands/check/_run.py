"""`check`: how a problem is read."""

import os
from collections.abc import Mapping
from pathlib import Path

from rap_problems import InputError
from rap_problems._problem import problem_class

from ..._reading._file import Files
from ..._reading._load import read_problem, source_of
from ..._reading._overrides import Overrides, checked_overrides
from ..._reading._provenance import Column, Findings, provenance_of
from ..._reading._sheets import column_letters
from ..._systems import located
from ..._warning import warnings_given
from ._document import document_of
from ._result import Check, CheckedColumn


def check(
    problem: str | os.PathLike[str],
    *,
    limits: Mapping[str, float] | None = None,
    objective: str | None = None,
    target: float | None = None,
    crews: str | None = None,
    shutoff: str | None = None,
    measure: str | None = None,
    columns: Mapping[str, str] | None = None,
    skip_incomplete: bool = False,
) -> Check:
    """What `load` makes of each column, what it leaves out, and each doubt. It solves nothing.

    It gives no warning, and raises no error for a file that is refused: the result has both.
    """
    source = source_of(problem, "check")
    keys = {"objective": objective, "target": target, "crews": crews, "shutoff": shutoff}
    overrides = checked_overrides(
        limits, columns, measure=measure, skip_incomplete=skip_incomplete, **keys
    )
    return check_files(source, overrides, Files(), Findings())


def check_files(source: str, overrides: Overrides, files: Files, findings: Findings) -> Check:
    """As `check`. What `files` holds already is not read again, and `findings` is filled."""
    error, of_design = None, []
    with warnings_given(quietly=True) as warned:
        try:
            system = read_problem(source, overrides, files, findings, warned)
            with located(source):
                problem_class(system)(system)
        except InputError as refusal:
            if not files:
                raise
            system, error = None, str(refusal)
    if system and (quantities := provenance_of(system).quantities) and quantities.fault:
        of_design.append(f"{quantities.fault} Until then, the plant cannot be rated as it stands.")
    return Check(
        system=system,
        error=error,
        columns=tuple(map(_checked, sorted(findings.columns, key=lambda column: column.index))),
        left_out=tuple(findings.left_out.values()),
        notes=(*warned, *of_design, *map(str, findings.notes)),
        _source=Path(source).name.encode(errors="replace").decode(),
        _inputs=tuple(map(Path.absolute, files)),
        _document_of=document_of,
    )


def _checked(column: Column) -> CheckedColumn:
    letter = column_letters(column.index)
    if column.why_unused or not column.key:
        return CheckedColumn(letter, column.header, None, None, column.why_unused or column.unknown)
    return CheckedColumn(letter, column.header, column.title, column.unit or None, column.remark)
