"""What tells one design from another, in words."""

from collections import defaultdict
from collections.abc import Iterator

from rap_problems._core import joined, listed
from rap_problems._description import FURTHER_DECISIONS

from .. import _words as words
from .._rating import Rating, SubsystemRating

_MOST_NAMED = 6


def option_in_words(subsystem: SubsystemRating) -> str:
    """All that is chosen for one subsystem."""
    parts = [words.types_text(subsystem.types) or words.counted(subsystem.components, "component")]
    for decision in FURTHER_DECISIONS:
        if (count := getattr(subsystem, decision.name)) is not None:
            parts.append(words.counted(count, decision.one, decision.many))
    return ", ".join(filter(None, [*parts, choices_in_words(subsystem)]))


def choices_in_words(subsystem: SubsystemRating) -> str:
    return ", ".join(subsystem._actions.values()) or words.choices_text(subsystem.choices)


def actions_in_words(rating: Rating) -> str:
    """The tests and replacements that a design chooses, as a sentence, or else nothing."""
    holders = defaultdict(list)
    for subsystem in rating.subsystems:
        if subsystem._actions:
            holders[joined(list(subsystem._actions.values()))].append(subsystem.name)
    parts = [f"for {listed(names)}, {actions}" for actions, names in holders.items()]
    if len(parts) > _MOST_NAMED:
        parts[_MOST_NAMED - 1 :] = ["the table has the rest"]
    return f"F{'; '.join(parts)[1:]}." if parts else ""


def change_in_words(before: SubsystemRating, after: SubsystemRating) -> str:
    """What one subsystem gains and loses, or nothing if it is built the same way."""
    return joined(changes) if (changes := list(_changes(before, after))) else ""


def changes_in_words(before: Rating, after: Rating) -> str:
    """The same for a whole design, as it reads on from "it has"."""
    pairs = zip(before.subsystems, after.subsystems, strict=True)
    changes = [
        f"{text} for {old.name}" for old, new in pairs if (text := change_in_words(old, new))
    ]
    for pool in _step(before.design.pool, after.design.pool, "repairman", "repairmen"):
        changes.insert(0, f"{pool} in the pool")
    if len(changes) > _MOST_NAMED:
        changes[_MOST_NAMED - 1 :] = [f"and changes to {len(changes) - _MOST_NAMED + 1:,} more"]
    return "; ".join(changes)


def _changes(before: SubsystemRating, after: SubsystemRating) -> Iterator[str]:
    old, new = before.types or {}, after.types or {}
    for name in {**old, **new}:
        yield from _step(old.get(name), new.get(name), name, name)
    if not (old or new):
        yield from _step(before.components, after.components, "component", "components")
    for decision in FURTHER_DECISIONS:
        old_count, new_count = getattr(before, decision.name), getattr(after, decision.name)
        yield from _step(old_count, new_count, decision.one, decision.many)
    for name, value in after.choices.items():
        if value == before.choices[name]:
            continue
        if name in after._actions:
            yield f'"{after._actions[name]}" in place of "{before._actions[name]}"'
        else:
            yield f"{name} = {value} in place of {before.choices[name]}"


def _step(before: int | None, after: int | None, one: str, many: str) -> Iterator[str]:
    if step := (after or 0) - (before or 0):
        yield f"{abs(step):,} {'more' if step > 0 else 'fewer'} {one if abs(step) == 1 else many}"
