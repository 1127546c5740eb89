"""The stream of records inside an XLS file, whose container is a compound file."""

import io
import struct
from typing import Any

from ._survey import PROTECTED, Refusal

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
_STREAM_NAMES = ("Workbook", "Book")
_SMALLEST_SECTOR = 512


def workbook_stream(content: bytes) -> bytes:
    container, name = _opened(io.BytesIO(content))
    return bytes(container.openstream(name).read())


def with_workbook_stream(content: bytes, stream: bytes) -> bytes:
    """A copy of the file, with another stream of the same length."""
    copy = io.BytesIO(content)
    container, name = _opened(copy)
    container.write_stream(name, stream)
    return copy.getvalue()


def _opened(file: io.BytesIO) -> tuple[Any, str]:
    """The container, and the name of its stream of records."""
    import olefile

    # olefile follows a chain of sectors as far as the file declares, even round a loop.
    content = file.getvalue()
    table_sectors, small_table_sectors = struct.unpack_from("<I16xI", content, 44)
    if max(table_sectors, small_table_sectors) * _SMALLEST_SECTOR > len(content):
        raise ValueError("a table of sectors is larger than the file")
    container = olefile.OleFileIO(file)
    name = next(filter(container.exists, _STREAM_NAMES), None)
    if name is None:
        raise Refusal(PROTECTED)
    if max(container.get_size(name), container.root.size) > len(content):
        raise ValueError("a stream is larger than the file")
    return container, name
