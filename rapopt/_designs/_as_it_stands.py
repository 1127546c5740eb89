"""The plant as it stands: the components that are there, with the least of all else."""

from collections.abc import Iterator

import numpy as np

from rap_problems import Design, InputError, RedundancyProblem, System
from rap_problems._core import listed
from rap_problems._description import AVAILABILITY, PRODUCTION
from rap_problems._keys import has_capacity, has_own_model, installed_count, type_names
from rap_problems._problem import delivery_of, scorer_of, space_of

from .._reading._provenance import Provenance, Quantities
from .._rendering import Topic, about


def has_installed(system: System) -> bool:
    return any(map(installed_count, system.subsystems))


def stands(system: System, provenance: Provenance) -> bool:
    """Whether the problem says which components are there."""
    return has_installed(system) or provenance.quantities is not None


def design_as_it_stands(system: System, quantities: Quantities | None) -> Design:
    """What is installed, or else a register's quantities, for a command that is given no design."""
    if quantities:
        return _registered(system, quantities)
    if not has_installed(system):
        raise InputError(
            "give the design either as components and repairmen, or as design; "
            "or say in the problem how many components are installed."
        )
    for position in _short(system):
        subsystem = system.subsystems[position]
        raise InputError(
            f"subsystem {position + 1} ({subsystem.name}): {installed_count(subsystem)} installed, "
            f"but it needs {subsystem.k}; give its count of installed, or give a design."
        )
    return installed_design(system)


def unavailability_as_it_stands(problem: RedundancyProblem) -> tuple[dict[str, float], list[str]]:
    """U of the plant as it stands by each measure, and notes on it.

    A subsystem that is not all there is down.
    """
    system, scorer = problem.system, scorer_of(problem)
    if not has_installed(system):
        return {}, []
    short, space = _short(system), space_of(problem)
    try:
        vector = space.encode(installed_design(system), complete=True)
    except InputError as error:
        return {}, [f"The plant as it stands has no figure: {error}"]
    notes = []
    pairs = zip(system.subsystems, space.decode(vector).choices or (), strict=False)
    with_choices = [subsystem for subsystem, choices in pairs if choices]
    if timed := [
        subsystem.name or "" for subsystem in with_choices if not has_own_model(subsystem)
    ]:
        notes.append(
            f"For the plant as it stands, each time that is to be chosen for {listed(timed)} is "
            "the longest that the problem allows."
        )
    if undecided := [
        subsystem.name or "" for subsystem in with_choices if has_own_model(subsystem)
    ]:
        notes.append(
            f"For the plant as it stands, each further decision of {listed(undecided)} takes its "
            "smallest value, or the first that the model lists."
        )
    if short:
        names = listed([system.subsystems[position].name or "" for position in short])
        them = "it" if len(short) == 1 else "them"
        notes.append(
            f"Too few components of {names} are installed, so the plant as it stands has {them} "
            "down."
        )
    if found := delivery_of(scorer, vector, absent=short):
        return {
            AVAILABILITY: found.unavailability,
            PRODUCTION: found.production_unavailability,
        }, notes
    if not short:
        return {AVAILABILITY: float(scorer.figures(vector[None]).unavailability[0])}, notes
    if space.pool and not scorer.structure.is_series:
        return {}, notes
    up, down = scorer.structure.subsystem_figures(space, vector)
    is_short = np.isin(np.arange(space.size), short)[:, None]
    figures = scorer.structure.combine(up[:, None] * ~is_short, np.maximum(down[:, None], is_short))
    return {AVAILABILITY: float(scorer.with_stops(figures).unavailability[0])}, notes


def notes_on_what_stands(
    system: System, design: Design, quantities: Quantities | None
) -> Iterator[str]:
    """What a command that is given no design has taken for one."""
    column = quantities and quantities.column
    source = f", with the quantities in column {column}" if column else ""
    yield from about(
        Topic.INPUT, [f"No design was given, so this is the plant as it stands{source}."]
    )
    names = [
        subsystem.name or ""
        for subsystem, count in zip(system.subsystems, design.components, strict=True)
        if count > 1
        and "k" not in subsystem.model_fields_set
        and not (has_own_model(subsystem) or has_capacity(subsystem))
    ]
    if names:
        yield (
            f"For {listed(names)}, one of each is taken to be enough, and the others to be spares. "
            "If more must run, give that number as k, or in a column named Required."
        )


def _registered(system: System, quantities: Quantities) -> Design:
    if quantities.fault:
        raise InputError(f"{quantities.fault} Or give a design.")
    types = tuple(
        dict(zip(type_names(subsystem), counts, strict=True)) if subsystem.types else None
        for subsystem, counts in zip(system.subsystems, quantities.counts, strict=True)
    )
    return Design(tuple(map(sum, quantities.counts)), types=types)


def _short(system: System) -> list[int]:
    """The positions of the subsystems with fewer than `k` installed."""
    return [
        j
        for j, subsystem in enumerate(system.subsystems)
        if installed_count(subsystem) < subsystem.k
    ]


def installed_design(system: System) -> Design:
    """What is installed. A subsystem with too few is made up to `k`, with one of its types."""
    counts, types = [], []
    for subsystem in system.subsystems:
        counts.append(max(installed_count(subsystem), subsystem.k))
        kinds = zip(type_names(subsystem), subsystem.types, strict=True)
        by_type = {name: kind.installed for name, kind in kinds}
        if by_type:
            by_type[max(by_type, key=by_type.__getitem__)] += counts[-1] - sum(by_type.values())
        types.append(by_type or None)
    return Design(tuple(counts), types=tuple(types))
