"""Whether a folder holds the study that a command asks for, whichever release made it."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from algorithms._running import FIRST_REVISION, Method
from rap_problems import InputError
from rap_problems._core import listed
from tuning._runs import Case

from ._earlier_readings import EarlierReadings
from ._manifest import Manifest
from ._request import Edition, Identity, Request

_PLUG_IN_EDITED = "a plug-in has been edited"
_DIFFERENCES = {
    "problems": "its problems, or their plug-ins, are other ones or have been edited",
    "parameters": "its algorithms have other parameters",
    "plugins": _PLUG_IN_EDITED,
    "space": "it tunes over another space",
}


class DifferentStudyError(InputError):
    """The error for a folder that holds another study than the command's."""

    def __init__(self, folder: Path, difference: str) -> None:
        super().__init__(
            f"{folder}: this folder holds a different study ({difference}); choose another --out."
        )


def stored_editions(folder: Path, manifest: Manifest, request: Request) -> list[Edition]:
    """The request's editions that the folder holds, oldest first. There is at least one."""
    if manifest.imports not in (None, request.todays_edition.identity.get("imports")):
        raise DifferentStudyError(folder, _PLUG_IN_EDITED)
    editions, refusals = [], []
    for identity in manifest.identities:
        try:
            editions.append(_edition(folder, manifest, identity, request))
        except DifferentStudyError as refusal:
            refusals.append(refusal)
    if not editions:
        raise refusals[-1]
    return editions


def first_revisions(manifest: Manifest | None, request: Request) -> dict[str, int]:
    """The revision of each algorithm in the folder's first edition, whose runs may name none."""
    if manifest is None:
        return {}
    methods = request.methods.values()
    return {each.name: _revision_in(manifest, manifest.identity, each) for each in methods}


def _edition(folder: Path, manifest: Manifest, stored: Identity, request: Request) -> Edition:
    """The request as the release took it that gave it the identity `stored`."""
    try:
        methods = {
            label: method.at_revision(_revision_in(manifest, stored, method))
            for label, method in request.methods.items()
        }
        ours = request.identify(request.cases, methods)
    except InputError:
        raise DifferentStudyError(folder, "its release lacked a parameter that is given") from None
    # The problems come last, since they take the longest to tell apart.
    for key in dict.fromkeys([*ours, *stored]):
        if key not in ("problems", "imports", "revisions") and stored.get(key) != ours.get(key):
            was, now = json.dumps(stored.get(key)), json.dumps(ours.get(key))
            difference = _DIFFERENCES.get(key, f"it has {key} = {was[:200]}, not {now}")
            raise DifferentStudyError(folder, difference)
    if any(_revision_in(manifest, stored, each) > each.revision for each in methods.values()):
        raise DifferentStudyError(folder, "a later release made it, whose algorithms differ")
    cases = _cases_as_read(folder, manifest, stored["problems"], request)
    if request.identify(cases, methods)["problems"] != stored["problems"]:
        raise DifferentStudyError(folder, _DIFFERENCES["problems"])

    changed = dict.fromkeys(each.name for each in methods.values() if each.earlier_revision)
    pairs = zip(cases, request.cases, strict=True)
    read_otherwise = [then.label for then, now in pairs if then.digest != now.digest]
    notes = [
        f"These runs of {name} were made by an earlier release, and it has changed since."
        for name in changed
    ]
    opened = [
        label
        for label, each in methods.items()
        if each.earlier_revision and each.setting.get("opening")
    ]
    if opened:
        notes.append(
            f"In that release, {listed(opened)} began with ils on a problem of over 18 variables. "
            "From 30 variables on, the result is mostly that opening's."
        )
    if read_otherwise:
        notes.append(
            f"These are the stored runs of an earlier release, which read {listed(read_otherwise)} "
            "otherwise than today's does, unless the file has been changed since. For runs on the "
            "problem as it is read today, give a new --out."
        )
    return Edition(stored, methods, cases, list(changed), read_otherwise, tuple(notes))


def _revision_in(manifest: Manifest, stored: Identity, method: Method) -> int:
    # Release 1.1 did not see its own second revisions behind another name.
    is_of_1_1 = manifest.rapopt == "1.1.0" and stored is manifest.identity
    unstated = FIRST_REVISION + (is_of_1_1 and method.is_alias)
    revision: int = stored.get("revisions", {}).get(method.name, unstated)
    return revision


def _cases_as_read(
    folder: Path, manifest: Manifest, digests: Sequence[str], request: Request
) -> list[Case]:
    """The request's cases, each with the digest that its file had in the stored study, if any."""
    earlier, cases = EarlierReadings(folder, manifest), []
    for place, case in enumerate(request.cases):
        if place < len(digests):
            candidates = [digests[place]]
        else:
            candidates = [digest for digest in earlier.digests if digest not in digests]
        if case.digest not in candidates:
            source, provenance = request.source_of(place), request.provenances[place]
            for digest in candidates:
                if digest in manifest.sources:
                    is_same_file = source in manifest.sources[digest]
                else:
                    is_same_file = earlier.was_read_as(digest, case, provenance)
                if is_same_file:
                    case = replace(case, digest=digest)
                    break
        cases.append(case)
    return cases
