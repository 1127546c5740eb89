"""When a key that a problem accepts has no effect on what a result shows.

Keys that never go together are refused instead, in `rap_problems`. The bounds on counts are not
here, since every design is checked against them. A behaviour's rules are in its own file.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from rap_problems import System
from rap_problems._behaviours import BEHAVIOURS, Behaviour, NoEffect
from rap_problems._description import (
    BEHAVIOURS_DECISIONS,
    FURTHER_DECISIONS,
    is_line,
    levels_and_shares,
)
from rap_problems._keys import (
    FAILURE_KEYS,
    REPAIR_KEYS,
    REPAIRMEN,
    component_types,
    has_capacity,
    has_own_model,
    never_fails,
)
from rap_problems._objectives import TotalCost

from ._built_subsystems import Built

_STANDBY = ("standby", "dormancy")
_OF_LIVES = ("failure_distribution", "failure_shape")
_OF_REPAIRS = ("repair_distribution", "repair_shape")
_DISTRIBUTIONS = (*_OF_LIVES, *_OF_REPAIRS)
_ONLY_MEANS = "on {} here: these figures take only the mean times."
_FACTORS = ("mttf_error_factor", "mttr_error_factor")
_CREW = (*REPAIRMEN.keys, "repairman_yearly_cost")
# Keys of a subsystem, or of its types.
Rule = NoEffect[Built]
_DECISIONS_KEYS = {key for decision in BEHAVIOURS_DECISIONS for key in decision.keys}


def _keys_of(behaviours: Iterable[type[Behaviour[Any]]]) -> list[str]:
    """Those that say how a subsystem behaves, and not what a decision costs."""
    return [key for each in behaviours for key in each.key_names() if key not in _DECISIONS_KEYS]


# The keys that matter only once a component fails, and all those of how one behaves.
_OF_FAILURES = (*_STANDBY, *_DISTRIBUTIONS, *_keys_of(b for b in BEHAVIOURS if not b.takes_away))
_OF_BEHAVIOUR = (*_STANDBY, *_DISTRIBUTIONS, *_keys_of(BEHAVIOURS))


@dataclass(frozen=True)
class SystemRule:
    """Top-level keys that have no effect where a condition holds."""

    keys: tuple[str, ...]
    holds: Callable[[System], bool]
    # It reads on from "has no effect".
    words: str


def _is_overruled(key: str) -> Callable[[Built], bool]:
    return lambda built: bool(
        getattr(built.subsystem, key)
        and built.subsystem.types
        and all(getattr(kind, key) for kind in built.subsystem.types)
    )


def _is_undecided(decision: str) -> Callable[[Built], bool]:
    return lambda built: bool(built.types) and decision not in built.decisions


# The first rule that holds for a key gives the reason. These hold for every model.
_FOR_ALL = (
    Rule(
        _FACTORS,
        lambda built: built.command != "sensitivity",
        "on {} here: only `rapopt sensitivity` uses error factors.",
    ),
    *(Rule((key,), _is_overruled(key), "on {}: each type has its own.") for key in _FACTORS),
    Rule(
        (*FAILURE_KEYS, *REPAIR_KEYS, "availability", *_OF_BEHAVIOUR, *_FACTORS),
        lambda built: not built.can_decide,
        "on the system through {}: the other subsystems alone decide whether it is up. Check the "
        "paths, the edges and the groups.",
    ),
)

BUILT_IN_RULES: tuple[Rule, ...] = (
    *_FOR_ALL,
    Rule(
        _CREW,
        lambda built: built.system.crews == "ample",
        "on {}: crews are ample, so there are no repairmen to choose.",
    ),
    Rule(
        _CREW,
        lambda built: built.system.crews == "pooled",
        "on {}: crews are pooled, and [pool] describes the repairmen.",
    ),
    Rule(
        (*REPAIR_KEYS, *_OF_FAILURES, *_FACTORS, "repair_cost"),
        lambda built: built.never_fails,
        "on {}: the components never fail.",
    ),
    Rule(
        _STANDBY,
        lambda built: built.lacks_spare,
        "on {}: the design has no spare there, so every component runs and ages.",
    ),
    *(rule for behaviour in BEHAVIOURS for rule in behaviour.no_effect),
    Rule(
        _OF_LIVES,
        lambda built: built.command != "simulate" and not built.subsystem.replacement_age,
        _ONLY_MEANS,
    ),
    Rule(_OF_REPAIRS, lambda built: built.command != "simulate", _ONLY_MEANS),
    Rule(
        ("cost",),
        lambda built: built.is_rated and all(n <= kind.installed for kind, n in built.types),
        "on {}: the design adds nothing to what is installed, which is not charged.",
    ),
    Rule(
        ("type",),
        lambda built: built.is_rated and len(built.types) < len(built.subsystem.types),
        "on {} where the design has no component of that type.",
    ),
)

# Only its code says what a user's model does with the standard keys.
_UNLESS_READ = "on {} by itself, and counts only if the model reads it."
USERS_MODEL_RULES: tuple[Rule, ...] = (
    *_FOR_ALL,
    Rule((*_OF_BEHAVIOUR, "mode", "repair_cost"), lambda built: True, _UNLESS_READ),
    *(Rule(each.keys, _is_undecided(each.name), _UNLESS_READ) for each in FURTHER_DECISIONS),
)


def _nothing_is_left_to_age(system: System) -> bool:
    """Whether no good component of a subsystem that is down could rest, or else fail."""
    return all(
        not has_own_model(subsystem)
        and (
            subsystem.k == 1
            or has_capacity(subsystem)
            or all(map(never_fails, component_types(subsystem)))
        )
        for subsystem in system.subsystems
    )


def _has_no_vote(system: System) -> bool:
    return system.paths is None and system.edges is None and all(map(is_line, system.groups))


SYSTEM_RULES = (
    SystemRule(
        ("downtime_cost", "horizon", "discount_rate"),
        lambda system: system.objective != TotalCost.name,
        f'here: only the objective "{TotalCost.name}" puts a price on downtime.',
    ),
    SystemRule(
        ("mixing",),
        lambda system: all(len(subsystem.types) < 2 for subsystem in system.subsystems),
        "here: no subsystem has two types.",
    ),
    SystemRule(
        ("shutoff",),
        lambda system: system.shutoff == "none" and _nothing_is_left_to_age(system),
        "here: no subsystem that is down has a good component that could rest.",
    ),
    SystemRule(
        ("shutoff",),
        lambda system: system.shutoff == "system" and len(system.subsystems) == 1,
        "here: there is no other subsystem to stop.",
    ),
    SystemRule(
        ("model",),
        lambda system: all(subsystem.model != system.model for subsystem in system.subsystems),
        "at the top level: every subsystem names a model of its own.",
    ),
    SystemRule(
        ("group",),
        lambda system: _has_no_vote(system) and not any(e.members for e in system.events),
        "on the system's figures: each group needs all its members, so every subsystem is in "
        "series. If some stand in for others, give their group a vote, k.",
    ),
    SystemRule(
        ("event",),
        lambda system: any(e.duration == 0 or e.failure_rate == 0 for e in system.events),
        "where its duration or its failure_rate is 0.",
    ),
    SystemRule(
        ("demand",),
        lambda system: not all(share for _, share in levels_and_shares(system.demand)),
        "at a level whose share is 0.",
    ),
)
