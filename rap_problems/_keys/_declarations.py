"""What is declared once of a key or a decision, for sheets, tables and sentences to loop over."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal

from pydantic import BaseModel

# The decisions of one subsystem, by name, such as {"components": 3, "repairmen": 1}.
Decisions = dict[str, Any]
# The resource that all costs of a year add up to.
YEARLY_COST = "yearly_cost"


@dataclass(frozen=True)
class Key:
    """What a key means. It stands in the annotation of the key's field, beside its check."""

    # An "amount" is in a unit of the user's, and "amounts" maps resources to such.
    kind: Literal["time", "rate", "share", "money", "count", "amount", "amounts", "number", "word"]
    label: str
    # The key without which it has no effect.
    needs: str | None = None
    # Whether it is a time that is set against mttf and mttr, so that an availability will not do.
    needs_mean_times: bool = False
    # Whether it may also be a list to choose from, or "best".
    is_choice: bool = False


@cache
def declared_keys(table: type[BaseModel]) -> Mapping[str, Key]:
    """The keys of a table that hold one value each, by name."""
    return {
        name: note
        for name, field in table.model_fields.items()
        for note in field.metadata
        if isinstance(note, Key)
    }


@dataclass(frozen=True)
class CountedDecision:
    """A decision that counts things, and has a field in a `Design` and in a result's rows.

    Its range is given by the keys `min_<name>` and `max_<name>`, and what one more takes by
    `<prefix>cost` and `<prefix>uses`.
    """

    name: str
    # What it counts, as in "1 repairman" and "2 repairmen".
    one: str
    many: str
    prefix: str

    @property
    def label(self) -> str:
        return self.name.capitalize()

    @cached_property
    def keys(self) -> tuple[str, str, str, str]:
        """Those of its cost, its other uses, its least and its most."""
        return f"{self.prefix}cost", f"{self.prefix}uses", f"min_{self.name}", f"max_{self.name}"

    def bounds(self, table: object) -> tuple[int | None, int | None]:
        """The least and the most that a subsystem, or the pool, gives for it."""
        return getattr(table, f"min_{self.name}"), getattr(table, f"max_{self.name}")

    def uses(self, subsystem: object) -> dict[str, float]:
        """What one more takes of the cost and of the resources under its `uses`."""
        cost = getattr(subsystem, f"{self.prefix}cost")
        uses = {"cost": cost, **getattr(subsystem, f"{self.prefix}uses")}
        return with_yearly_cost(uses, getattr(subsystem, self.prefix + YEARLY_COST, None))


def with_yearly_cost(uses: dict[str, float], yearly_cost: float | None) -> dict[str, float]:
    return uses | {YEARLY_COST: uses.get(YEARLY_COST, 0) + yearly_cost} if yearly_cost else uses


COMPONENTS = CountedDecision("components", "component", "components", prefix="")
REPAIRMEN = CountedDecision("repairmen", "repairman", "repairmen", prefix="repairman_")
