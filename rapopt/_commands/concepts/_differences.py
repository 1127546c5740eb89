"""What tells concepts apart: in their problems, and in their designs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rap_problems._description import to_data

from ... import _words as words
from ..._designs._changes import option_in_words
from ._result import Concept

_LISTS = ("subsystem", "group", "event")
_ABSENT, _DEFAULT, _WIDEST = "none", "not given", 40


def differences(concepts: Sequence[Concept]) -> list[list[str]]:
    """Rows of a subject and its value in each concept, wherever those are not all the same."""
    problems = [to_data(concept.system) for concept in concepts]
    rows = list(_unlike("", [_without(data, *_LISTS, "name", "format") for data in problems]))
    designs = list(map(_design_of, concepts))
    for name in dict.fromkeys(name for design in designs for name in design):
        cells = [design.get(name, _ABSENT) if design else "" for design in designs]
        if len(set(cells) - {""}) > 1:
            rows.append([name, *cells])
    for key in _LISTS:
        by_name = [{entry["name"]: entry for entry in data.get(key, ())} for data in problems]
        for name in dict.fromkeys(name for entries in by_name for name in entries):
            entries = [entries.get(name) for entries in by_name]
            if key != "subsystem" and None in entries:
                rows.append([f"{name} ({key})", *("yes" if e else _ABSENT for e in entries)])
            rows += _unlike(f"{name}: ", entries)
    return rows


def _design_of(concept: Concept) -> dict[str, str]:
    if (rating := concept._rating) is None:
        return {}
    design = {
        rated.name: option_in_words(rated) + f", in {rated.copies} copies" * (rated.copies > 1)
        for rated in rating.subsystems
    }
    if pool := rating.design.pool:
        design["The pool"] = words.counted(pool, "repairman", "repairmen")
    return design


def _without(table: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key not in keys}


def _unlike(lead: str, tables: Sequence[Mapping[str, Any] | None]) -> Iterator[list[str]]:
    """A row for each key that differs among the tables that are there."""
    present = [table for table in tables if table is not None]
    for key in dict.fromkeys(key for table in present for key in table):
        if any(table.get(key) != present[0].get(key) for table in present):
            yield [lead + key, *("" if t is None else _text(t.get(key)) for t in tables)]


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        text = ", ".join(f"{key} {_text(entry)}" for key, entry in value.items())
    elif isinstance(value, list | tuple):
        text = ", ".join(map(_text, value))
    elif isinstance(value, float):
        text = words.amount(float(f"{value:.7g}"))
    else:
        text = _DEFAULT if value is None else str(value)
    return text if len(text) <= _WIDEST else f"{text[: _WIDEST - 3]}..."
