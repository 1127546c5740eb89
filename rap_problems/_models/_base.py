"""The base class of all subsystem models."""

from collections.abc import Callable, Mapping
from typing import Any

from .._description._decisions import DECISIONS
from .._description._subsystem import Subsystem
from .._keys._component import component_uses
from .._keys._sizes import MAX_COMPONENTS
from .._keys._subsystem import fewest_components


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

    def decisions(self) -> Mapping[str, Any]:
        """Each decision's values, or a pymoo `Real`. Each combination of values is an option."""
        subsystem = self.subsystem
        fewest = fewest_components(subsystem)
        return {"components": range(fewest, (subsystem.max_components or MAX_COMPONENTS) + 1)}

    def usage(self, **decisions: Any) -> Mapping[str, float]:
        """What an option uses of each resource. It need not be linear, nor rise."""
        subsystem, components = self.subsystem, decisions.get("components", 1)
        uses = component_uses(subsystem, subsystem)
        used = {name: components * amount for name, amount in uses.items()}
        # Components that are there already are not paid for.
        used["cost"] = max(components - subsystem.installed, 0) * subsystem.cost
        for decision in DECISIONS[1:]:
            count = decisions.get(decision.name, 0)
            for resource, amount in decision.uses(subsystem).items():
                used[resource] = used.get(resource, 0) + count * amount
        return used
