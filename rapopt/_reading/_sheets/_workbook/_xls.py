"""Survey the sheets of an XLS file, a stream of BIFF records."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from .._grid import error_cell
from ._compound import with_workbook_stream, workbook_stream
from ._formats import BUILT_IN
from ._survey import PROTECTED, UNCALCULATED, Refusal, Survey

_BEGIN, _END, _SHEET, _PASSWORD, _MERGED = 0x809, 0x0A, 0x85, 0x2F, 0xE5
_FORMAT, _STYLE, _CODE_PAGE, _CALCULATED_BY = 0x41E, 0xE0, 0x42, 0x1C1
_FORMULA, _TRUTH_OR_ERROR, _RUN_OF_NUMBERS = 0x06, 0x205, 0xBD
# Each of these records starts with its row, its column and its style.
_CELLS = (_FORMULA, _TRUTH_OR_ERROR, _RUN_OF_NUMBERS, 0x203, 0x27E, 0xFD, 0x204)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_RESULT_IS_ERROR, _RESULT_IS_EMPTY = 2, 3
_EXCEL_97 = b"\x00\x06"
_CODE_PAGES = {10000: "mac_roman", 32768: "mac_roman"} | {
    page: f"cp{page}" for page in (874, 932, 936, 949, 950, *range(1250, 1259))
}


class _Record(NamedTuple):
    """One record in the stream of an XLS file."""

    kind: int
    data: bytes
    # Where the data starts in the stream.
    offset: int


def survey_xls(content: bytes) -> list[Survey]:
    stream = workbook_stream(content)
    heading = list(_records(stream, 0, len(stream)))
    kinds = {record.kind for record in heading}
    if _PASSWORD in kinds:
        raise Refusal(PROTECTED)
    starts = [struct.unpack_from("<I", data)[0] for kind, data, _ in heading if kind == _SHEET]
    ends = dict(zip(sorted(starts), [*sorted(starts)[1:], len(stream)], strict=True))
    if len(ends) < len(starts):
        raise ValueError("two sheets share their records")
    # Libraries that cannot calculate save "" for every formula, and name no calculating program.
    is_calculated = _CALCULATED_BY in kinds or any(
        record.kind == _FORMULA and _result(record) != _RESULT_IS_EMPTY
        for start in starts
        for record in _records(stream, start, ends[start])
    )
    codes = _format_codes(heading)
    return [_survey(_records(stream, at, ends[at]), codes, is_calculated) for at in starts]


def xls_without_formats(content: bytes) -> bytes:
    """A copy in which every style has the general number format."""
    stream = workbook_stream(content)
    plain = bytearray(stream)
    for record in _records(stream, 0, len(stream)):
        if record.kind == _STYLE:
            struct.pack_into("<H", plain, record.offset + 2, 0)
    return with_workbook_stream(content, bytes(plain))


def _records(stream: bytes, at: int, end: int) -> Iterator[_Record]:
    """The records of one sheet, without those of the charts inside it."""
    depth = 0
    while at < end:
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield _Record(kind, stream[at + 4 : at + 4 + size], at + 4)
        at += 4 + size


def _format_codes(heading: list[_Record]) -> dict[int, str]:
    """The number format of each style that has one, by the style's position."""
    codes, encoding = dict(BUILT_IN), "cp1252"
    for kind, data, _ in heading:
        if kind == _CODE_PAGE:
            encoding = _CODE_PAGES.get(_number_at(data, 0), encoding)
        elif kind == _FORMAT and heading[0].data.startswith(_EXCEL_97):
            width, wide = (2, "utf-16-le") if data[4] & 1 else (1, "latin-1")
            text = data[5 : 5 + width * _number_at(data, 2)]
            codes[_number_at(data, 0)] = text.decode(wide, "replace")
        elif kind == _FORMAT:
            codes[_number_at(data, 0)] = data[3:].decode(encoding, "replace")
    formats = [_number_at(data, 2) for kind, data, _ in heading if kind == _STYLE]
    return {style: codes[number] for style, number in enumerate(formats) if number in codes}


def _survey(records: Iterator[_Record], codes: dict[int, str], is_calculated: bool) -> Survey:
    survey = Survey()
    for record in records:
        kind, data, _ = record
        if kind == _MERGED:
            for top, bottom, left, right in struct.iter_unpack("<4H", data[2:]):
                survey.merges.append((top, left, bottom, right))
        elif kind in _CELLS:
            row, column = struct.unpack_from("<HH", data)
            survey.include(row, column)
            result = _result(record)
            if kind == _TRUTH_OR_ERROR and data[7]:
                survey.faults[row, column] = error_cell(_ERRORS.get(data[6], "#N/A"))
            elif result == _RESULT_IS_ERROR:
                survey.faults[row, column] = error_cell(_ERRORS.get(data[8], "#N/A"))
            elif result == _RESULT_IS_EMPTY and not is_calculated:
                survey.faults[row, column] = UNCALCULATED
            else:
                # Each number of a run takes six bytes, of which the first two are its style.
                offsets = range(4, len(data) - 2, 6) if kind == _RUN_OF_NUMBERS else [4]
                for at, offset in enumerate(offsets, column):
                    if code := codes.get(_number_at(data, offset)):
                        survey.formats[row, at] = code
    return survey


def _result(record: _Record) -> int | None:
    """The kind of a formula's result, unless that is a number."""
    is_marked = record.kind == _FORMULA and record.data[12:14] == b"\xff\xff"
    return record.data[6] if is_marked else None


def _number_at(data: bytes, offset: int) -> int:
    return int.from_bytes(data[offset : offset + 2], "little")
