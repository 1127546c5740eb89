"""The design that `evaluate` and `simulate` are given: as counts, as a result, or in a file."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from rap_problems import Design, InputError, RedundancyProblem, System
from rap_problems._core import Ints, decimal, refuse_later_format, shown, unknown
from rap_problems._description import first_repeat, subsystem_names
from rap_problems._problem import is_constrained, problem_class, score, scorer_of, space_of

from .. import _words as words
from .._reading import read_data
from .._reading._provenance import Quantities
from .._reading._spelling import normalised
from .._result_data._one_design import OneDesignData
from .._result_data._rating import RESULT_FORMAT, Rating, SubsystemRating
from .._systems import Source, located, read_once, system_of
from ._lacking_decisions import completed, completion_notes
from ._standing import standing_design, standing_notes

GivenDesign = Design | OneDesignData | Rating | str | os.PathLike[str]
_ENTRY_KEYS = (
    *SubsystemRating.__annotations__,
    *("state_probabilities", "point_availability", "same_choice"),
)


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
    if isinstance(design, OneDesignData):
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
        given = standing_design(system, quantities)
    else:
        given = Design(_counts("components", counts.components))
    crews = None if counts.repairmen is None else _counts("repairmen", counts.repairmen)
    return replace(given, repairmen=crews, stock=_stocks(system, counts.stock))


def breaches(problem: RedundancyProblem, vector: Ints) -> Iterator[str]:
    """A sentence for each limit, bound and constraint that the design does not keep to."""
    system, space = problem.system, space_of(problem)
    for name, used in space.exact_usage(vector).items():
        if name in system.limits and used > (limit := decimal(system.limits[name])):
            amounts = (words.amount(float(amount)) for amount in (used, used - limit, limit))
            yield "The design uses {1} of {0}, which is {2} over the limit of {3}.".format(
                name, *amounts
            )
    yield from space.broken_bounds(vector)
    if is_constrained(problem):
        # The structure's own constraints stand between the limits' and the target's.
        constraints = score(problem, vector[None]).constraints[0, len(space.resources.limited) :]
        if (constraints[: len(constraints) - (system.target is not None)] > 0).any():
            yield f"The design breaks a constraint of structure {system.structure!r}."


def missed_target(problem: RedundancyProblem, vector: Ints) -> Iterator[str]:
    scorer = scorer_of(problem)
    target = scorer.objective.target
    if target is not None and scorer.figures(vector[None]).loss[0] > scorer.objective.target_loss:
        yield f"The design misses the target {words.measure_name(problem.system)} of {target}."


def given_design_notes(
    problem: RedundancyProblem, rating: Rating, counts: Counts, quantities: Quantities | None
) -> Iterator[str]:
    """What was taken for the decisions that were not given, and what of the design is wasted."""
    if counts.design is None and counts.components is None:
        yield from standing_notes(problem.system, quantities)
    yield from completion_notes(problem)
    space = space_of(problem)
    vector = space.encode(rating.design)
    for batch, columns in space.placed:
        yield from batch.words.waste_notes(vector[columns])


def _stocks(system: System, given: Sequence[int] | int | None) -> tuple[Any, ...] | None:
    """A count for each subsystem, from those for all or for just the ones with a lead time."""
    if given is None:
        return None
    counts = _counts("stock", given)
    if len(counts) != sum(bool(subsystem.lead_time) for subsystem in system.subsystems):
        return counts
    remaining = iter(counts)
    return tuple(next(remaining) if own.lead_time else None for own in system.subsystems)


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
