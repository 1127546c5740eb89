"""The keys that say how real equipment fails, and how they must go together."""

import math
from typing import Self

from pydantic import model_validator

from .._core import decimal
from ._component import Component
from ._record import FrozenDict
from ._sizes import MAX_COMPONENTS
from ._time_units import HOURS_IN
from ._values import Amount, Amounts, BelowOne, CountFromZero, Positive

STOCK_KEYS = ("stock_cost", "stock_uses", "min_stock", "max_stock")
# The key that turns each behaviour on.
BEHAVIOUR_KEYS = ("common_cause", "start_failure", "maintenance_time", "lead_time")


class Behaviours(Component):
    """A subsystem's keys for common causes, failed starts, planned maintenance and stock."""

    common_cause: BelowOne | None = None
    common_cause_mttr: Positive | None = None
    start_failure: BelowOne | None = None
    maintenance_time: Amount | None = None
    maintenance_interval: Positive | None = None
    lead_time: Positive | None = None
    stock_cost: Amount = 0.0
    stock_uses: Amounts = FrozenDict()
    min_stock: CountFromZero = 0
    max_stock: CountFromZero | None = None

    @model_validator(mode="after")
    def _check_behaviours(self) -> Self:
        self._check_order("min_stock", "max_stock")
        if "cost" in self.stock_uses:
            raise ValueError("cost is under stock_uses; write it as stock_cost.")
        return self

    def _refuse_stray_keys(self) -> None:
        """Refuse a key that would have no effect in the built-in model, for want of another."""
        for key, needed in (
            ("common_cause_mttr", "common_cause"),
            ("maintenance_interval", "maintenance_time"),
            *((key, "lead_time") for key in STOCK_KEYS),
        ):
            if key not in self.model_fields_set or getattr(self, needed) is not None:
                continue
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} is given, but {needed} is not; add it, or drop {key}.")


def has_behaviours(keys: Behaviours) -> bool:
    return any(getattr(keys, key) for key in BEHAVIOUR_KEYS)


def stock_uses(keys: Behaviours) -> dict[str, float]:
    """What one part on the shelf uses of each resource."""
    return {"cost": keys.stock_cost, **keys.stock_uses}


def maintenance_interval(keys: Behaviours, time_unit: str) -> float:
    """The time between two planned stops of one component, which is by default a year."""
    return keys.maintenance_interval or HOURS_IN["years"] / HOURS_IN[time_unit]


def most_maintainable(keys: Behaviours, time_unit: str) -> int:
    """The most components whose planned stops fit in one interval, one after another."""
    if not keys.maintenance_time:
        return MAX_COMPONENTS
    # A year in another unit has been rounded, and must not fall just short of a whole number.
    interval = decimal(float(f"{maintenance_interval(keys, time_unit):.15g}"))
    return min(math.floor(interval / decimal(keys.maintenance_time)), MAX_COMPONENTS)
