"""The one way in which an optional column is tried, and then used or left unused.

The firm columns are read first. Optional ones then add their keys within `PlainSheet.trying`,
where anything that is unclear or does not fit raises `Unusable`, and costs only a warning.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pydantic import ValidationError

from rap_problems import System
from rap_problems._core import joined
from rap_problems._keys import FieldError

from .._overrides import used_resources
from .._provenance import Column
from ._body import Body
from ._grid import Row, Value
from ._meanings import leave_unused
from ._subsystems import SubsystemEntry
from ._values import ValueReader, says_nothing

Figure = TypeVar("Figure")


class Unusable(Exception):
    """Why a column stays unused: the place, the cause and the way out."""


@dataclass(frozen=True)
class PlainSheet:
    """A sheet whose firm columns are read. The optional ones add to its entries."""

    body: Body
    columns: list[Column]
    entries: list[SubsystemEntry]
    reader: ValueReader
    # The problem's time_unit, mixing and model, which decide what fits a subsystem.
    rules: Mapping[str, Any]
    # The resources that are limited or minimised, in lower case.
    bounding: Collection[str]
    states_time_unit: bool
    # Not so where a release's reading is wanted, to open its study.
    is_read_as_today: bool = True
    # By an entry's position, a key that it has only so that a search has a bound.
    stopgaps: dict[int, str] = field(default_factory=dict)

    @property
    def rows(self) -> list[Row]:
        """Those that give a subsystem or a type."""
        return [row for entry in self.entries for row in entry.rows]

    def columns_of(self, *keys: str) -> list[Column]:
        """Those that give any of the keys, unless they are known to be unused."""
        return [column for column in self.columns if column.key in keys and not column.why_unused]

    def filled(self, columns: list[Column], rows: Sequence[Row]) -> list[Column]:
        """Those of the columns that say anything in these rows. The others need no warning."""
        for column in columns:
            if all(says_nothing(row.cells.get(column.index)) for row in rows):
                column.why_unused = f"{self.body.place(column.index)}: the column is empty."
        return [column for column in columns if not column.why_unused]

    def read(
        self, column: Column, entry: SubsystemEntry, row: Row, read: Callable[[Value], Figure]
    ) -> Figure | None:
        """What `read` makes of a cell, or None if the cell says nothing."""
        cell = row.cells.get(column.index)
        if cell is None or says_nothing(cell):
            return None
        try:
            return read(cell)
        except FieldError as error:
            place = self.body.grid.place(row, column.index, entry.name)
            what = "the quantity" if column.key == "quantity" else column.title
            raise Unusable(f"{place}: {what} {error}") from None

    @contextmanager
    def trying(self, columns: list[Column], outcome: str = "") -> Iterator[None]:
        """Leave the columns unused if the block raises `Unusable`. `outcome` ends the warning."""
        try:
            yield
        except Unusable as fault:
            titles = joined([self.body.title(column.index) for column in columns])
            subject = f"column {titles} is" if len(columns) == 1 else f"columns {titles} are"
            leave_unused(columns, f"{fault} Until then, {subject} not used{outcome}.")

    def leave(self, column: Column, why: str) -> None:
        """Leave a column unused. `why` reads on from "is not used"."""
        title = self.body.title(column.index)
        leave_unused([column], f"{self.body.grid.source}: column {title} is not used{why}")

    def note(self, columns: list[Column], reading: str) -> None:
        titles = joined([f"column {self.body.title(column.index)}" for column in columns])
        self.body.grid.note(f"the model takes {titles} as {reading}.")

    def note_new(self, columns: list[Column], reading: str) -> None:
        """The same for columns that the releases passed over, with the flags that do so too."""
        is_guessed = self.body.grid.findings.is_guessed
        flags = " ".join(column.flag() for column in columns if is_guessed and not column.is_chosen)
        self.note(columns, reading + (f". To read the sheet without, give {flags}" * bool(flags)))

    def place(self, entry: SubsystemEntry) -> str:
        return self.body.grid.place(entry.row, name=entry.name)

    def check_fit(self, additions: Sequence[tuple[SubsystemEntry, Mapping[str, Any]]]) -> None:
        """Raise `Unusable` for the first subsystem that would be refused with its further keys."""
        # One check of them all is the quickest way to learn that all is well.
        if not additions or not self._fault([{**entry.data, **keys} for entry, keys in additions]):
            return
        for entry, keys in additions:
            # A fault that the row has anyway is reported when the whole problem is checked.
            if (cause := self._fault([{**entry.data, **keys}])) and not self._fault([entry.data]):
                raise Unusable(f"{self.place(entry)}: {cause}")

    def _fault(self, subsystems: list[dict[str, Any]]) -> str | None:
        has_resources = any(column.resource for column in self.columns)
        limits = dict.fromkeys(used_resources(subsystems) if has_resources else (), math.inf)
        return fault_in({**self.rules, "limits": limits, "subsystem": subsystems})


def fault_in(problem: Mapping[str, Any]) -> str | None:
    """Why a problem would be refused, if it would."""
    try:
        System.model_validate(problem)
    except ValidationError as error:
        fault = error.errors()[0]
        return str(fault.get("ctx", {}).get("error", fault["msg"]))
    return None
