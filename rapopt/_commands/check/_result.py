"""The result of `check`, with its JSON."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from rap_problems import InputError, System
from rap_problems._description import to_data

from ..._rating import RESULT_FORMAT
from ..._reading._provenance import provenance_of
from ..._results import Reportable
from ..._writing import refuse_input, without_infinities, write_problem


class CheckedColumn(NamedTuple):
    """What a column was taken for. One that is unused has no `key`, and `reason` says why."""

    letter: str
    header: str
    key: str | None
    unit: str | None
    reason: str | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Check(Reportable):
    """How a problem was read. If it is refused, `system` is None and `error` says why."""

    system: System | None
    error: str | None
    columns: tuple[CheckedColumn, ...]
    left_out: tuple[str, ...]
    notes: tuple[str, ...]
    _source: str = field(compare=False)

    def __repr__(self) -> str:
        return f"Check(error={self.error!r}, columns={self.columns!r})"

    def to_dict(self) -> dict[str, Any]:
        tables = without_infinities(to_data(self.system)) if self.system else {}
        return {
            "format": RESULT_FORMAT,
            "problem": (self.system and self.system.name) or self._source,
            "error": self.error,
            "subsystems": [each.name for each in self.system.subsystems] if self.system else [],
            "groups": tables.get("group", []),
            "events": tables.get("event", []),
            "units": dict(self.system.units) if self.system else {},
            "columns": [column._asdict() for column in self.columns],
            "left_out": list(self.left_out),
            "notes": list(self.notes),
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the problem in plain keys, as TOML, JSON, CSV or XLSX, by the suffix of `path`."""
        if self.system is None:
            raise InputError(f"there is no problem to write: {self.error}")
        refuse_input(Path(path), self._inputs)
        write_problem(self.system, provenance_of(self.system).quantities, Path(path))
