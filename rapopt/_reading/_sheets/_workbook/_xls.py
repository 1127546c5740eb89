"""Survey the sheets of an XLS file, a stream of BIFF records."""

import struct
from collections.abc import Iterator

from .._grid import error_cell
from ._compound import stream_named
from ._survey import PROTECTED, UNCALCULATED, Refusal, Survey

_BEGIN, _END, _SHEET, _PASSWORD, _MERGED = 0x809, 0x0A, 0x85, 0x2F, 0xE5
_FORMULA, _TRUTH_OR_ERROR = 0x06, 0x205
# Numbers, runs of numbers, and text. Each of these records starts with its row and column.
_CELLS = (_FORMULA, _TRUTH_OR_ERROR, 0x203, 0x27E, 0xBD, 0xFD, 0x204)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_RESULT_IS_ERROR, _RESULT_IS_EMPTY = 2, 3


def survey_xls(content: bytes) -> list[Survey]:
    stream = stream_named(content, ("Workbook", "Book"))
    if stream is None:
        raise Refusal(PROTECTED)
    starts = []
    for kind, record in _records(stream, 0, len(stream)):
        if kind == _PASSWORD:
            raise Refusal(PROTECTED)
        if kind == _SHEET:
            starts.append(struct.unpack_from("<I", record)[0])
    ends = dict(zip(sorted(starts), [*sorted(starts)[1:], len(stream)], strict=True))
    if len(ends) < len(starts):
        raise ValueError("two sheets share their records")
    return [_survey(_records(stream, start, ends[start])) for start in starts]


def _records(stream: bytes, at: int, end: int) -> Iterator[tuple[int, bytes]]:
    """The records of one sheet, without those of the charts inside it."""
    depth = 0
    while at < end:
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _survey(records: Iterator[tuple[int, bytes]]) -> Survey:
    survey = Survey()
    for kind, record in records:
        if kind == _MERGED:
            for top, bottom, left, right in struct.iter_unpack("<4H", record[2:]):
                survey.merges.append((top, left, bottom, right))
        elif kind in _CELLS:
            row, column = struct.unpack_from("<HH", record)
            survey.include(row, column)
            # A formula's result is a number unless it ends in these two bytes.
            result = record[6] if kind == _FORMULA and record[12:14] == b"\xff\xff" else None
            if kind == _TRUTH_OR_ERROR and record[7]:
                survey.faults[row, column] = error_cell(_ERRORS.get(record[6], "#N/A"))
            elif result == _RESULT_IS_ERROR:
                survey.faults[row, column] = error_cell(_ERRORS.get(record[8], "#N/A"))
            elif result == _RESULT_IS_EMPTY:
                survey.faults[row, column] = UNCALCULATED
    return survey
