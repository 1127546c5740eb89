"""Where a loaded `System` came from. It is kept beside the system, which holds only the model."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from rap_problems import System


@dataclass(frozen=True)
class Quantities:
    """A register's column such as "Qty", which is no part of the problem."""

    column: str
    # A count for each type of each subsystem, or one for a subsystem without types.
    counts: tuple[tuple[int, ...], ...] = ()
    # Why it gives no design, if it does not.
    fault: str | None = None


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


# By identity, since two files may hold equal systems.
_known: dict[int, Provenance] = {}


def remember(system: System, provenance: Provenance) -> None:
    _known[id(system)] = provenance
    weakref.finalize(system, _known.pop, id(system), None)


def provenance_of(system: System) -> Provenance:
    """An empty one for a system that was built in Python."""
    return _known.get(id(system), Provenance())
