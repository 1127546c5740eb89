"""A subsystem: its components, its crew, and the model of how it behaves."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, ValidationInfo, field_validator, model_validator

from ._behaviours import Behaviours
from ._component import (
    RATE_KEYS,
    STANDARD_RESOURCES,
    Component,
    ComponentType,
    ModelledType,
    mean_times,
)
from ._record import FrozenDict, PlacedError, first_repeat
from ._sizes import MAX_TYPES
from ._values import Amount, Amounts, Count, Name, Parameters, Positive, Share, one_of

BUILT_IN_MODEL = "k-out-of-n"
_SHAPED = ("weibull", "gamma", "lognormal")

Distribution = Annotated[
    Literal["exponential", "weibull", "gamma", "lognormal", "fixed"],
    one_of("exponential", *_SHAPED, "fixed"),
]
Standby = Annotated[Literal["active", "warm", "cold"], one_of("active", "warm", "cold")]


class Subsystem(Behaviours):
    """A set of components that works while `k` of them do, or else as its `model` says."""

    k: Count = 1
    min_components: Count | None = None
    max_components: Count | None = None
    min_repairmen: Count = 1
    max_repairmen: Count | None = None
    repairman_cost: Amount = 0.0
    repairman_uses: Amounts = FrozenDict()
    standby: Standby = "active"
    dormancy: Share | None = None
    failure_distribution: Distribution = "exponential"
    failure_shape: Positive | None = None
    repair_distribution: Distribution = "exponential"
    repair_shape: Positive | None = None
    model: Name | None = None
    parameters: Parameters = FrozenDict()
    types: tuple[ComponentType, ...] = Field(default=(), alias="type")

    @field_validator("types", mode="before")
    @classmethod
    def _read_types(cls, value: Any, info: ValidationInfo) -> Any:
        if info.data.get("model") in (None, BUILT_IN_MODEL) or not isinstance(value, list | tuple):
            return value
        return list(map(_as_modelled_type, value))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.types:
            self._check_types()
        else:
            self._refuse_clashing_keys()
            # Without any rates it may be meant for the system's model; see `with_model`.
            if self._given(*RATE_KEYS) and not has_own_model(self):
                self._refuse_missing_rates()
        self._check_capacities()
        self._check_order("k", "min_components")
        self._check_order("k", "max_components")
        self._check_order("min_components", "max_components")
        if self.max_components and (installed := installed_count(self)) > self.max_components:
            raise ValueError(
                f"max_components is {self.max_components}; it must be at least the {installed} "
                "that are installed."
            )
        self._check_order("min_repairmen", "max_repairmen")
        if "cost" in self.repairman_uses:
            raise ValueError("cost is under repairman_uses; write it as repairman_cost.")
        if self.standby == "warm" and self.dormancy is None:
            raise ValueError("dormancy is missing; warm standby needs one from 0 to 1.")
        if self.standby != "warm" and self.dormancy is not None:
            raise ValueError(f'dormancy is given, but standby is "{self.standby}", not "warm".')
        _check_shape("failure", self.failure_distribution, self.failure_shape)
        _check_shape("repair", self.repair_distribution, self.repair_shape)
        return self

    def _check_capacities(self) -> None:
        if not has_capacity(self):
            return
        for position, kind in enumerate(self.types):
            if kind.capacity is None:
                raise PlacedError(
                    ("type", position), "capacity is missing; give one to every type, or to none."
                )
        # A whole dump of a subsystem names every key, and so says nothing by its k of 1.
        is_dump = self.k == 1 and self.model_fields_set == type(self).model_fields.keys()
        if "k" in self.model_fields_set and not is_dump:
            raise ValueError(
                "k is given beside a capacity, but the demand says how many components are "
                "needed; drop k, or use min_components."
            )

    def _check_types(self) -> None:
        own = self._given(*RATE_KEYS, "capacity")
        own += [key for key in (*STANDARD_RESOURCES, "uses", "installed") if getattr(self, key)]
        if own:
            raise ValueError(f"{own[0]} is given beside the types; give it in each type.")
        if len(self.types) > MAX_TYPES:
            raise ValueError(f"there are {len(self.types):,} types; the most is {MAX_TYPES}.")
        names = type_names(self)
        if (position := first_repeat(names)) is not None:
            raise ValueError(f"two types are named {names[position]!r}; rename one.")


def _as_modelled_type(entry: object) -> object:
    # A faulty table stays as it is, and is then refused in its place like any other.
    with suppress(ValidationError):
        return ModelledType.model_validate(entry) if isinstance(entry, Mapping) else entry
    return entry


def _check_shape(kind: str, distribution: str, shape: float | None) -> None:
    if distribution in _SHAPED and shape is None:
        raise ValueError(f"{kind}_shape is missing; the {distribution} distribution needs it.")
    if distribution not in _SHAPED and shape is not None:
        raise ValueError(
            f"{kind}_shape is given, but the {distribution} distribution has no shape."
        )


def with_model(subsystem: Subsystem, default: str | None) -> Subsystem:
    """The subsystem within a system whose model is `default`, once it has all that this needs."""
    if subsystem.model is None and default is not None:
        subsystem = subsystem.model_copy(update={"model": default})
    if has_own_model(subsystem):
        return subsystem
    if subsystem.parameters:
        raise ValueError("parameters is given, but no model that takes them; name it in model.")
    for position, kind in enumerate(component_types(subsystem)):
        try:
            kind._refuse_missing_rates()
        except ValueError as error:
            raise PlacedError(("type", position) if subsystem.types else (), str(error)) from None
    _refuse_unfit_behaviours(subsystem)
    return subsystem


def _refuse_unfit_behaviours(subsystem: Subsystem) -> None:
    subsystem._refuse_stray_keys()
    if subsystem.start_failure and subsystem.standby == "active":
        raise ValueError(
            'start_failure is given, but standby is "active", so no spare has to start; '
            'set standby to "cold" or "warm".'
        )
    if not all(map(mean_times, component_types(subsystem))):
        for key in subsystem._given("common_cause_mttr", "lead_time"):
            raise ValueError(
                f"{key} is a time, but an availability alone sets no time scale; "
                "give mttf and mttr in its place."
            )


def has_own_model(subsystem: Subsystem) -> bool:
    """Whether it names a user's model."""
    return subsystem.model not in (None, BUILT_IN_MODEL)


