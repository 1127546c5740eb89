"""What the commands take as a problem: a `System`, a file or an example's name."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rap_problems import InputError, RedundancyProblem, System, make_problem

from ._plugins import load_installed_plugins
from ._reading import load
from ._reading._provenance import Provenance, provenance_of

Source = System | str | os.PathLike[str]
# Told the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


@dataclass(frozen=True)
class LoadedProblem(os.PathLike[str]):
    """A file that has been read already, and is still to be named in messages."""

    path: str
    system: System
    provenance: Provenance = field(default_factory=Provenance)

    def __fspath__(self) -> str:
        return self.path

    @classmethod
    def read(
        cls, path: str | os.PathLike[str], reader: Callable[..., System] = load, **overrides: Any
    ) -> "LoadedProblem":
        system = reader(path, **overrides)
        return cls(os.fspath(path), system, provenance_of(system))


def read_once(source: Source, reader: Callable[..., System] = load) -> tuple[Source, Provenance]:
    """The source with its file read, and what a result must know of that reading."""
    if isinstance(source, System):
        return source, provenance_of(source)
    if not isinstance(source, LoadedProblem):
        source = LoadedProblem.read(source, reader)
    return source, source.provenance


def files_among(*inputs: object) -> tuple[Path, ...]:
    """Those of a command's further inputs that are paths, as they are from any folder."""
    return tuple(Path(each).absolute() for each in inputs if isinstance(each, str | os.PathLike))


def checked_progress(progress: Progress | None) -> Progress | None:
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function, which is given the share that is done.")
    return progress


def system_of(source: Source) -> System:
    load_installed_plugins()
    if isinstance(source, LoadedProblem):
        return source.system
    return source if isinstance(source, System) else load(source)


def problem_of(source: Source) -> RedundancyProblem:
    system = system_of(source)
    with located(source):
        return make_problem(system)


@contextmanager
def located(source: Source) -> Iterator[None]:
    """Name the file in the faults that show only after it has been read."""
    try:
        yield
    except InputError as error:
        if isinstance(source, System):
            raise
        raise InputError(f"{os.fspath(source)}: {error}") from None
