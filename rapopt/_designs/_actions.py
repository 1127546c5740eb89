"""What must be done to have a design: all that it has beyond the plant as it stands."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rap_problems import Pool, Subsystem, System
from rap_problems._core import joined, listed
from rap_problems._description import FURTHER_DECISIONS, TIME_CHOICES, pool_uses
from rap_problems._keys import (
    REPAIRMEN,
    YEARLY_COST,
    component_types,
    component_uses,
    has_own_model,
    type_names,
)

from .. import _words as words
from .._rating import Rating, SubsystemRating
from .._rendering import Section, Table
from ._changes import choices_in_words

# With more actions than this, the dearest come first.
_FEW_ACTIONS = 15
# A smaller share of a cost is the rounding of the others.
_ROUNDING = 1e-9
POOL = "the pool"


@dataclass(frozen=True)
class Action:
    """Something to do `where`, in all its copies, and what that costs at once and in a year.

    Most add a `count` of things, which are called `one` and `many`. The others are just `text`.
    """

    where: str
    text: str
    cost: float
    yearly_cost: float
    verb: str = ""
    count: int = 0
    one: str = ""
    many: str = ""


def is_upgrade(rating: Rating) -> bool:
    return any(rated.installed for rated in rating.subsystems)


def actions_of(system: System, rating: Rating) -> list[Action]:
    """A plant that is partly installed has the least of each further decision already."""
    stands, actions = is_upgrade(rating), list[Action]()
    for subsystem, rated in zip(system.subsystems, rating.subsystems, strict=True):
        actions += _components_to_add(subsystem, rated)
        for decision in FURTHER_DECISIONS:
            present = (decision.bounds(subsystem)[0] or 0) * stands
            if (count := (getattr(rated, decision.name) or 0) - present) > 0:
                verb, uses = "hire" if decision is REPAIRMEN else "add", decision.uses(subsystem)
                actions.append(_adding(verb, count, decision.one, decision.many, uses, rated))
        actions += _choices_to_make(subsystem, rated)
    pool = system.pool or Pool()
    if (count := (rating.design.pool or 0) - pool.min_repairmen * stands) > 0:
        actions.append(_adding("hire", count, REPAIRMEN.one, REPAIRMEN.many, pool_uses(pool), None))
    return actions


def _components_to_add(subsystem: Subsystem, rated: SubsystemRating) -> Iterator[Action]:
    kinds, names = component_types(subsystem), type_names(subsystem) if rated.types else []
    counts = [(rated.types or {}).get(name, 0) for name in names] or [rated.components]
    for kind, name, count in zip(kinds, names or [""], counts, strict=False):
        if (added := count - kind.installed if name else rated.added) > 0:
            # Only its code says what a user's model uses.
            uses = {} if has_own_model(subsystem) else component_uses(kind, subsystem)
            action = _adding("add", added, "component", "components", uses, rated)
            yield replace(action, text=f"{action.text} of type {name}") if name else action


def _choices_to_make(subsystem: Subsystem, rated: SubsystemRating) -> Iterator[Action]:
    if has_own_model(subsystem) and rated.choices:
        yield Action(rated.name, f"choose {choices_in_words(rated)}", 0, 0)
    for name, text in rated._actions.items():
        yield Action(rated.name, text, 0, rated._yearly_costs.get(TIME_CHOICES[name].paid_as, 0))


def _adding(
    verb: str, count: int, one: str, many: str, uses: dict[str, float], to: SubsystemRating | None
) -> Action:
    where, copies = (to.name, to.copies) if to else (POOL, 1)
    text = f"{verb} {words.counted(count, one, many)}" + f" in each of {copies} copies" * (
        copies > 1
    )
    cost, yearly = (count * copies * uses.get(name, 0) for name in ("cost", YEARLY_COST))
    return Action(where, text, cost, yearly, verb, count * copies, one, many)


def additions_in_words(actions: list[Action]) -> str:
    """As in "Add 2 components (Pumps and Fans) and hire 1 repairman (the pool)."."""
    alike = defaultdict(list)
    for action in filter(lambda action: action.count, actions):
        alike[action.verb, action.one, action.many].append(action)
    parts = []
    for (verb, one, many), some in sorted(
        alike.items(), key=lambda pair: pair[0][1] != "component"
    ):
        count, places = sum(each.count for each in some), dict.fromkeys(each.where for each in some)
        parts.append(f"{verb} {words.counted(count, one, many)} ({listed(list(places))})")
    sentence = joined(parts) if parts else "add nothing"
    return f"{sentence[0].upper()}{sentence[1:]}."


def action_sections(system: System, rating: Rating, actions: list[Action]) -> list[Section]:
    """For a new plant it says what the design's own table does, so only a page has it."""
    if not actions:
        return []
    if len(actions) > _FEW_ACTIONS:
        actions = sorted(actions, key=lambda action: -action.cost)
    rows = [(action.where, action.text, action.cost, action.yearly_cost) for action in actions]
    yearly_cost = rating.usage.get(YEARLY_COST, 0)
    rest = (
        _rest(rating.usage["cost"], [action.cost for action in actions]),
        _rest(yearly_cost, [action.yearly_cost for action in actions]),
    )
    if any(rest):
        rows.append(("all else", _what_else(system, rating), *rest))
    header = ["Where", "Action", *(words.titled(system, "cost", t) for t in ("Cost", "A year"))]
    cells = [
        [where, text, *(words.cost(x) if x else "" for x in money)] for where, text, *money in rows
    ]
    width = 4 if yearly_cost else 3
    caption = "Every action, with what it costs. The costs add up to the design's."
    table = Table(header[:width], [row[:width] for row in cells], caption, labels=2)
    return [Section("What to do", [table], detail=not is_upgrade(rating))]


def _rest(whole: float, parts: list[float]) -> float:
    rest = whole - sum(parts)
    return rest if rest > _ROUNDING * whole else 0


def _what_else(system: System, rating: Rating) -> str:
    parts = ["the crews and stock that are there"] * is_upgrade(rating)
    parts += ["repairs and running costs"] * bool(rating._yearly_cost_by_part)
    parts += ["what your own models use"] * any(map(has_own_model, system.subsystems))
    return joined(parts) if parts else "other costs"
