"""The bytes of a file, up to the size that is allowed, and its text in any usual encoding."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from rap_problems import InputError
from rap_problems._core import shown

from .._warning import warn

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 1_000_000
# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950", "cp850", "mac_roman"),
]
_SAMPLE = 4096
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1a]")


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder; name a file in it.")
        with path.open("rb") as file:
            # A pipe has no size, and asking for the most would set that much memory aside.
            content = file.read(min(path.stat().st_size or MAX_BYTES, MAX_BYTES) + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check its name and folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: the file cannot be read ({cause}).") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: the file is too large; the most is {MAX_MEGABYTES} MB.")
    if not content:
        raise InputError(f"{path}: the file is empty.")
    return content


class Files(dict[Path, bytes]):
    """The files of one problem, as they were read."""

    def read(self, path: Path) -> bytes:
        self[path] = read_bytes(path)
        return self[path]


def sheet_path(table: object, path: Path) -> Path:
    """The sheet that the key `table` of the file at `path` names."""
    if not isinstance(table, str) or Path(table).suffix.lower() not in SHEET_SUFFIXES:
        raise InputError(
            f"{path}: table is {shown(table)}; it must name a sheet beside this file "
            f"({', '.join(SHEET_SUFFIXES)})."
        )
    # A file written on Windows should find its sheet elsewhere too.
    return path.parent / table.replace("\\", "/")


def decode(content: bytes, source: str) -> str:
    """The text of a file, without its byte-order mark and with every line ending in a line feed."""
    encoding = _marked_encoding(content) or _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding := encoding or _damaged_encoding(content):
            line = content[: error.start].decode(encoding).count("\n") + 1
            raise InputError(
                f"{source}, line {line}: this is not valid {encoding.upper()} text; "
                "save the file again as UTF-8."
            ) from None
        text = _decode_legacy(content, source)
    # Old exporters end a file with Ctrl-Z, or pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\r\n", "\n")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROLS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{source}, line {line}: this is binary data, not text; save the file again as UTF-8."
        )
    if not text.strip():
        raise InputError(f"{source}: the file is empty.")
    return text


def _marked_encoding(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, told by where the zeros of the ASCII characters fall."""
    sample = content[:_SAMPLE]
    zeros = tuple(sample[offset::4].count(0) > len(sample) / 8 for offset in range(4))
    patterns: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return patterns.get(zeros)


def _damaged_encoding(content: bytes) -> str | None:
    """UTF-8 with a few stray bytes, all of whose accents a code page would garble."""
    text = content.decode("utf-8", errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return "utf-8" if text.count("\ufffd") * 2 < beyond_ascii else None


def _decode_legacy(content: bytes, source: str) -> str:
    encoding = _guess_code_page(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(
            f"{source}: this is not text in any usual encoding; save the file again as UTF-8."
        ) from None
    if not _CONTROLS.search(text.rstrip("\x1a\0")):
        first = next(place for place, letter in enumerate(text) if not letter.isascii())
        words = re.split(r'[\s,;"]', text[max(first - 20, 0) : first + 20])
        example = next((word for word in words if not word.isascii()), text[first])
        warn(
            f"{source}: the file is not UTF-8, so it was read as {encoding}, which gives "
            f"{example!r}. If that is wrong, save it again as UTF-8."
        )
    return text


def _guess_code_page(content: bytes) -> str:
    # A few accents among ASCII letters are too little for statistics, and nearly always Western.
    if not re.search(rb"[\x80-\xff]{3}", content):
        with suppress(UnicodeDecodeError):
            content.decode("cp1252")
            return "cp1252"
    from charset_normalizer import from_bytes

    # Digits and separators would drown the few words that tell code pages apart.
    words = re.findall(rb"[^\0-\x3f]+", content[:1_000_000])
    sample = b" ".join([word for word in words if not word.isascii()][:_SAMPLE])
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best and sample else "cp1252"
