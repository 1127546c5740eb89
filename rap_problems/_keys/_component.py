"""A component: how often it fails, how long a repair takes, and what it uses."""

import math
from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from .._core import decimal, nearest, unknown
from ._declarations import Key, with_yearly_cost
from ._record import FrozenDict, Record
from ._values import Amount, Amounts, CountFromZero, ErrorFactor, Life, Name, Positive, UpShare

STANDARD_RESOURCES = ("cost", "weight", "volume")
FAILURE_KEYS = ("mttf", "mtbf", "failure_rate")
REPAIR_KEYS = ("mttr", "repair_rate")
RATE_KEYS = (*FAILURE_KEYS, *REPAIR_KEYS, "availability")


class Rates(Record):
    """How often something fails, how long a repair takes, and what one costs."""

    name: Annotated[Name | None, Key("word", "Name")] = None
    mttf: Annotated[Life | None, Key("time", "MTTF")] = None
    mtbf: Annotated[Life | None, Key("time", "MTBF")] = None
    failure_rate: Annotated[Amount | None, Key("rate", "Failure rate")] = None
    mttr: Annotated[Positive | None, Key("time", "MTTR")] = None
    repair_rate: Annotated[Positive | None, Key("rate", "Repair rate")] = None
    repair_cost: Annotated[Amount | None, Key("money", "Repair cost", needs_mean_times=True)] = None

    def _implied_life(self) -> float | None:
        """The mean time to a noticed failure, where other keys stand in for the rates."""
        return None

    def _implied_repair(self) -> float | None:
        return None


class Component(Rates):
    """The rates of one component, and what it uses of each resource."""

    availability: Annotated[UpShare | None, Key("share", "Availability")] = None
    cost: Annotated[Amount, Key("money", "Cost")] = 0.0
    yearly_cost: Annotated[Amount | None, Key("money", "Yearly cost")] = None
    weight: Annotated[Amount, Key("amount", "Weight")] = 0.0
    volume: Annotated[Amount, Key("amount", "Volume")] = 0.0
    uses: Annotated[Amounts, Key("amounts", "Uses")] = FrozenDict()
    installed: Annotated[CountFromZero, Key("count", "Installed")] = 0
    capacity: Annotated[Positive | None, Key("amount", "Capacity")] = None
    mttf_error_factor: Annotated[ErrorFactor | None, Key("number", "MTTF error factor")] = None
    mttr_error_factor: Annotated[ErrorFactor | None, Key("number", "MTTR error factor")] = None

    @classmethod
    def _unknown_key(cls, key: str, known: list[str]) -> str:
        if nearest(key, known):
            return unknown("key", key, known)
        return (
            f"unknown key {key!r}. If it is a resource, name it in [limits] and write "
            f"uses = {{ {key!r} = ... }}. The keys here are {', '.join(known)}."
        )

    def _checked_rate_keys(self) -> list[str]:
        """The keys of the rates that are given, once no two keys clash."""
        given = self._given(*RATE_KEYS)
        for first, second in pairwise(given):
            if (first in FAILURE_KEYS) == (second in FAILURE_KEYS) and second != "availability":
                raise ValueError(f"{first} and {second} are both given; keep one.")
        if self.availability is not None and len(given) > 1:
            raise ValueError(
                f"availability and {given[0]} are both given; "
                "give either the availability or the two rates."
            )
        if self.availability is not None and self.repair_cost:
            raise ValueError(
                "repair_cost is given, but an availability alone does not say how often there is "
                "a repair; give mttf and mttr in its place."
            )
        for resource in STANDARD_RESOURCES:
            if resource in self.uses:
                raise ValueError(f"{resource} is under uses; write it as a key of its own.")
        return given

    def _refuse_missing_rates(self) -> None:
        if self.availability is not None or never_fails(self):
            return
        if not mean_life(self):
            raise ValueError("mttf is missing; give mttf, mtbf, failure_rate or availability.")
        if not mean_repair(self):
            raise ValueError("mttr is missing; give mttr or repair_rate.")


class ComponentType(Component):
    """One of the kinds of component that a subsystem may be built from."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        # Without any rates it may be meant for a user's model, which its subsystem knows.
        if self._checked_rate_keys():
            self._refuse_missing_rates()
        return self


class ModelledType(ComponentType):
    """A type of a subsystem with a user's model, which may need only some of the rates."""

    def _refuse_missing_rates(self) -> None:
        """None is required."""


def mean_life(rates: Rates) -> float | None:
    """The mean time to a noticed failure, if it is known."""
    if rates.failure_rate is not None:
        return 1 / rates.failure_rate if rates.failure_rate else math.inf
    return rates.mttf or rates.mtbf or rates._implied_life()


def mean_repair(rates: Rates) -> float | None:
    return 1 / rates.repair_rate if rates.repair_rate else rates.mttr or rates._implied_repair()


def never_fails(kind: Component) -> bool:
    """Whether it has no failures that are noticed."""
    return kind.availability == 1 or mean_life(kind) == math.inf


def mean_times(kind: Component) -> tuple[float, float] | None:
    """Mean time to a noticed failure and to its repair, or None when they are not both known."""
    life, repair = mean_life(kind), mean_repair(kind)
    if kind.availability == 1 or life == math.inf:
        return math.inf, repair or 1.0
    return (life, repair) if life and repair else None


def load_ratio(kind: Component) -> float:
    """ρ = λ/μ, which is all that the steady state needs."""
    if times := mean_times(kind):
        return times[1] / times[0]
    assert kind.availability is not None
    # In decimal, so that 0.999999999 leaves exactly 1e-9.
    return float(1 - decimal(kind.availability)) / kind.availability


def component_uses(kind: Component, subsystem: Component) -> dict[str, float]:
    """What one component uses of each resource. A type's yearly cost beats its subsystem's."""
    uses = {"cost": kind.cost, "weight": kind.weight, "volume": kind.volume, **kind.uses}
    yearly_cost = subsystem.yearly_cost if kind.yearly_cost is None else kind.yearly_cost
    return with_yearly_cost(uses, yearly_cost)
