"""What a user describes: a system, as the keys of a problem file, and a design of it."""

from ._copies import has_copies
from ._decisions import BEHAVIOURS_DECISIONS, DECISIONS, FURTHER_DECISIONS, TIME_CHOICES, keys_allow
from ._demand import AVAILABILITY, MEASURES, PRODUCTION, levels_and_shares
from ._design import choices_data, decisions_of
from ._event import event_times, struck_subsystems
from ._group import is_line, needed, outermost
from ._parse import Locator, parse_system
from ._pool import pool_uses
from ._system import (
    FORMAT,
    copies_of,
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
    "choices_data",
    "copies_of",
    "decisions_of",
    "event_times",
    "has_copies",
    "has_yearly_costs",
    "is_line",
    "keys_allow",
    "levels_and_shares",
    "needed",
    "objective_of",
    "outermost",
    "parse_system",
    "pool_uses",
    "resource_names",
    "struck_subsystems",
    "subsystem_names",
    "to_data",
    "without_demand",
]
