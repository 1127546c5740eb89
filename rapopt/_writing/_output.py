"""Check where output goes before the work starts, and put it there whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from rap_problems import InputError


def check_output_path(path: Path, suffixes: Collection[str]) -> None:
    """Refuse a path that could not be written, or whose suffix is not one of `suffixes`."""
    try:
        if cause := _obstacle(path, suffixes):
            raise InputError(f"{path}: {cause}")
        # Only trying tells: permission bits know nothing of read-only mounts or access lists.
        trial = _draft_beside(_target(path))
        trial.touch(exist_ok=False)
        trial.unlink()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def refuse_input(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse to write to one of the files that a result was made from, by any of its names."""
    for given in inputs:
        # A file that does not exist is not the same as any other.
        with suppress(OSError):
            if path.samefile(given):
                raise InputError(f"{path}: this file is an input; save to another name.")


def write_atomically(path: Path, content: bytes) -> None:
    """Write `content`, so that `path` holds either all of it or what it held before."""
    try:
        target = _target(path)
        draft = _draft_beside(target)
        try:
            with draft.open("xb") as file:
                # There may be no old file, and some file systems keep no permissions.
                with suppress(OSError):
                    shutil.copymode(target, draft)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def _obstacle(path: Path, suffixes: Collection[str]) -> str | None:
    if path.is_dir():
        return "this is a folder; name a file to write."
    if path.suffix.lower() not in suffixes:
        return f"the name must end in {' or '.join(suffixes)}."
    if not path.parent.is_dir():
        return f"there is no folder {path.parent}; make it first, or choose another."
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        return "the file is read-only, or not an ordinary file; choose another name."
    return None


def _target(path: Path) -> Path:
    """The file behind any links, which would themselves be replaced otherwise."""
    return Path(os.path.realpath(path))


def _draft_beside(target: Path) -> Path:
    return target.parent / f".rapopt-{uuid.uuid4().hex}.tmp"


def _unwritable(path: Path, error: Exception) -> InputError:
    cause = getattr(error, "strerror", None) or error
    return InputError(
        f"{path}: the file cannot be written ({cause}); "
        "close it if another program has it open, or choose another place."
    )
