"""What a user describes: a system, as the keys of a problem file, and a design of it."""

from ._decisions import BEHAVIOURS_DECISIONS, DECISIONS, FURTHER_DECISIONS, TIME_CHOICES, keys_allow
from ._demand import AVAILABILITY, MEASURES, PRODUCTION, levels_and_shares
from ._design import choices_data, decisions_of
from ._group import check_groups, needed, outermost
from ._parse import Locator, parse_system
from ._pool import pool_uses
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
    "DECISIONS",
    "FORMAT",
    "FURTHER_DECISIONS",
    "MEASURES",
    "PRODUCTION",
    "TIME_CHOICES",
    "Locator",
    "check_groups",
    "choices_data",
    "decisions_of",
    "has_yearly_costs",
    "keys_allow",
    "levels_and_shares",
    "needed",
    "objective_of",
    "outermost",
    "parse_system",
    "pool_uses",
    "resource_names",
    "subsystem_names",
    "to_data",
    "without_demand",
]
