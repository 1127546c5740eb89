"""The base class of all subsystem models."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .._description._behaviours import stock_uses
from .._description._component import component_uses
from .._description._sizes import MAX_COMPONENTS
from .._description._subsystem import Subsystem, repairman_uses


class SubsystemModel:
    """How one subsystem behaves. A subclass defines `unavailability(self, **decisions)`.

    Its typed class attributes are fields, which are filled and checked from the subsystem's
    `parameters`. `self.subsystem` holds the subsystem's standard keys, such as `k` and `mttf`.
    """

    subsystem: Subsystem
    # It takes one keyword for each decision, so each model's signature is its own.
    unavailability: Callable[..., float]

    def __init__(self, **parameters: Any) -> None:
        vars(self).update(parameters)

    def decisions(self) -> Mapping[str, Sequence[Any]]:
        """The values that each decision may take. Each combination of them is an option."""
        subsystem = self.subsystem
        fewest = subsystem.min_components or subsystem.k
        return {"components": range(fewest, (subsystem.max_components or MAX_COMPONENTS) + 1)}

    def usage(self, **decisions: Any) -> Mapping[str, float]:
        """What an option uses of each resource. It need not be linear, nor rise."""
        used: dict[str, float] = {}
        for count, amounts in (
            (decisions.get("components", 1), component_uses(self.subsystem)),
            (decisions.get("repairmen", 0), repairman_uses(self.subsystem)),
            (decisions.get("stock", 0), stock_uses(self.subsystem)),
        ):
            for resource, amount in amounts.items():
                used[resource] = used.get(resource, 0) + count * amount
        return used
