"""When a key that a problem accepts has no effect on what a result shows.

Keys that never go together are refused instead, in `rap_problems`. The bounds on counts are not
here, since every design is checked against them.
"""

from collections.abc import Callable
from dataclasses import dataclass

from rap_problems import System
from rap_problems._description import (
    FAILURE_KEYS,
    REPAIR_KEYS,
    STOCK_KEYS,
    component_types,
    has_capacity,
    has_own_model,
    levels_and_shares,
    needed,
    never_fails,
)
from rap_problems._objectives import TotalCost

from ._built_subsystems import Built, Command

_STANDBY = ("standby", "dormancy")
_COMMON_CAUSE = ("common_cause", "common_cause_mttr")
_STOPS = ("maintenance_time", "maintenance_interval")
_DISTRIBUTIONS = ("failure_distribution", "failure_shape", "repair_distribution", "repair_shape")
_FACTORS = ("mttf_error_factor", "mttr_error_factor")
_CREW = ("repairman_cost", "repairman_uses", "min_repairmen", "max_repairmen")
_OF_FAILURES = (*_STANDBY, *_COMMON_CAUSE, "start_failure", "lead_time", *_DISTRIBUTIONS)


@dataclass(frozen=True)
class Rule:
    """Keys of a subsystem, or of its types, that have no effect where a condition holds."""

    keys: tuple[str, ...]
    holds: Callable[[Built], bool]
    # It reads on from "has no effect", and takes the subsystems' names.
    words: str


@dataclass(frozen=True)
class SystemRule:
    """Top-level keys that have no effect where a condition holds."""

    keys: tuple[str, ...]
    holds: Callable[[System, Command], bool]
    # It reads on from "has no effect".
    words: str


def _is_rated(built: Built) -> bool:
    """Whether the design is only rated. In choosing one, every price and every type counts."""
    return built.command in ("evaluate", "simulate")


def _is_overruled(key: str) -> Callable[[Built], bool]:
    return lambda built: bool(
        getattr(built.subsystem, key)
        and built.subsystem.types
        and all(getattr(kind, key) for kind in built.subsystem.types)
    )


# The first rule that holds for a key gives the reason. These hold for every model.
_FOR_ALL = (
    Rule(
        _FACTORS,
        lambda built: built.command != "sensitivity",
        "on {} here: only `rapopt sensitivity` uses error factors.",
    ),
    *(Rule((key,), _is_overruled(key), "on {}: each type has its own.") for key in _FACTORS),
    Rule(
        (*FAILURE_KEYS, *REPAIR_KEYS, "availability", *_OF_FAILURES, *_STOPS, *_FACTORS),
        lambda built: not built.can_decide,
        "on the system through {}: the other subsystems alone decide whether it is up. Check the "
        "paths, the edges and the groups.",
    ),
)

BUILT_IN_RULES = (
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
        (*REPAIR_KEYS, *_OF_FAILURES, *_FACTORS),
        lambda built: built.never_fails,
        "on {}: the components never fail.",
    ),
    Rule(
        _STOPS,
        lambda built: built.never_fails and built.has_spare,
        "on {}: a spare that never fails covers each stop.",
    ),
    Rule(
        _STANDBY,
        lambda built: built.lacks_spare,
        "on {}: the design has no spare there, so every component runs and ages.",
    ),
    Rule(
        ("start_failure",),
        lambda built: built.lacks_spare,
        "on {}: the design has no spare there to start. A subsystem in parallel with another is "
        "taken to run all the time.",
    ),
    Rule(
        _COMMON_CAUSE,
        lambda built: built.lacks_like_components,
        "on {}: a common cause needs two components of one type within a subsystem, and does not "
        "reach from one subsystem to another.",
    ),
    Rule(
        ("common_cause_mttr",),
        lambda built: not built.subsystem.common_cause,
        "on {}: the share of common causes is 0.",
    ),
    Rule(
        ("maintenance_interval",),
        lambda built: not built.subsystem.maintenance_time,
        "on {}: the stops take no time.",
    ),
    Rule(
        _DISTRIBUTIONS,
        lambda built: built.command != "simulate",
        "on {} here: these figures take only the mean times.",
    ),
    Rule(
        ("stock_cost", "stock_uses"),
        lambda built: _is_rated(built) and built.stock == 0,
        "on {}: the design keeps no parts there.",
    ),
    Rule(
        ("cost",),
        lambda built: _is_rated(built) and all(n <= kind.installed for kind, n in built.types),
        "on {}: the design adds nothing to what is installed, which is not charged.",
    ),
    Rule(
        ("type",),
        lambda built: _is_rated(built) and len(built.types) < len(built.subsystem.types),
        "on {} where the design has no component of that type.",
    ),
)

# Only its code says what a user's model does with the standard keys.
_UNLESS_READ = "on {} by itself, and counts only if the model reads it."
USERS_MODEL_RULES = (
    *_FOR_ALL,
    Rule((*_OF_FAILURES, *_STOPS), lambda built: True, _UNLESS_READ),
    Rule(_CREW, lambda built: bool(built.types) and not built.has_crew, _UNLESS_READ),
    Rule(STOCK_KEYS, lambda built: bool(built.types) and built.stock is None, _UNLESS_READ),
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
    is_line = system.paths is None and system.edges is None
    return is_line and all(needed(group) == len(group.members) for group in system.groups)


SYSTEM_RULES = (
    SystemRule(
        ("downtime_cost", "horizon"),
        lambda system, _: system.objective != TotalCost.name,
        f'here: only the objective "{TotalCost.name}" puts a price on downtime.',
    ),
    SystemRule(
        ("target",),
        lambda _, command: command == "simulate",
        "on a simulation; `rapopt evaluate` checks a design against it.",
    ),
    SystemRule(
        ("mixing",),
        lambda system, _: all(len(subsystem.types) < 2 for subsystem in system.subsystems),
        "here: no subsystem has two types.",
    ),
    SystemRule(
        ("shutoff",),
        lambda system, _: system.shutoff == "none" and _nothing_is_left_to_age(system),
        "here: no subsystem that is down has a good component that could rest.",
    ),
    SystemRule(
        ("shutoff",),
        lambda system, _: system.shutoff == "system" and len(system.subsystems) == 1,
        "here: there is no other subsystem to stop.",
    ),
    SystemRule(
        ("model",),
        lambda system, _: all(subsystem.model != system.model for subsystem in system.subsystems),
        "at the top level: every subsystem names a model of its own.",
    ),
    SystemRule(
        ("group",),
        lambda system, _: _has_no_vote(system),
        "on the system's figures: each group needs all its members, so every subsystem is in "
        "series. If some stand in for others, give their group a vote, k.",
    ),
    SystemRule(
        ("demand",),
        lambda system, _: not all(share for _, share in levels_and_shares(system.demand)),
        "at a level whose share is 0.",
    ),
)
