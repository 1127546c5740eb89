"""TOML and JSON files as plain data."""

import json
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from rap_problems import InputError
from rap_problems._keys import first_repeat

from ._file import decode, read_bytes

_MAX_DEPTH = 32
_TOML_PLACE = re.compile(r"(.*) \(at (line \d+, column \d+|end of document)\)", re.DOTALL)
# The TOML parser needs memory in the square of a dotted key's length, so those are caught first.
_LONG_DOTTED_KEY = re.compile(
    rf"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){{{_MAX_DEPTH}}}""",
    re.MULTILINE,
)


class _SyntaxFault(Exception):
    """A file that cannot be parsed. Its text reads on from the file's name."""


def read_data(path: Path) -> dict[str, Any]:
    """The keys and values of a TOML or JSON file."""
    return data_in(read_bytes(path), path)


def data_in(content: bytes, path: Path) -> dict[str, Any]:
    parse = PARSERS.get(path.suffix.lower())
    if parse is None:
        raise InputError(f"{path}: this kind of file cannot be read here; use .toml or .json.")
    text = decode(content, str(path))
    try:
        data = parse(text)
        _check_depth(data)
    except _SyntaxFault as fault:
        raise InputError(f"{path}{fault}") from None
    except RecursionError:
        raise InputError(
            f"{path}: the content is nested too deeply; the most is {_MAX_DEPTH} levels."
        ) from None
    except ValueError:
        raise InputError(f"{path}: a number has thousands of digits; shorten it.") from None
    if not isinstance(data, dict):
        raise InputError(f"{path}: the content must be one object of keys and values, in {{ }}.")
    return data


def _parse_toml(text: str) -> object:
    if _LONG_DOTTED_KEY.search(text):
        raise RecursionError
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        found = _TOML_PLACE.fullmatch(str(error))
        cause, place = found.groups() if found else (str(error), "end of document")
        lines = text.rstrip().split("\n")
        if place == "end of document":
            place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
        line = lines[min(int(re.findall(r"\d+", place)[0]), len(lines)) - 1].strip(" \t")
        raise _SyntaxFault(
            f", {place}: this is not valid TOML ({cause[:200]}): {line[:80]!r}.{_toml_hint(line)}"
        ) from None


def _toml_hint(line: str) -> str:
    if "\u00a0" in line:
        return " Type the line again: it has a no-break space."
    if re.search("[“”‘’„]", line):
        return ' Use straight quotes (").'
    if re.search(r"=\s*[\d.]+,\d", line):
        return " Write numbers with a decimal point and no commas."
    if re.search(r"=\s*[^\W\d]", line):
        return " Put text in quotes, and write true and false in lower case."
    return ""


def _parse_json(text: str) -> object:
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
        # JSON can spell half of a surrogate pair, which no message or output could then show.
        json.dumps(data, ensure_ascii=False).encode()
    except UnicodeEncodeError as error:
        half = ascii(error.object[error.start])
        raise _SyntaxFault(f": {half} is half of a character; remove it.") from None
    except json.JSONDecodeError as error:
        raise _SyntaxFault(
            f", line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg.removesuffix(' at')})."
        ) from None
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """One JSON object. Left alone, the parser would keep the last of two equal keys."""
    table = dict(pairs)
    if len(table) < len(pairs):
        key = pairs[first_repeat(key for key, _ in pairs) or 0][0]
        name = table.get("name")
        whose = f" in {name[:80]!r}" if isinstance(name, str) else ""
        raise _SyntaxFault(f": the key {key[:80]!r} is repeated{whose}; keep one.")
    return table


def _check_depth(data: object) -> None:
    """Refuse what the parser could just follow, but the code that shows a value could not."""
    level = [data]
    for _ in range(_MAX_DEPTH + 1):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
        ]
    if level:
        raise RecursionError


PARSERS: dict[str, Callable[[str], object]] = {".toml": _parse_toml, ".json": _parse_json}
