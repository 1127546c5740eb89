"""The `[space]` table of a config file, as factors."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, cast

from algorithms._core import Keyword, Value
from algorithms._running import Method
from rap_problems import InputError
from rap_problems._core import shown, unknown

from ._space import Factor, Range

_RANGE_KEYS = ("low", "high", "log")


def read_space(method: Method, table: Mapping[str, Any]) -> list[Factor]:
    factors: list[Factor] = []
    seen: set[str] = set()
    for key, entry in table.items():
        names = tuple(name.strip() for name in str(key).split("="))
        try:
            for name in names:
                if name not in method.keywords:
                    raise InputError(unknown("parameter", name, method.keywords))
                if name in seen:
                    raise InputError(f"{name} is given twice; keep one.")
                seen.add(name)
            factors.append(Factor(names, _values([method.keywords[n] for n in names], entry)))
        except InputError as error:
            raise InputError(f"[space] {key}: {error}") from None
    return factors


def space_table(factors: Sequence[Factor]) -> dict[str, Any]:
    """The table that `read_space` would make these factors of."""
    return {
        factor.name: {key: asdict(factor.values)[key] for key in _RANGE_KEYS}
        if isinstance(factor.values, Range)
        else list(factor.values)
        for factor in factors
    }


def check_storable(name: str, value: object) -> None:
    """A keyword of no declared type takes anything, but a study has to save what it ran."""
    try:
        json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} is {shown(value)}; a study takes only finite numbers, text, true and false."
        ) from None


def _values(keywords: list[Keyword], entry: object) -> Range | tuple[Value, ...]:
    if isinstance(entry, Mapping):
        return _range(keywords, entry)
    if not isinstance(entry, list | tuple | range) or not entry:
        raise InputError(
            f"this is {shown(entry)}; write a list of levels, such as [1, 2, 4], or a range, such "
            "as { low = 1, high = 4 }. A fixed value goes under [parameters]."
        )
    levels = tuple(_checked(keywords, level) for level in entry)
    for place, level in enumerate(levels):
        if level in levels[:place]:
            raise InputError(f"the level {shown(level)} is repeated; keep one.")
    return levels


def _checked(keywords: list[Keyword], value: object) -> Value:
    if isinstance(value, list | tuple | Mapping):
        raise InputError(f"{shown(value)} must be a single value.")
    checked = [keyword.checked(value) for keyword in keywords][0]  # noqa: RUF015
    check_storable(keywords[0].name, checked)
    return checked


def _range(keywords: list[Keyword], entry: Mapping[str, object]) -> Range:
    for key in entry:
        if key not in _RANGE_KEYS:
            raise InputError(unknown("key", str(key), _RANGE_KEYS))
    for key in ("low", "high"):
        if key not in entry:
            raise InputError(f"{key} is missing; a range needs low and high.")
    ends = [_checked(keywords, entry[key]) for key in ("low", "high")]
    if any(keyword.choices for keyword in keywords) or {*map(type, ends)} - {int, float}:
        raise InputError("a range is for numbers; write a list of levels instead.")
    low, high = cast(list[float], ends)
    if not isinstance(log := entry.get("log", False), bool):
        raise InputError(f"log is {shown(log)}; it must be true or false.")
    if low >= high:
        raise InputError(f"low is {shown(low)}; it must be below high, which is {shown(high)}.")
    if log and low <= 0:
        raise InputError(f"low is {shown(low)}; with log = true it must be above 0.")
    whole = any(keyword.kind is int for keyword in keywords) or {*map(type, ends)} == {int}
    number_type = int if whole else float
    return Range(number_type(low), number_type(high), log, whole)
