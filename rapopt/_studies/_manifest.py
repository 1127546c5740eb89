"""A folder's `study.json`, which says what study it holds, and the copies of its problems."""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rap_problems import InputError
from rap_problems._core import refuse_later_format
from rap_problems._description import to_data
from tuning._runs import STUDY_FORMAT, Case

from .._reading import read_data
from .._writing import without_infinities, write_atomically
from ._request import Edition, Identity, Request


class _Identity(BaseModel):
    """The keys of an identity that are looked into, and not merely compared."""

    problems: list[str]
    revisions: dict[str, int] = {}


class Manifest(BaseModel):
    """The content of `study.json`. Releases 1.0 and 1.1 wrote only the first three keys."""

    model_config = ConfigDict(extra="allow", defer_build=True)

    format: int = STUDY_FORMAT
    rapopt: str = Field(default_factory=lambda: version("rapopt"))
    identity: Identity
    # The identities of the editions that later releases have begun in this folder.
    later_identities: list[Identity] = []
    # For each problem's digest, the sources that it was read from.
    sources: dict[str, list[str]] = {}
    # The digest of what the plug-ins import, which is the same in every edition.
    imports: str | None = None

    @property
    def identities(self) -> list[Identity]:
        return [self.identity, *self.later_identities]


def read_manifest(folder: Path) -> Manifest | None:
    """None if the folder is free for a study. One that holds anything else is refused."""
    if not folder.exists():
        return None
    if not folder.is_dir():
        raise InputError(f"{folder}: this is a file; --out takes a folder.")
    if not (path := folder / "study.json").exists():
        for name in sorted(entry.name for entry in folder.iterdir()):
            if not name.startswith("."):
                raise InputError(
                    f"{folder}: this folder holds no study, and is not empty ({name} is there); "
                    "give --out a new or an empty one."
                )
        return None
    data = read_data(path)
    refuse_later_format(data.get("format"), STUDY_FORMAT, path)
    try:
        manifest = Manifest.model_validate(data)
        for identity in manifest.identities:
            _Identity.model_validate(identity)
    except ValidationError:
        raise InputError(
            f"{path}: this is not a study of rapopt's; choose another --out."
        ) from None
    return manifest


def record(folder: Path, manifest: Manifest | None, request: Request, edition: Edition) -> None:
    """Note in the folder that it holds this edition, and what its problems were read from."""
    new = manifest.model_copy(deep=True) if manifest else Manifest(identity=edition.identity)
    if edition.identity not in new.identities:
        new.later_identities.append(edition.identity)
    new.imports = request.todays_edition.identity.get("imports")
    for place, case in enumerate(edition.cases):
        sources, source = new.sources.setdefault(case.digest, []), request.source_of(place)
        if source and source not in sources:
            sources.append(source)
    if new != manifest:
        write_json(folder / "study.json", new.model_dump())
    for case, todays in zip(edition.cases, request.cases, strict=True):
        if case.digest == todays.digest:
            _keep_copy(folder, case)


def _keep_copy(folder: Path, case: Case) -> None:
    """Save the problem as it was read, as a problem file."""
    path = folder / "problems" / f"{case.digest}.json"
    if path.exists():
        return
    try:
        path.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: the folder cannot be made ({error.strerror}).") from None
    write_json(path, without_infinities(to_data(case.system)))


def write_json(path: Path, data: Any) -> None:
    write_atomically(path, json.dumps(data, indent=1, allow_nan=False).encode() + b"\n")
