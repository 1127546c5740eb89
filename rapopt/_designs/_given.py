"""The design that a command is given: as counts, as a result, or in a file."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from rap_problems import Design, InputError, RedundancyProblem, System
from rap_problems._core import Ints, listed, refuse_later_format, shown, unknown
from rap_problems._description import (
    FURTHER_DECISIONS,
    TIME_CHOICES,
    decisions_of,
    keys_allow,
    subsystem_names,
)
from rap_problems._keys import first_repeat, has_own_model
from rap_problems._problem import problem_class, space_of
from rap_problems._space import Space

from .._rating import RESULT_FORMAT, Rating, SubsystemRating
from .._reading import read_data
from .._reading._spelling import normalised
from .._rendering import Topic, about
from .._systems import Source, located, read_once, system_of
from ._as_it_stands import design_as_it_stands, notes_on_what_stands
from ._result import OneDesignResult

GivenDesign = Design | OneDesignResult | Rating | str | os.PathLike[str]
# What a command is given for each decision, by its name.
Counts = Mapping[str, Sequence[int] | int | None]
_ENTRY_KEYS = (
    *SubsystemRating.__annotations__,
    *("state_probabilities", "point_availability", "same_choice"),
)


class Given(NamedTuple):
    """A design's checked variables, with notes on what was taken for the decisions not given."""

    problem: RedundancyProblem
    vector: Ints
    notes: list[str]


def given_design(source: Source, counts: Counts, design: GivenDesign | None) -> Given:
    """The design that a command is to rate. With none, it is the plant as it stands."""
    source, provenance = read_once(source)
    system, notes = _without_stopgaps(system_of(source), provenance.stopgaps), list[str]()
    with located(source):
        # Not make_problem: one given design needs nothing to bound it.
        problem = problem_class(system)(system)
    counts = {name: count for name, count in counts.items() if count is not None}
    if design is not None and counts:
        raise InputError("give the design either as components and repairmen, or as design.")
    if design is not None:
        given = read_design(problem, design)
    else:
        stated = Design(())
        if "components" not in counts:
            stated = design_as_it_stands(system, provenance.quantities)
            notes += notes_on_what_stands(system, stated, provenance.quantities)
        fields: dict[str, Any] = {name: _counts(system, name, counts[name]) for name in counts}
        given = read_design(problem, replace(stated, **fields))
    notes += given.notes
    for batch, columns in space_of(problem).placed:
        notes += batch.words.waste_notes(given.vector[columns])
    return given._replace(notes=notes)


def _without_stopgaps(system: System, stopgaps: Mapping[int, str]) -> System:
    """A given design is not held to the bounds that the reader has set only for a search."""
    subsystems = tuple(
        subsystem.model_copy(update={stopgaps[at]: None}) if at in stopgaps else subsystem
        for at, subsystem in enumerate(system.subsystems)
    )
    return system.model_copy(update={"subsystems": subsystems}) if stopgaps else system


def read_design(problem: RedundancyProblem, design: GivenDesign, name: str = "design") -> Given:
    """A design in any of its forms. `name` is its argument's.

    A decision that it lacks takes its smallest value.
    """
    stated, space = _as_design(problem.system, design, name), space_of(problem)
    with located(design) if isinstance(design, str | os.PathLike) else nullcontext():
        vector = space.encode(stated, complete=True)
    return Given(problem, vector, list(about(Topic.INPUT, _lacking(space, stated, vector))))


def _as_design(system: System, design: GivenDesign, name: str) -> Design:
    if isinstance(design, Rating):
        return design_in(system, {"design": design._design_data(), "pool": design.design.pool})
    if isinstance(design, OneDesignResult):
        return design_in(system, design.to_dict())
    if isinstance(design, str | os.PathLike):
        data = read_data(Path(design))
        with located(design):
            return design_in(system, data)
    if not isinstance(design, Design):
        raise InputError(f"{name} is {shown(design)}; it must be a Design, a result or its file.")
    return design


def _counts(system: System, name: str, given: Any) -> tuple[Any, ...]:
    """A count for each subsystem, from those for all or for just the ones with the decision."""
    if isinstance(given, str | Mapping) or not (
        isinstance(given, Real) or hasattr(given, "__iter__")
    ):
        raise InputError(f"{name} must be a list of counts. Give a result or a file as design=.")
    counts = (given,) if isinstance(given, Real) else tuple(given)
    has_it = [keys_allow(subsystem, name) for subsystem in system.subsystems]
    if len(counts) != sum(has_it):
        return counts
    remaining = iter(counts)
    return tuple(next(remaining) if has else None for has in has_it)


def design_in(system: System, data: Mapping[str, Any]) -> Design:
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
        types=tuple(_with_names_of(type_names, entry.get("types")) for entry in entries),
        pool=data.get("pool"),
        choices=column("choices"),
        **{decision.name: column(decision.name) for decision in FURTHER_DECISIONS},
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
    counted = {decision.name: decision for decision in FURTHER_DECISIONS}
    for decision, subsystems in lacking.items():
        whose = f" for {listed(subsystems)}"
        if decision in counted:
            verb = "were" if decision == counted[decision].many else "was"
            what = "each crew" if decision == "repairmen" else "each"
            yield (
                f"No {decision} {verb} given{whose if decision in is_given else ''}, so {what} is "
                "the smallest that the problem allows."
            )
        elif decision in TIME_CHOICES and not any(map(has_own_model, space.system.subsystems)):
            yield (
                f"The design gives no {decision}{whose}, so that is the longest that the problem "
                "allows."
            )
        else:
            yield (
                f"The design gives no {decision}{whose}, so that takes its smallest value, or the "
                "first that the model lists."
            )
