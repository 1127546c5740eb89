"""Find the revisions of its algorithms that a stored study was made with."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from algorithms._inner import FIRST_REVISION, Method
from rap_problems import InputError

from .._reading import read_data
from ._folder import Out, SubfolderOf, folder_of

Methods = dict[str, Method]


def as_stored(
    out: Out | None, methods: Methods, identify: Callable[[Methods], Mapping[str, Any]]
) -> Methods:
    """The methods at the revisions of the study that `out` holds, or as they are if it has none.

    `identify` gives the study's identity with some such methods.
    """
    if not isinstance(out, SubfolderOf):
        folder = folder_of(out, {})
        return (folder and _at_revisions_in(folder, methods, identify)) or methods
    identity = identify(methods)
    if not Path(folder_of(out, identity) or "").exists():
        # An earlier revision gave the same study another identity, and so another folder.
        for folder in sorted(Path(out).glob(f"{identity['command']}-*")):
            earlier = _at_revisions_in(folder, methods, identify)
            if earlier and folder == folder_of(out, identify(earlier)):
                return earlier
    return methods


def revision_notes(methods: Iterable[Method]) -> list[str]:
    """A note for each algorithm whose stored runs today's would not repeat."""
    return [
        f"These runs of {name} were made by an earlier release, and it has changed since."
        for name in dict.fromkeys(method.name for method in methods if method.earlier_revision)
    ]


def _at_revisions_in(
    folder: Path, methods: Methods, identify: Callable[[Methods], Mapping[str, Any]]
) -> Methods | None:
    """None if the folder has no study that these methods can be of. Opening it then says why."""
    with suppress(InputError, OSError):
        identity = read_data(folder / "study.json").get("identity")
        revisions = identity.get("revisions", {}) if isinstance(identity, dict) else None
        if isinstance(revisions, dict) and all(type(own) is int for own in revisions.values()):
            earlier = {
                label: method.at_revision(revisions.get(method.name, FIRST_REVISION))
                for label, method in methods.items()
            }
            identify(earlier)  # Refuses a space with a parameter that was added later.
            return earlier
    return None
