"""Where a loaded `System` came from. It is kept beside the system, which holds only the model."""

import re
import shlex
import weakref
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from rap_problems import Subsystem, System
from rap_problems._core import joined
from rap_problems._description import Locator
from rap_problems._keys import STANDARD_RESOURCES, declared_keys

_COSTS = {name for name, key in declared_keys(Subsystem).items() if key.kind == "money"}
UNUSED = "unused"
# What a sheet says of its data, by a subsystem's position and that of any type or mode.
Remarks = Mapping[tuple[int, int | None], str]


def column_flag(header: str, key: str) -> str:
    """The flag that gives a column its key, as it can be pasted into a shell."""
    text = f"{header}={key}"
    # Double quotes serve in every shell, but leave these characters their powers.
    return "--column " + (shlex.quote(text) if re.search(r'["$`!\\“”„]', text) else f'"{text}"')


@dataclass(eq=False)
class Column:
    """What one column gives, and in which unit, or else why it is unused."""

    index: int
    # Mostly a subsystem's key. For one such as "uses", `resource` says of what. All the columns
    # that only fill a model's fields have the key "parameters", and one with no known header none.
    key: str = ""
    unit: str = ""
    resource: str | None = None
    is_optional: bool = False
    # Whether the header is the key as a problem file spells it, or the user has given the key.
    is_verbatim: bool = False
    # What else the header may mean, if it is ambiguous.
    other_meaning: str | None = None
    why_unused: str | None = None
    header: str = ""
    # What --column calls it: its header, or its letter where that would not do.
    handle: str = ""
    is_chosen: bool = False
    # What there is to say of a column that is used.
    remark: str | None = None

    def flag(self, key: str = UNUSED) -> str:
        return column_flag(self.handle, key)

    @property
    def unknown(self) -> str:
        """Why it is unused, if it has no key."""
        return f"No key is known by this header; {self.flag('KEY')} gives it one."

    @property
    def title(self) -> str:
        """Its key as a message names it, such as mttr or repairman_floor_space."""
        return self.key.removesuffix("uses") + self.resource if self.resource else self.key

    @property
    def amount_of(self) -> str | None:
        """The resource that its cells are amounts of, if any."""
        if self.key in _COSTS:
            return "cost"
        return self.key if self.key in STANDARD_RESOURCES else self.resource

    @property
    def limited(self) -> str | None:
        """The resource that a limit in this column is on."""
        return self.title if self.key in (*STANDARD_RESOURCES, "uses") else None


@dataclass(frozen=True)
class Quantities:
    """A register's column such as "Qty", which is no part of the problem."""

    column: str
    # A count for each type of each subsystem, or one for a subsystem without types.
    counts: tuple[tuple[int, ...], ...] = ()
    # Why it gives no design, if it does not.
    fault: str | None = None


@dataclass(frozen=True)
class UsedColumn:
    """A column that gives a `key`. `reading` says what it is taken as, with any assumed unit."""

    title: str
    key: str
    reading: str
    # For a column that a release passed over, the flag that does so too.
    undoing: str = ""


@dataclass(frozen=True)
class ColumnsNote:
    """The note on columns that a result may yet find to have no effect."""

    source: str
    columns: tuple[UsedColumn, ...]
    ending: str = ""

    def __str__(self) -> str:
        readings = [f"column {column.title} as {column.reading}" for column in self.columns]
        flags = " ".join(filter(None, (column.undoing for column in self.columns)))
        undoing = f" To read the sheet without, give {flags}." if flags else ""
        return f"{self.source}: the model takes {joined(readings)}.{self.ending}{undoing}"


class SettingRow(NamedTuple):
    """A row that gives a top-level key. `values` are its other cells, as they show."""

    number: int
    key: str
    values: list[str]


@dataclass(frozen=True)
class Outline:
    """Where the parts of a sheet are. Rows have their numbers, and columns count from 0."""

    header: int
    limits: int | None
    name_column: int | None
    settings: list[SettingRow]


@dataclass
class Findings:
    """What the reader has made of a sheet so far. It outlasts a refusal."""

    outline: Outline | None = None
    columns: list[Column] = field(default_factory=list)
    # A sentence for each row, setting or sheet that is not read, by its place.
    left_out: dict[str, str] = field(default_factory=dict)
    notes: list[str | ColumnsNote] = field(default_factory=list)
    # The numbers of the rows whose rates have been warned of.
    doubted: set[int] = field(default_factory=set)
    # The row of each group and event, by its key and its position.
    places: dict[tuple[str, int], str] = field(default_factory=dict)
    # Not so for a sheet in plain keys that states its format, as rapopt writes one.
    is_guessed: bool = True
    remarks: Remarks = field(default_factory=dict)


class Reading(NamedTuple):
    """A problem's data, and what only a sheet has besides."""

    data: dict[str, Any]
    # Says which row a subsystem came from.
    locate: Locator | None = None
    quantities: Quantities | None = None
    # By a subsystem's position, a key that it has only so that a search has a bound.
    stopgaps: Mapping[int, str] = {}


@dataclass(frozen=True)
class Provenance:
    """The files that were read, and what their reader has to tell in a result."""

    files: tuple[Path, ...] = ()
    # The warnings, and then the notes on columns that were used. Results show both as notes.
    warnings: tuple[str, ...] = ()
    # For each subsystem whose alternatives are a sheet's rows: each type's name, and its place.
    alternatives: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    quantities: Quantities | None = None
    # Stands for the files' bytes or the example's name, with the keys given in place of theirs.
    fingerprint: str | None = None
    is_overridden: bool = False
    # Those of the `warnings` that name such columns.
    columns_notes: tuple[ColumnsNote, ...] = ()
    stopgaps: Mapping[int, str] = field(default_factory=dict)
    # Reads the same bytes as a release did, given its number, such as "1.1".
    as_released: Callable[[str], System] | None = None
    # Why the file is refused today, if this is a release's reading of it.
    refusal: str | None = None
    # How many of the `warnings` are true ones, which come first.
    doubts: int = 0
    remarks: Remarks = field(default_factory=dict)

    def notes_without(self, keys: Collection[str]) -> Iterator[str]:
        """The `warnings` that are only notes, with no column of these keys named as used."""
        notes = {str(note): note for note in self.columns_notes}
        for warning in self.warnings[self.doubts :]:
            if (note := notes.get(warning)) is None:
                yield warning
            elif others := tuple(column for column in note.columns if column.key not in keys):
                yield str(replace(note, columns=others))

    def columns_of(self, keys: Collection[str]) -> list[str]:
        columns = (column for note in self.columns_notes for column in note.columns)
        return [f"column {column.title}" for column in columns if column.key in keys]


# By identity, since two files may hold equal systems.
_known: dict[int, Provenance] = {}


def remember(system: System, provenance: Provenance) -> None:
    _known[id(system)] = provenance
    weakref.finalize(system, _known.pop, id(system), None)


def provenance_of(system: System) -> Provenance:
    """An empty one for a system that was built in Python."""
    return _known.get(id(system), Provenance())
