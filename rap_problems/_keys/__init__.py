"""What problem files are made of: checked values, declared keys, and a plain subsystem."""

from ._component import (
    FAILURE_KEYS,
    REPAIR_KEYS,
    STANDARD_RESOURCES,
    Component,
    component_uses,
    load_ratio,
    mean_life,
    mean_repair,
    mean_times,
    never_fails,
)
from ._declarations import REPAIRMEN, YEARLY_COST, Decisions, declared_keys
from ._record import FrozenDict, PlacedError, Record, first_repeat
from ._sizes import MAX_SUBSYSTEMS
from ._subsystem import (
    BUILT_IN_MODEL,
    component_types,
    has_capacity,
    has_distribution,
    has_own_model,
    installed_count,
    type_names,
)
from ._time_units import HOURS_IN, time_unit_named, year_in
from ._values import BelowOne, FieldError, Limits, Name, Probability, checked_factor, one_of

__all__ = [
    "BUILT_IN_MODEL",
    "FAILURE_KEYS",
    "HOURS_IN",
    "MAX_SUBSYSTEMS",
    "REPAIRMEN",
    "REPAIR_KEYS",
    "STANDARD_RESOURCES",
    "YEARLY_COST",
    "BelowOne",
    "Component",
    "Decisions",
    "FieldError",
    "FrozenDict",
    "Limits",
    "Name",
    "PlacedError",
    "Probability",
    "Record",
    "checked_factor",
    "component_types",
    "component_uses",
    "declared_keys",
    "first_repeat",
    "has_capacity",
    "has_distribution",
    "has_own_model",
    "installed_count",
    "load_ratio",
    "mean_life",
    "mean_repair",
    "mean_times",
    "never_fails",
    "one_of",
    "time_unit_named",
    "type_names",
    "year_in",
]