def component_types(subsystem: Subsystem) -> tuple[Component, ...]:
    """The kinds of component on offer: the types, or else the subsystem's own figures."""
    return subsystem.types or (subsystem,)


def has_capacity(subsystem: Subsystem) -> bool:
    return any(kind.capacity for kind in component_types(subsystem))


def installed_count(subsystem: Subsystem) -> int:
    """How many components are there already, of all types."""
    return sum(kind.installed for kind in component_types(subsystem))


def fewest_components(subsystem: Subsystem) -> int:
    return max(subsystem.min_components or subsystem.k, installed_count(subsystem))


def type_names(subsystem: Subsystem) -> list[str]:
    """The names of the types; one without a name is T1, T2, ... by its place."""
    return [kind.name or f"T{place}" for place, kind in enumerate(subsystem.types, 1)]


def spare_ageing(subsystem: Subsystem) -> float:
    """α: how fast a spare fails, as a share of a working component's rate."""
    return 1.0 if subsystem.standby == "active" else subsystem.dormancy or 0.0


def repairman_uses(subsystem: Subsystem) -> dict[str, float]:
    """What one of the subsystem's own repairmen uses of each resource."""
    return {"cost": subsystem.repairman_cost, **subsystem.repairman_uses}


def has_distribution(subsystem: Subsystem) -> bool:
    """Whether its lives or its repairs are other than exponential."""
    return not subsystem.failure_distribution == subsystem.repair_distribution == "exponential"
