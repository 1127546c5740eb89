"""The design that `evaluate` and `simulate` are given: as counts, as a result, or in a file."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from rap_problems import Design, InputError, Pool, RedundancyProblem, System
from rap_problems._arrays import Ints
from rap_problems._checked_design import broken_bounds, checked_design
from rap_problems._errors import refuse_later_format, unknown
from rap_problems._fields import decimal, shown
from rap_problems._parts import first_repeat
from rap_problems._registry import structure_of
from rap_problems._system import subsystem_names

from .._reading import read_data
from .._reading._spelling import normalised
from .._results import _words as words
from .._results._rated import Rated
from .._results._rating import RESULT_FORMAT, Rating, SubsystemRating
from .._systems import Source, located, system_of

GivenDesign = Design | Rated | Rating | str | os.PathLike[str]
_ENTRY_KEYS = (*SubsystemRating.__annotations__, "state_probabilities", "point_availability")


def problem_and_design(
    source: Source,
    components: Sequence[int] | None,
    repairmen: Sequence[int] | int | None,
    design: GivenDesign | None,
) -> tuple[RedundancyProblem, Ints]:
    system = system_of(source)
    with located(source):
        # Not make_problem: one given design needs nothing to bound it.
        problem = structure_of(system)(system)
    if (components is None) == (design is None) or (design is not None and repairmen is not None):
        raise InputError("give the design either as components and repairmen, or as design.")
    if components is not None:
        crews = _smallest_crews(system) if repairmen is None else _counts("repairmen", repairmen)
        design = Design(_counts("components", components), crews)
    elif isinstance(design, Rating):
        design = _from_data(system, {"design": design._design_data(), "pool": design.design.pool})
    elif isinstance(design, Rated):
        design = _from_data(system, design.to_dict())
    elif isinstance(design, str | os.PathLike):
        data = read_data(Path(design))
        with located(design):
            design = checked_design(system, _from_data(system, data))
    if not isinstance(design, Design):
        raise InputError(f"design is {shown(design)}; it must be a Design, a result or its file.")
    return problem, problem._layout.encode(checked_design(system, design))


def breaches(problem: RedundancyProblem, vector: Ints) -> Iterator[str]:
    """A sentence for each limit and bound that the design does not keep to."""
    system = problem.system
    for name, used in problem._resources.usage(vector).items():
        if name in system.limits and used > (limit := decimal(system.limits[name])):
            amounts = (words.amount(float(amount)) for amount in (used, used - limit, limit))
            yield "The design uses {1} of {0}, which is {2} over the limit of {3}.".format(
                name, *amounts
            )
    yield from broken_bounds(system, problem._layout.decode(vector))


def crew_notes(problem: RedundancyProblem, rating: Rating, *, given: bool) -> Iterator[str]:
    if not given and problem.system.crews != "ample":
        yield "No repairmen were given, so each crew is the smallest that the problem allows."
    parts = zip(rating.subsystems, problem._layout.idle, strict=True)
    if names := [
        part.name for part, idle in parts if (part.repairmen or 0) > part.components - idle
    ]:
        yield (
            f"There are more repairmen in {words.listed(names)} than can ever be busy. "
            "The idle ones are charged for."
        )


def _smallest_crews(system: System) -> tuple[int, ...] | None:
    if system.crews == "dedicated":
        return tuple(part.min_repairmen for part in system.subsystems)
    return ((system.pool or Pool()).min_repairmen,) if system.crews == "pooled" else None


def _counts(name: str, given: Any) -> tuple[Any, ...]:
    if isinstance(given, Real):
        return (given,)
    if isinstance(given, str | Mapping) or not hasattr(given, "__iter__"):
        raise InputError(f"{name} must be a list of counts. Give a result or a file as design=.")
    return tuple(given)


def _from_data(system: System, data: Mapping[str, Any]) -> Design:
    """The design in a result's JSON. Entries are matched by name, or else by their order."""
    refuse_later_format(data.get("format"), RESULT_FORMAT)
    entries = data.get("design")
    if not (entries and isinstance(entries, list) and all(isinstance(e, dict) for e in entries)):
        raise InputError(
            'there is no design here; "design" must list the subsystems, as a result of solve does.'
        )
    for place, entry in enumerate(entries, 1):
        for key in entry.keys() - _ENTRY_KEYS:
            raise InputError(f"design, entry {place}: {unknown('key', key, _ENTRY_KEYS)}")
    if any("name" in entry for entry in entries):
        entries = _in_order(entries, subsystem_names(system))
    # As they stand in the file: checked_design refuses what is no count.
    components: Any = tuple(
        entry.get("components", _total(entry.get("types"))) for entry in entries
    )
    repairmen: Any = tuple(entry.get("repairmen") for entry in entries)
    type_names = {kind.name or "" for part in system.subsystems for kind in part.types}
    return Design(
        components,
        repairmen if any(count is not None for count in repairmen) else None,
        tuple(_with_names_of(type_names, entry.get("types")) for entry in entries),
        data.get("pool"),
    )


def _in_order(entries: list[dict[str, Any]], names: list[str]) -> list[dict[str, Any]]:
    known = set(names)
    given = [_as_named(str(entry.get("name") or "").strip(), known) for entry in entries]
    # These are the names of subsystems that had none, and so tell only their order.
    if given == [f"S{place}" for place in range(1, len(names) + 1)] and known.isdisjoint(given):
        return entries
    if "" in given:
        raise InputError(f"design, entry {given.index('') + 1}: it has no name, though others do.")
    if (position := first_repeat(given)) is not None:
        raise InputError(f"design, entry {position + 1}: {given[position]!r} is repeated.")
    by_name = dict(zip(given, entries, strict=True))
    for name in sorted(by_name.keys() - names):
        raise InputError(f"design: {unknown('subsystem', name, names)}")
    for name in sorted(set(names) - by_name.keys()):
        raise InputError(f"design: subsystem {name!r} is missing.")
    return [by_name[name] for name in names]


def _with_names_of(known: Collection[str], types: Any) -> Any:
    if not isinstance(types, dict):
        return types
    return {_as_named(name, known): count for name, count in types.items()}


def _as_named(name: str, known: Collection[str]) -> str:
    """A name as a file's reader gives it, unless a system built in Python has it as it is."""
    return name if name in known else normalised(name)


def _total(types: object) -> int | None:
    if isinstance(types, dict) and all(isinstance(count, int) for count in types.values()):
        return int(sum(types.values()))
    return None
