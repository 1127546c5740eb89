"""The design that a command is given: as counts, as a result, or in a file."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from rap_problems import Design, InputError, RedundancyProblem, System
from rap_problems._core import Ints, listed, refuse_later_format, shown, unknown
from rap_problems._description import decisions_of, first_repeat, subsystem_names
from rap_problems._problem import problem_class, space_of
from rap_problems._space import Space

from .._rating import RESULT_FORMAT, Rating, SubsystemRating
from .._reading import read_data
from .._reading._provenance import Quantities
from .._reading._spelling import normalised
from .._systems import Source, located, read_once, system_of
from ._as_it_stands import design_as_it_stands, notes_on_what_stands
from ._result import OneDesignResult

GivenDesign = Design | OneDesignResult | Rating | str | os.PathLike[str]
_ENTRY_KEYS = (
    *SubsystemRating.__annotations__,
    *("state_probabilities", "point_availability", "same_choice"),
)

# For each count, the verb that goes with its name, and what it is the size of.
_COUNTS = {"repairmen": ("were", "each crew"), "stock": ("was", "each")}
# The notes are kept beside the problem, since a design's file may be a pipe and is read only once.
_notes: WeakKeyDictionary[Space, tuple[str, ...]] = WeakKeyDictionary()


class Counts(NamedTuple):
    """The arguments that may give a design."""

    components: Sequence[int] | None
    repairmen: Sequence[int] | int | None
    design: GivenDesign | None
    stock: Sequence[int] | int | None


def problem_and_design(
    source: Source,
    components: Sequence[int] | None,
    repairmen: Sequence[int] | int | None,
    design: GivenDesign | None,
    stock: Sequence[int] | int | None = None,
) -> tuple[RedundancyProblem, Ints]:
    source, provenance = read_once(source)
    system = system_of(source)
    with located(source):
        # Not make_problem: one given design needs nothing to bound it.
        problem = problem_class(system)(system)
    if design is None:
        counts = Counts(components, repairmen, None, stock)
        given = _from_counts(system, counts, provenance.quantities)
        return problem, completed(problem, given)
    if any(counts is not None for counts in (components, repairmen, stock)):
        raise InputError("give the design either as components and repairmen, or as design.")
    return problem, vector_of(problem, design)


def vector_of(problem: RedundancyProblem, design: GivenDesign, name: str = "design") -> Ints:
    """The checked variables of a design in any of its forms. `name` is its argument's.

    A decision that it lacks takes its smallest value.
    """
    given = _as_design(problem.system, design, name)
    with located(design) if isinstance(design, str | os.PathLike) else nullcontext():
        return completed(problem, given)


def _as_design(system: System, design: GivenDesign, name: str) -> Design:
    if isinstance(design, Rating):
        return _from_data(system, {"design": design._design_data(), "pool": design.design.pool})
    if isinstance(design, OneDesignResult):
        return _from_data(system, design.to_dict())
    if isinstance(design, str | os.PathLike):
        data = read_data(Path(design))
        with located(design):
            return _from_data(system, data)
    if not isinstance(design, Design):
        raise InputError(f"{name} is {shown(design)}; it must be a Design, a result or its file.")
    return design


def _from_counts(system: System, counts: Counts, quantities: Quantities | None) -> Design:
    if counts.components is None:
        given = design_as_it_stands(system, quantities)
    else:
        given = Design(_counts("components", counts.components))
    crews = None if counts.repairmen is None else _counts("repairmen", counts.repairmen)
    return replace(given, repairmen=crews, stock=_stocks(system, counts.stock))


def given_design_notes(
    problem: RedundancyProblem, rating: Rating, counts: Counts, quantities: Quantities | None
) -> Iterator[str]:
    """What was taken for the decisions that were not given, and what of the design is wasted."""
    if counts.design is None and counts.components is None:
        yield from notes_on_what_stands(problem.system, quantities)
    yield from completion_notes(problem)
    space = space_of(problem)
    vector = space.encode(rating.design)
    for batch, columns in space.placed:
        yield from batch.waste_notes(vector[columns])


def _stocks(system: System, given: Sequence[int] | int | None) -> tuple[Any, ...] | None:
    """A count for each subsystem, from those for all or for just the ones with a lead time."""
    if given is None:
        return None
    counts = _counts("stock", given)
    if len(counts) != sum(bool(subsystem.lead_time) for subsystem in system.subsystems):
        return counts
    remaining = iter(counts)
    return tuple(
        next(remaining) if subsystem.lead_time else None for subsystem in system.subsystems
    )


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
    # As they stand in the file: the models refuse what is no count.
    type_names = {kind.name or "" for subsystem in system.subsystems for kind in subsystem.types}

    def column(key: str) -> Any:
        values = tuple(entry.get(key) for entry in entries)
        return None if all(value is None for value in values) else values

    totals: Any = tuple(entry.get("components", _total(entry.get("types"))) for entry in entries)
    return Design(
        components=totals,
        repairmen=column("repairmen"),
        types=tuple(_with_names_of(type_names, entry.get("types")) for entry in entries),
        pool=data.get("pool"),
        stock=column("stock"),
        choices=column("choices"),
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


def completed(problem: RedundancyProblem, given: Design) -> Ints:
    """The checked variables of the one design that a command is given for its problem."""
    space = space_of(problem)
    vector = space.encode(given, complete=True)
    _notes[space] = tuple(_lacking(space, given, vector))
    return vector


def completion_notes(problem: RedundancyProblem) -> tuple[str, ...]:
    """Which decisions `completed` had to add."""
    return _notes.get(space_of(problem), ())


def _lacking(space: Space, given: Design, vector: Ints) -> Iterator[str]:
    names = subsystem_names(space.system)
    if space.pool:
        if given.pool is None and given.repairmen is None:
            yield "No repairmen were given, so the pool is the smallest that the problem allows."
        given = replace(given, repairmen=None)
    lacking: dict[str, list[str]] = defaultdict(list)
    is_given: set[str] = set()
    for position, decisions in enumerate(space.decisions(vector)):
        stated = decisions_of(given, position)
        is_given.update(stated)
        for decision in decisions:
            # A subsystem's only type goes without saying.
            if decision not in stated and decision != "types":
                lacking[decision].append(names[position])
    for decision, subsystems in lacking.items():
        whose = f" for {listed(subsystems)}"
        if decision in _COUNTS:
            verb, what = _COUNTS[decision]
            yield (
                f"No {decision} {verb} given{whose if decision in is_given else ''}, so {what} is "
                "the smallest that the problem allows."
            )
        else:
            yield (
                f"The design gives no {decision}{whose}, so that takes its smallest value, or the "
                "first that the model lists."
            )
