"""A component: how often it fails, how long a repair takes, and what it uses."""

import math
from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from .._core import decimal, nearest, unknown
from ._declarations import Key
from ._record import FrozenDict, Record
from ._values import Amount, Amounts, CountFromZero, ErrorFactor, Life, Name, Positive, UpShare

STANDARD_RESOURCES = ("cost", "weight", "volume")
FAILURE_KEYS = ("mttf", "mtbf", "failure_rate")
REPAIR_KEYS = ("mttr", "repair_rate")
RATE_KEYS = (*FAILURE_KEYS, *REPAIR_KEYS, "availability")


class Component(Record):
    """The rates of one component, and what it uses of each resource."""

    name: Annotated[Name | None, Key("word", "Name")] = None
    mttf: Annotated[Life | None, Key("time", "MTTF")] = None
    mtbf: Annotated[Life | None, Key("time", "MTBF")] = None
    failure_rate: Annotated[Amount | None, Key("rate", "Failure rate")] = None
    mttr: Annotated[Positive | None, Key("time", "MTTR")] = None
    repair_rate: Annotated[Positive | None, Key("rate", "Repair rate")] = None
    availability: Annotated[UpShare | None, Key("share", "Availability")] = None
    cost: Annotated[Amount, Key("money", "Cost")] = 0.0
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
        for resource in STANDARD_RESOURCES:
            if resource in self.uses:
                raise ValueError(f"{resource} is under uses; write it as a key of its own.")
        return given

    def _refuse_missing_rates(self) -> None:
        if self.availability is not None or never_fails(self):
            return
        if not (self.mttf or self.mtbf or self.failure_rate):
            raise ValueError("mttf is missing; give mttf, mtbf, failure_rate or availability.")
        if not (self.mttr or self.repair_rate):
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


def never_fails(kind: Component) -> bool:
    return kind.availability == 1 or kind.failure_rate == 0 or math.inf in (kind.mttf, kind.mtbf)


def mean_times(kind: Component) -> tuple[float, float] | None:
    """Mean time to failure and to repair, or None when they are not both known."""
    life = 1 / kind.failure_rate if kind.failure_rate else kind.mttf or kind.mtbf
    repair = 1 / kind.repair_rate if kind.repair_rate else kind.mttr
    if never_fails(kind):
        return math.inf, repair or 1.0
    return (life, repair) if life and repair else None


def load_ratio(kind: Component) -> float:
    """ρ = λ/μ, which is all that the steady state needs."""
    if times := mean_times(kind):
        return times[1] / times[0]
    assert kind.availability is not None
    # In decimal, so that 0.999999999 leaves exactly 1e-9.
    return float(1 - decimal(kind.availability)) / kind.availability


def component_uses(kind: Component) -> dict[str, float]:
    """What one component uses of each resource."""
    return {"cost": kind.cost, "weight": kind.weight, "volume": kind.volume, **kind.uses}
