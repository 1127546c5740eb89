"""What a user describes: a system, as the keys of a problem file, and a design of it."""

from .._behaviours import maintenance_interval
from .._keys._component import (
    FAILURE_KEYS,
    REPAIR_KEYS,
    STANDARD_RESOURCES,
    component_uses,
    load_ratio,
    mean_times,
    never_fails,
)
from .._keys._record import FrozenDict, PlacedError, Record, first_repeat
from .._keys._sizes import MAX_SUBSYSTEMS
from .._keys._subsystem import (
    BUILT_IN_MODEL,
    component_types,
    has_capacity,
    has_distribution,
    has_own_model,
    installed_count,
    type_names,
)
from .._keys._time_units import HOURS_IN, time_unit_named
from .._keys._values import FieldError, Limits, Name, Probability, checked_factor, one_of
from ._decisions import BEHAVIOURS_DECISIONS, DECISIONS, FURTHER_DECISIONS, TIME_CHOICES, keys_allow
from ._demand import AVAILABILITY, MEASURES, PRODUCTION, levels_and_shares
from ._design import decisions_of
from ._group import check_groups, needed, outermost
from ._pool import pool_uses
from ._parse import Locator, parse_system
from ._system import (
    FORMAT,
    has_yearly_costs,
    objective_of,
    resource_names,
    subsystem_names,
    to_data,
    without_demand,
)

__all__ = [
    "AVAILABILITY",
    "BEHAVIOURS_DECISIONS",
    "BUILT_IN_MODEL",
    "DECISIONS",
    "FAILURE_KEYS",
    "FORMAT",
    "FURTHER_DECISIONS",
    "HOURS_IN",
    "MAX_SUBSYSTEMS",
    "MEASURES",
    "PRODUCTION",
    "REPAIR_KEYS",
    "STANDARD_RESOURCES",
    "STOCK_KEYS",
    "FieldError",
    "FrozenDict",
    "Limits",
    "Locator",
    "Name",
    "PlacedError",
    "Probability",
    "Record",
    "check_groups",
    "checked_factor",
    "component_types",
    "component_uses",
    "decisions_of",
    "first_repeat",
    "has_capacity",
    "has_distribution",
    "has_own_model",
    "installed_count",
    "keys_allow",
    "levels_and_shares",
    "load_ratio",
    "maintenance_interval",
    "mean_times",
    "needed",
    "never_fails",
    "objective_of",
    "one_of",
    "outermost",
    "parse_system",
    "pool_uses",
    "TIME_CHOICES",
    "has_yearly_costs",
    "resource_names",
    "subsystem_names",
    "time_unit_named",
    "to_data",
    "type_names",
    "without_demand",
]
STOCK_KEYS = BEHAVIOURS_DECISIONS[0].keys
