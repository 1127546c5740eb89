"""What became of a problem's keys in a result: which columns gave them, and which had no effect."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from pydantic import BaseModel

from rap_problems import Design, RedundancyProblem, System
from rap_problems._core import joined, listed
from rap_problems._keys import component_types, has_own_model
from rap_problems._problem import scorer_of, space_of

from .._reading._provenance import Provenance
from .._rendering import Topic, about
from ._built_subsystems import Built, Command, built_subsystems
from ._no_effect_rules import BUILT_IN_RULES, SYSTEM_RULES, USERS_MODEL_RULES
from ._planned_stops_note import planned_stops_notes


def key_notes(
    problem: RedundancyProblem, provenance: Provenance, designs: Sequence[Design], command: Command
) -> Iterator[str]:
    """The reader's notes, and one for each reason why keys have no effect on any of `designs`."""
    subsystems = built_subsystems(problem, designs, command)
    # For each reason: the keys, and the names of the subsystems that give each.
    found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    effective = set()
    for ways in subsystems:
        for key, reason in _reasons(ways).items():
            if reason is None:
                effective.add(key)
            else:
                found[reason][key].append(ways[0].subsystem.name or "")
    idle = {key for names in found.values() for key in names} - effective
    yield from provenance.warnings[: provenance.doubts]
    yield from about(Topic.INPUT, provenance.notes_without(idle))
    yield from about(Topic.NO_EFFECT, _system_notes(problem.system))
    for reason, names in found.items():
        columns = provenance.columns_of(idle & names.keys())
        yield from about(Topic.NO_EFFECT, [_note(reason, names, columns)])
    yield from planned_stops_notes(problem, [ways[0] for ways in subsystems])
    yield from _notes_of_the_models(problem)


def _reasons(ways: Sequence[Built]) -> dict[str, str | None]:
    """For each key that a subsystem gives, why it has no effect, or None if it may have one."""
    subsystem = ways[0].subsystem
    kinds = [kind for built in ways for kind, _ in built.types] or component_types(subsystem)
    tables = {id(table): table for table in (subsystem, *kinds)}.values()
    reasons: dict[str, str | None] = {key: None for table in tables for key in _given_keys(table)}
    for rule in USERS_MODEL_RULES if has_own_model(subsystem) else BUILT_IN_RULES:
        keys = [key for key in rule.keys if key in reasons and reasons[key] is None]
        if keys and all(map(rule.holds, ways)):
            reasons |= dict.fromkeys(keys, rule.words)
    return reasons


def _given_keys(table: BaseModel) -> list[str]:
    """The keys, as a file spells them, that are neither at their defaults nor turned off by a 0."""
    defaults = _defaults_of(type(table))
    return [
        defaults[name][0]
        for name, value in vars(table).items()
        if value and value != defaults[name][1]
    ]


@cache
def _defaults_of(kind: type[BaseModel]) -> dict[str, tuple[str, object]]:
    return {name: (field.alias or name, field.default) for name, field in kind.model_fields.items()}


def _system_notes(system: System) -> Iterator[str]:
    given = _given_keys(system)
    for rule in SYSTEM_RULES:
        keys = [key for key in rule.keys if key in given]
        if keys and rule.holds(system):
            yield f"{_have_no_effect(keys)} {rule.words}"


def _note(reason: str, names: Mapping[str, list[str]], columns: Sequence[str]) -> str:
    # Only the first few subsystems are named, so those with a rare key come first.
    subsystems = dict.fromkeys(name for some in sorted(names.values(), key=len) for name in some)
    source = f" The sheet gives that in {joined(columns)}." if columns else ""
    return f"{_have_no_effect(list(names))} {reason.format(listed(list(subsystems)))}{source}"


def _have_no_effect(keys: Sequence[str]) -> str:
    return f"{joined(keys)} {'has' if len(keys) == 1 else 'have'} no effect"


def _notes_of_the_models(problem: RedundancyProblem) -> Iterator[str]:
    """Where the problem's keys may not do what their author thinks."""
    space = space_of(problem)
    for batch in space.batches:
        yield from about(Topic.INPUT, batch.words.input_notes())
        yield from batch.words.doubts()
    yield from scorer_of(problem).constraints.notes()
    names, limited = space.resources.names, space.resources.limited
    if unused := [names[column] for column in limited if not space.is_used[column]]:
        yield f"Nothing uses {listed(unused)}, so a limit there has no effect."
