"""From a file or an example's name to a `System`."""

import hashlib
import json
import os
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from rap_problems import InputError, System
from rap_problems._core import nearest
from rap_problems._description import Locator, parse_system
from rap_problems._examples import example_names
from rap_problems._suites import SUITES, packaged_names, packaged_text

from .._plugins import load_installed_plugins
from .._warning import warnings_given
from ._data import PARSERS, data_in
from ._file import SHEET_SUFFIXES, Files, sheet_path
from ._overrides import NotForThisFileError, Overrides, checked_overrides, overridden
from ._provenance import ColumnsNote, Findings, Provenance, Reading, provenance_of, remember
from ._quantities import without_quantities
from ._spelling import normalised_throughout, with_known_network, with_known_words

# Those whose studies know a sheet only by the problem that was read from it.
RELEASES = ("1.1", "1.0")


def load(
    problem: str | os.PathLike[str],
    *,
    limits: Mapping[str, float] | None = None,
    objective: str | None = None,
    target: float | None = None,
    crews: str | None = None,
    shutoff: str | None = None,
    measure: str | None = None,
    columns: Mapping[str, str] | None = None,
    skip_incomplete: bool = False,
) -> System:
    """Read a problem from a file, or take the packaged example of that name.

    The file is TOML, JSON or a sheet (CSV, TSV, XLSX, XLS or ODS). The keywords replace the
    file's own keys. A `target` alone asks for the cheapest design that reaches it, unless the file
    already minimises another resource. `crews` other than "pooled" set the file's pool aside.

    `columns` gives headers of a sheet their keys, as in {"Life": "mttf (years)", "Qty": "unused"}.
    `skip_incomplete` leaves out the rows that have no failure data.

    Raises `InputError`, with the place and the cause, for anything that cannot be read for certain.
    """
    source = source_of(problem, "load")
    overrides = checked_overrides(
        limits,
        columns,
        objective=objective,
        target=target,
        crews=crews,
        shutoff=shutoff,
        measure=measure,
        skip_incomplete=skip_incomplete,
    )
    with warnings_given() as warned:
        return read_problem(source, overrides, Files(), Findings(), warned)


def source_of(problem: object, function: str) -> str:
    if not isinstance(problem, str | os.PathLike):
        raise InputError(
            f"{function} takes a file's path or an example's name, not a {type(problem).__name__}."
        )
    return os.fspath(problem)


def load_for_study(problem: str | os.PathLike[str], **given: Any) -> System:
    """As `load`. A sheet that only a release could read comes as it did, to open a stored study."""
    try:
        return load(problem, **given)
    except InputError as refusal:
        # A pipe will not give the same again.
        for release in RELEASES if os.path.isfile(problem) else ():  # noqa: PTH113
            with suppress(InputError):
                system = _as_released(os.fspath(problem), checked_overrides(**given), {}, release)
                remember(system, replace(provenance_of(system), warnings=(), refusal=str(refusal)))
                return system
        raise


def _as_released(
    source: str, overrides: Overrides, files: Mapping[Path, bytes], release: str
) -> System:
    earlier = overrides.model_copy(update={"release": release})
    with warnings_given(quietly=True) as warned:
        return read_problem(source, earlier, Files(files), Findings(), warned)


def read_problem(
    source: str, overrides: Overrides, files: Files, findings: Findings, warned: Iterable[str]
) -> System:
    """Read within `warnings_given`, which collects `warned`. It fills `files` and `findings`."""
    # A sheet's columns depend on the models that are registered.
    load_installed_plugins()
    data, locate, quantities, stopgaps = _read(source, overrides, files, findings)
    if not locate and (overrides.columns or overrides.skip_incomplete):
        flag = "--column" if overrides.columns else "--skip-incomplete"
        raise NotForThisFileError(
            f"{source}: {flag} is for a sheet, and this is none; leave it out."
        )
    data = with_known_words(overridden(with_known_words(data), overrides, source))
    system = with_known_network(parse_system(data, source, locate, findings.places))
    # A sheet that sets mixing says that its types are alternatives.
    alternatives = _alternatives(system, locate) if locate and "mixing" not in data else {}
    given = overrides.model_dump(exclude_defaults=True, exclude={"release"})
    provenance = Provenance(
        files=tuple(map(Path.absolute, files)),
        warnings=(*warned, *map(str, findings.notes)),
        alternatives=alternatives,
        quantities=quantities,
        fingerprint=_fingerprint(source, files, given),
        is_overridden=bool(given),
        columns_notes=tuple(note for note in findings.notes if isinstance(note, ColumnsNote)),
        stopgaps=stopgaps,
        doubts=len(list(warned)),
        remarks=findings.remarks,
        as_released=partial(_as_released, source, overrides, files) if locate else None,
    )
    remember(system, provenance)
    return system


def _fingerprint(name: str, files: Files, overrides: Mapping[str, Any]) -> str | None:
    if not all(file.is_file() for file in files):
        return None  # A pipe will not give the same again.
    contents = [*files.values()] or [name.encode()]
    parts = [*contents, json.dumps(overrides, sort_keys=True).encode()]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def _alternatives(system: System, locate: Locator) -> dict[str, dict[str, str]]:
    return {
        subsystem.name or "": {
            kind.name or "": locate(position, at) for at, kind in enumerate(subsystem.types)
        }
        for position, subsystem in enumerate(system.subsystems)
        if len(subsystem.types) > 1
    }


def _read(source: str, overrides: Overrides, files: Files, findings: Findings) -> Reading:
    resources = [*overrides.limits, *filter(None, [overrides.objective])]
    # Unlike those of Path, these checks answer no for a name that is too long or not permitted.
    is_file, is_folder = os.path.isfile(source), os.path.isdir(source)  # noqa: PTH112, PTH113
    is_file |= Path(source) in files
    if source in packaged_names() and not is_file:
        return Reading(tomllib.loads(packaged_text(source)))
    path = Path(source)
    if path.suffix.lower() in SHEET_SUFFIXES:
        from ._sheets import read_sheet

        return read_sheet(path, files.read(path), resources, {}, overrides, findings)
    if path.suffix.lower() in PARSERS:
        if not is_file and path.name == source and path.stem in example_names():
            raise InputError(f"{source}: there is no such file; the example is {path.stem!r}.")
        data = data_in(files.read(path), path)
        if "table" not in data:
            if "columns" in data:
                raise InputError(f"{path}: [columns] is for a sheet; name one with table.")
            return without_quantities(normalised_throughout(data), source)
        from ._table import with_table

        table = sheet_path(data.pop("table"), path)
        data = normalised_throughout(data)
        return with_table(data, path, table, files, resources, overrides, findings)
    if is_folder:
        raise InputError(f"{source}: this is a folder; name a file in it.")
    if is_file:
        kinds = ", ".join([*PARSERS, *SHEET_SUFFIXES])
        raise InputError(f"{source}: this kind of file cannot be read; save it as one of {kinds}.")
    if source in SUITES:
        raise InputError(
            f"{source} is a suite; give it to compare or tune with --suite, or name one of its "
            f"problems, such as {next(iter(SUITES[source].problems))}."
        )
    match = nearest(source, packaged_names())
    hint = f"did you mean {match!r}?" if match else f"the examples: {', '.join(example_names())}."
    raise InputError(f"there is no file or example named {source!r}; {hint}")
