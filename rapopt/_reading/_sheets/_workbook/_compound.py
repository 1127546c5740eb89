"""One stream of a compound file, the container of an XLS workbook (Microsoft's MS-CFB)."""

import struct
from collections.abc import Collection, Sequence

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
# Sector numbers from here up mark the end of a chain, or a free sector.
_NO_SECTOR = 0xFFFFFFFA
_ENTRY, _SMALL_SECTOR, _SMALL_STREAM = 128, 64, 4096


def stream_named(content: bytes, names: Collection[str]) -> bytes | None:
    size = {9: 512, 12: 4096}[content[30]]
    sectors = content[size:]
    table = _numbers(b"".join(_sector(sectors, size, at) for at in _table_sectors(content, size)))
    (first_entry,) = struct.unpack_from("<I", content, 48)
    directory = _chain(sectors, size, table, first_entry)
    for at in range(0, len(directory), _ENTRY):
        name = directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        if name not in names:
            continue
        start, length = struct.unpack_from("<II", directory, at + 116)
        if length >= _SMALL_STREAM:
            return _chain(sectors, size, table, start)[:length]
        # Small streams lie inside the root's stream, and have a table of their own.
        small = _chain(sectors, size, table, struct.unpack_from("<I", directory, 116)[0])
        small_table = _chain(sectors, size, table, struct.unpack_from("<I", content, 60)[0])
        return _chain(small, _SMALL_SECTOR, _numbers(small_table), start)[:length]
    return None


def _table_sectors(content: bytes, size: int) -> list[int]:
    """The header lists the first 109, which is enough for 7 MB; a chain lists the rest."""
    listed = list(_numbers(content[76:512]))
    (following,) = struct.unpack_from("<I", content, 68)
    while following < _NO_SECTOR:
        *more, following = _numbers(_sector(content, size, following + 1))
        listed += more
        if len(listed) > len(content) // size:
            raise ValueError("the list of sectors loops")
    return [at for at in listed if at < _NO_SECTOR]


def _chain(sectors: bytes, size: int, table: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at < _NO_SECTOR:
        if len(parts) > len(sectors) // size:
            raise ValueError("a chain of sectors loops")
        parts.append(_sector(sectors, size, at))
        at = table[at]
    return b"".join(parts)


def _sector(sectors: bytes, size: int, at: int) -> bytes:
    return sectors[at * size : (at + 1) * size]


def _numbers(content: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(content) // 4}I", content)
