"""The bytes of a file, up to the size that is allowed."""

from pathlib import Path

from rap_problems import InputError
from rap_problems._core import shown

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 1_000_000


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
