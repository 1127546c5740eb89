"""The parts of a system: component types, subsystems and the pooled crew."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ._errors import nearest, unknown
from ._fields import (
    MAX_TYPES,
    Amount,
    Amounts,
    Count,
    FrozenDict,
    Name,
    Positive,
    Probability,
    Record,
    Share,
    decimal,
    one_of,
)

STANDARD_RESOURCES = ("cost", "weight", "volume")
FAILURE_KEYS = ("mttf", "mtbf", "failure_rate")
REPAIR_KEYS = ("mttr", "repair_rate")
_SHAPED = ("weibull", "gamma", "lognormal")

Distribution = Annotated[
    Literal["exponential", "weibull", "gamma", "lognormal", "fixed"],
    one_of("exponential", *_SHAPED, "fixed"),
]


def first_repeat(names: Iterable[str]) -> int | None:
    """The position of the first name that stands earlier too."""
    seen = set()
    for position, name in enumerate(names):
        if name in seen:
            return position
        seen.add(name)
    return None


def _check_order(record: Record, low_key: str, high_key: str) -> None:
    low, high = getattr(record, low_key), getattr(record, high_key)
    if low is not None and high is not None and high < low:
        raise ValueError(f"{high_key} is {high}; it must be at least {low_key} ({low}).")


class Component(Record):
    """The rates of one component, and what it uses of each resource."""

    name: Name | None = None
    mttf: Positive | None = None
    mtbf: Positive | None = None
    failure_rate: Positive | None = None
    mttr: Positive | None = None
    repair_rate: Positive | None = None
    availability: Probability | None = None
    cost: Amount = 0.0
    weight: Amount = 0.0
    volume: Amount = 0.0
    uses: Amounts = FrozenDict()

    @classmethod
    def _unknown_key(cls, key: str, known: list[str]) -> str:
        if nearest(key, known):
            return unknown("key", key, known)
        return (
            f"unknown key {key!r}. If it is a resource, name it in [limits] and write "
            f"uses = {{ {key!r} = ... }}. The keys here are {', '.join(known)}."
        )

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def _check_component(self) -> None:
        failure, repair = self._given(*FAILURE_KEYS), self._given(*REPAIR_KEYS)
        for given in (failure, repair):
            if len(given) > 1:
                raise ValueError(f"{given[0]} and {given[1]} are both given; keep one.")
        if self.availability is not None:
            if failure or repair:
                raise ValueError(
                    f"availability and {(failure + repair)[0]} are both given; "
                    "give either the availability or the two rates."
                )
        elif not failure:
            raise ValueError("mttf is missing; give mttf, mtbf, failure_rate or availability.")
        elif not repair:
            raise ValueError("mttr is missing; give mttr or repair_rate.")
        for resource in STANDARD_RESOURCES:
            if resource in self.uses:
                raise ValueError(f"{resource} is under uses; write it as a key of its own.")


class ComponentType(Component):
    """One of the kinds of component that a subsystem may be built from."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_component()
        return self


class Subsystem(Component):
    """A group of components that works while `k` of them do."""

    k: Count = 1
    min_components: Count | None = None
    max_components: Count | None = None
    min_repairmen: Count = 1
    max_repairmen: Count | None = None
    repairman_cost: Amount = 0.0
    repairman_uses: Amounts = FrozenDict()
    standby: Annotated[Literal["active", "warm", "cold"], one_of("active", "warm", "cold")] = (
        "active"
    )
    dormancy: Share | None = None
    failure_distribution: Distribution = "exponential"
    failure_shape: Positive | None = None
    repair_distribution: Distribution = "exponential"
    repair_shape: Positive | None = None
    types: tuple[ComponentType, ...] = Field(default=(), alias="type")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.types:
            self._check_types()
        else:
            self._check_component()
        _check_order(self, "k", "min_components")
        _check_order(self, "k", "max_components")
        _check_order(self, "min_components", "max_components")
        _check_order(self, "min_repairmen", "max_repairmen")
        if "cost" in self.repairman_uses:
            raise ValueError("cost is under repairman_uses; write it as repairman_cost.")
        if self.standby == "warm" and self.dormancy is None:
            raise ValueError("dormancy is missing; warm standby needs one from 0 to 1.")
        if self.standby != "warm" and self.dormancy is not None:
            raise ValueError(f'dormancy is given, but standby is "{self.standby}", not "warm".')
        self._check_shape("failure", self.failure_distribution, self.failure_shape)
        self._check_shape("repair", self.repair_distribution, self.repair_shape)
        return self

    def _check_types(self) -> None:
        own = self._given(*FAILURE_KEYS, *REPAIR_KEYS, "availability")
        own += [key for key in (*STANDARD_RESOURCES, "uses") if getattr(self, key)]
        if own:
            raise ValueError(f"{own[0]} is given beside the types; give it in each type.")
        if len(self.types) > MAX_TYPES:
            raise ValueError(f"there are {len(self.types):,} types; the most is {MAX_TYPES}.")
        names = type_names(self)
        if (position := first_repeat(names)) is not None:
            raise ValueError(f"two types are named {names[position]!r}; rename one.")

    @staticmethod
    def _check_shape(kind: str, distribution: str, shape: float | None) -> None:
        if distribution in _SHAPED and shape is None:
            raise ValueError(f"{kind}_shape is missing; the {distribution} distribution needs it.")
        if distribution not in _SHAPED and shape is not None:
            raise ValueError(
                f"{kind}_shape is given, but the {distribution} distribution has no shape."
            )


class Pool(Record):
    """The crew that all subsystems share: what one repairman takes, and how many there may be."""

    cost: Amount = 0.0
    uses: Amounts = FrozenDict()
    min_repairmen: Count = 1
    max_repairmen: Count | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_order(self, "min_repairmen", "max_repairmen")
        if "cost" in self.uses:
            raise ValueError("cost is under uses; write it as a key of its own.")
        return self


def kinds(subsystem: Subsystem) -> tuple[Component, ...]:
    """The kinds of component on offer: the types, or else the subsystem's own figures."""
    return subsystem.types or (subsystem,)


def type_names(subsystem: Subsystem) -> list[str]:
    """The names of the types; one without a name is T1, T2, ... by its place."""
    return [kind.name or f"T{place}" for place, kind in enumerate(subsystem.types, 1)]


def mean_times(kind: Component) -> tuple[float, float] | None:
    """Mean time to failure and to repair, or None when only the availability is known."""
    life = 1 / kind.failure_rate if kind.failure_rate else kind.mttf or kind.mtbf
    repair = 1 / kind.repair_rate if kind.repair_rate else kind.mttr
    return (life, repair) if life and repair else None


def load_ratio(kind: Component) -> float:
    """ρ = λ/μ, which is all that the steady state needs."""
    if times := mean_times(kind):
        return times[1] / times[0]
    assert kind.availability is not None
    # In decimal, so that 0.999999999 leaves exactly 1e-9.
    return float(1 - decimal(kind.availability)) / kind.availability


def spare_ageing(subsystem: Subsystem) -> float:
    """α: how fast a spare fails, as a share of a working component's rate."""
    return 1.0 if subsystem.standby == "active" else subsystem.dormancy or 0.0


def component_uses(kind: Component) -> dict[str, float]:
    return {"cost": kind.cost, "weight": kind.weight, "volume": kind.volume, **kind.uses}
