"""How real equipment departs from the plain k-out-of-n subsystem, with a file for each way.

A new behaviour is a subclass of `Behaviour`, named twice below. `_models/_k_out_of_n/` composes
them, and names none.
"""

from typing import Any

from .._keys._component import Component, mean_repair, never_fails
from .._keys._modes import Mode
from ._base import Behaviour, Cause, ChoosingBehaviour, NoEffect, QueueingBehaviour
from ._common_cause import CommonCause, CommonCauseKeys
from ._delay import Delay, DelayKeys
from ._failed_starts import FailedStartKeys, FailedStarts
from ._hidden_failures import HiddenFailureKeys, HiddenFailures
from ._maintenance import Maintenance, MaintenanceKeys, maintenance_interval
from ._stock import Stock, StockKeys
from ._wear import Wear, WearKeys, wears_out

__all__ = [
    "ALWAYS_LISTED",
    "BEHAVIOURS",
    "CAUSES",
    "FAILURES",
    "REPAIRMAN",
    "Behaviour",
    "BehaviourKeys",
    "Cause",
    "ChoosingBehaviour",
    "NoEffect",
    "QueueingBehaviour",
    "behaviours_of",
    "is_perfect",
    "maintenance_interval",
    "wears_out",
]

# Each takes its steps on what those before it have made.
BEHAVIOURS: tuple[type[Behaviour[Any]], ...] = (
    Wear,
    CommonCause,
    FailedStarts,
    Maintenance,
    Stock,
    Delay,
    HiddenFailures,
)


class BehaviourKeys(
    HiddenFailureKeys,
    WearKeys,
    DelayKeys,
    StockKeys,
    MaintenanceKeys,
    FailedStartKeys,
    CommonCauseKeys,
):
    """The keys of a plain subsystem, and those of every behaviour."""


def _repair_time(subsystem: BehaviourKeys, mode: Mode) -> float:
    return 0 if mode.hidden else mean_repair(mode) or 0


FAILURES = Cause("failures", "Failures", 0, _repair_time)
REPAIRMAN = Cause("waiting_for_repairman", "Wait for a repairman", 20, _repair_time)
# In the order in which they are shown. A result lists the further ones only where it has them.
ALWAYS_LISTED = (FAILURES, CommonCause.cause, REPAIRMAN, Stock.cause, Maintenance.cause)
CAUSES = tuple(filter(None, dict.fromkeys([*ALWAYS_LISTED, *(each.cause for each in BEHAVIOURS)])))
_KEYS = {"modes", *(key for behaviour in BEHAVIOURS for key in behaviour.key_names())}


def behaviours_of(subsystem: BehaviourKeys) -> list[type[Behaviour[Any]]]:
    """Those that a subsystem's keys turn on."""
    if subsystem.model_fields_set.isdisjoint(_KEYS):
        return []
    return [behaviour for behaviour in BEHAVIOURS if behaviour.amount(subsystem)]


def is_perfect(subsystem: BehaviourKeys, kind: Component) -> bool:
    """Whether one of a subsystem's types never fails, in any way."""
    return never_fails(kind) and not any(each.adds_failures for each in behaviours_of(subsystem))
