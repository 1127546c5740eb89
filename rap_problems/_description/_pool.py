"""The crew that all subsystems share."""

from typing import Self

from pydantic import model_validator

from .._keys._declarations import with_yearly_cost
from .._keys._record import FrozenDict, Record
from .._keys._values import Amount, Amounts, Count


class Pool(Record):
    """The crew that all subsystems share: what one repairman takes, and how many there may be."""

    cost: Amount = 0.0
    uses: Amounts = FrozenDict()
    min_repairmen: Count = 1
    max_repairmen: Count | None = None
    yearly_cost: Amount | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_order("min_repairmen", "max_repairmen")
        if "cost" in self.uses:
            raise ValueError("cost is under uses; write it as a key of its own.")
        return self


def pool_uses(pool: Pool) -> dict[str, float]:
    """What one repairman of the pool uses of each resource."""
    return with_yearly_cost({"cost": pool.cost, **pool.uses}, pool.yearly_cost)
