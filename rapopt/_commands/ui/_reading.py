"""What `check` says of a draft, with each message tied to its cell and to its way out."""

import re
import shlex
from typing import Any

from ..._designs._as_it_stands import stands
from ..._reading._provenance import Column, ColumnsNote, Findings, provenance_of
from ..._reading._sheets import COLUMN_KEYS, column_letters
from ..._reading._sheets._units import KEYS
from ._draft import Draft, read
from ._form import form_of

_COLUMN_FLAG = re.compile(r"""--column ("[^"]*"|(?:'[^']*'|"'")+)""")
_AMBIGUOUS_NUMBER = re.compile(r"\d[.,]\d{3}\D*, which could")
_MOST_MESSAGES = 100


def column_keys() -> list[tuple[str, str]]:
    """Each key that a column can be given, with its label."""
    keys = {key: KEYS.get(key) for key in COLUMN_KEYS}
    labels = [
        (key, declared.label if declared else key.replace("_", " ").capitalize())
        for key, declared in keys.items()
        if not (declared and declared.kind == "amounts")
    ]
    return sorted(labels, key=lambda pair: pair[1].casefold())


def reading_of(draft: Draft) -> dict[str, Any]:
    if draft.is_empty:
        return {"header": None, "columns": [], "messages": [], "form": None, "stands": False}
    check, findings = reading = read(draft)
    indices = sorted(column.index for column in findings.columns)
    left_out = [text for text in check.left_out if text not in check.notes]
    texts = [("error", line) for line in (check.error or "").splitlines()]
    # The heads of the columns say as much.
    plain = {
        str(note) for note in findings.notes if isinstance(note, ColumnsNote) and not note.ending
    }
    texts += [("note", text) for text in (*check.notes, *left_out) if text not in plain]
    return {
        "header": findings.outline and findings.outline.header - 1,
        "columns": [
            {"column": index, **column._asdict()}
            for index, column in zip(indices, check.columns, strict=True)
        ],
        "messages": [
            _message(kind, text, draft, findings) for kind, text in texts[:_MOST_MESSAGES]
        ],
        "form": form_of(draft, reading),
        "stands": bool(check.system and stands(check.system, provenance_of(check.system))),
    }


def _message(kind: str, text: str, draft: Draft, findings: Findings) -> dict[str, Any]:
    """Its `row` and `column` count from 0, and are None where it names no such place."""
    row_and_name = rf"{re.escape(draft.file_name)}, row (\d+)(?: \(.*?\))?"
    place = re.match(rf"{row_and_name}, cell ([A-Z]+)\1:", text)
    place = place or re.match(rf"{row_and_name}: ([a-z_]*)", text)
    row = column = None
    if place:
        # A fault that is found after reading has no cell, but starts with its key.
        columns = {column_letters(at): at for at in range(draft.width)}
        columns |= {each.title: each.index for each in findings.columns if each.key}
        row, column = int(place[1]) - 1, columns.get(place[2])
    return {
        "kind": kind,
        "text": re.sub(rf"^{re.escape(draft.file_name)}[,:] ", "", text),
        "row": row,
        "column": column,
        "keys": _offered_keys(text, findings.columns),
        "offers_points": draft.separator != "," and bool(_AMBIGUOUS_NUMBER.search(text)),
        "offers_skipping": "--skip-incomplete" in text and not draft.skip_incomplete,
    }


def _offered_keys(text: str, columns: list[Column]) -> list[dict[str, Any]]:
    """What each --column in the text would do."""
    by_handle = {column.handle: column.index for column in columns}
    pairs = (shlex.split(flag)[0].rpartition("=") for flag in _COLUMN_FLAG.findall(text))
    return [
        {"column": by_handle[handle], "key": key}
        for handle, _, key in dict.fromkeys(pairs)
        if handle in by_handle
    ]
