"""From a file or an example's name to a `System`."""

import hashlib
import json
import os
import tomllib
from collections.abc import Mapping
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
from ._overrides import Overrides, checked_overrides, overridden
from ._provenance import ColumnsNote, Provenance, Reading, remember
from ._spelling import normalised_throughout, with_known_network, with_known_words


def load(
    problem: str | os.PathLike[str],
    *,
    limits: Mapping[str, float] | None = None,
    objective: str | None = None,
    target: float | None = None,
    crews: str | None = None,
    shutoff: str | None = None,
    measure: str | None = None,
) -> System:
    """Read a problem from a file, or take the packaged example of that name.

    The file is TOML, JSON or a sheet (CSV, TSV, XLSX, XLS or ODS). The keywords replace the
    file's own keys. A `target` alone asks for the cheapest design that reaches it, unless the file
    already minimises another resource. `crews` other than "pooled" set the file's pool aside.

    Raises `InputError`, with the place and the cause, for anything that cannot be read for certain.
    """
    if not isinstance(problem, str | os.PathLike):
        raise InputError(
            f"load takes a file's path or an example's name, not a {type(problem).__name__}."
        )
    overrides = checked_overrides(
        limits, objective=objective, target=target, crews=crews, shutoff=shutoff, measure=measure
    )
    # A sheet's columns depend on the models that are registered.
    load_installed_plugins()
    source = os.fspath(problem)
    files = Files()
    with warnings_given() as warned:
        data, locate, notes, quantities, _ = _read(source, overrides, files)
    data = with_known_words(overridden(with_known_words(data), overrides, source))
    system = with_known_network(parse_system(data, source, locate))
    # A sheet that sets mixing says that its types are alternatives.
    alternatives = _alternatives(system, locate) if locate and "mixing" not in data else {}
    given = overrides.model_dump(exclude_defaults=True)
    provenance = Provenance(
        files=tuple(map(Path.absolute, files)),
        warnings=(*warned, *map(str, notes)),
        alternatives=alternatives,
        quantities=quantities,
        fingerprint=_fingerprint(source, files, given),
        is_overridden=bool(given),
        columns_notes=tuple(note for note in notes if isinstance(note, ColumnsNote)),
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


def _read(source: str, overrides: Overrides, files: Files) -> Reading:
    resources = [*overrides.limits, *filter(None, [overrides.objective])]
    # Unlike those of Path, these checks answer no for a name that is too long or not permitted.
    is_file, is_folder = os.path.isfile(source), os.path.isdir(source)  # noqa: PTH112, PTH113
    if source in packaged_names() and not is_file:
        return Reading(tomllib.loads(packaged_text(source)))
    path = Path(source)
    if path.suffix.lower() in SHEET_SUFFIXES:
        from ._sheets import read_sheet

        return read_sheet(path, files.read(path), resources, {}, overrides)
    if path.suffix.lower() in PARSERS:
        if not is_file and path.name == source and path.stem in example_names():
            raise InputError(f"{source}: there is no such file; the example is {path.stem!r}.")
        data = data_in(files.read(path), path)
        if "table" not in data:
            return Reading(normalised_throughout(data))
        from ._table import with_table

        table = sheet_path(data.pop("table"), path)
        return with_table(normalised_throughout(data), path, table, files, resources, overrides)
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
