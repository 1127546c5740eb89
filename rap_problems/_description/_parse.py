"""Turn the plain data of a file into a `System`, or into an error that names the place."""

from collections.abc import Callable, Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from .._core import InputError, shown
from .._keys._record import Place, PlacedError
from .._keys._values import FieldError
from ._system import System

_MOST_FAULTS = 5
_ENTRIES = {
    "event": "event",
    "events": "event",
    "group": "group",
    "groups": "group",
    "mode": "mode",
    "modes": "mode",
    "subsystem": "subsystem",
    "subsystems": "subsystem",
    "type": "type",
    "types": "type",
}
_EXPECTED = {
    "tuple_type": "a list",
    "dict_type": "a table of names and numbers",
    "mapping_type": "a table of names and numbers",
    "model_type": "a table of keys and values",
    "bool_type": "true or false",
}

# Given a subsystem's index, and perhaps a type's or mode's, says where it is: "plant.csv, row 4".
Locator = Callable[[int, int | None], str]
# The same for other entries, such as ("group", 0), with their names.
Places = Mapping[tuple[str, int], str]


def parse_system(
    data: object, source: str, locate: Locator | None = None, places: Places | None = None
) -> System:
    """Validate `data`, read from `source`. Without `locate`, subsystems are named by position."""
    try:
        return System.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False)
        lines = [
            _describe(fault, data, source, locate, places or {}) for fault in faults[:_MOST_FAULTS]
        ]
        if len(faults) > _MOST_FAULTS:
            lines.append(f"... and {len(faults) - _MOST_FAULTS:,} more.")
        raise InputError("\n".join(lines)) from None


def _describe(
    fault: ErrorDetails, data: object, source: str, locate: Locator | None, places: Places
) -> str:
    cause = fault.get("ctx", {}).get("error")
    place = fault["loc"] + (cause.place if isinstance(cause, PlacedError) else ())
    entries, keys = _split(place, data)
    where = source + "".join(f", {kind} {index + 1}{name}" for kind, index, name in entries)
    if locate and entries and entries[0][0] == "subsystem":
        type_index = entries[1][1] if len(entries) > 1 else None
        where = locate(entries[0][1], type_index) + entries[0][2]
    where = places.get(entries[0][:2], where) if entries else where
    key = ".".join(str(part) if isinstance(part, str) else f"#{part + 1}" for part in keys)
    if isinstance(cause, FieldError):
        return f"{where}: {key} {cause}"
    if cause is not None:
        section = f", [{key}]" if key in ("limits", "pool") else ""
        return f"{where}{section}: {cause}"
    expected = _EXPECTED.get(fault["type"])
    rule = f"it must be {expected}" if expected else fault["msg"]
    return f"{where}: {key or 'the content'} is {shown(fault['input'])}; {rule}."


def _split(place: Place, data: Any) -> tuple[list[tuple[str, int, str]], Place]:
    """The entries that `place` leads through, such as a subsystem, and the keys after them."""
    entries = []
    while len(place) > 1 and place[0] in _ENTRIES and isinstance(index := place[1], int):
        kind = _ENTRIES[str(place[0])]
        siblings = data.get(kind, data.get(kind + "s")) if isinstance(data, Mapping) else None
        data = siblings[index] if isinstance(siblings, list | tuple) else None
        name = data.get("name") if isinstance(data, Mapping) else None
        entries.append((kind, index, f" ({name})" if isinstance(name, str) and name else ""))
        place = place[2:]
    return entries, place
