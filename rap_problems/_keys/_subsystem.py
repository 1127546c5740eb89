"""A subsystem without behaviours: its components, its crew and its model."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, ValidationInfo, field_validator, model_validator

from ._component import (
    RATE_KEYS,
    STANDARD_RESOURCES,
    Component,
    ComponentType,
    ModelledType,
    mean_repair,
)
from ._declarations import REPAIRMEN, CountedDecision, Decisions, Key
from ._modes import Mode, mean_over_modes, total_rate
from ._record import FrozenDict, PlacedError, first_repeat
from ._sizes import MAX_MODES, MAX_TYPES
from ._values import Amount, Amounts, Count, FieldError, Name, Parameters, Positive, Share, one_of

BUILT_IN_MODEL = "k-out-of-n"
_SHAPED = ("weibull", "gamma", "lognormal")

Distribution = Annotated[
    Literal["exponential", "weibull", "gamma", "lognormal", "fixed"],
    one_of("exponential", *_SHAPED, "fixed"),
]
Standby = Annotated[Literal["active", "warm", "cold"], one_of("active", "warm", "cold")]


class PlainSubsystem(Component):
    """The keys that every subsystem has. Each behaviour adds its own to them."""

    k: Annotated[Count, Key("count", "Required")] = 1
    min_components: Annotated[Count | None, Key("count", "Min components")] = None
    max_components: Annotated[Count | None, Key("count", "Max components")] = None
    min_repairmen: Annotated[Count, Key("count", "Min repairmen")] = 1
    max_repairmen: Annotated[Count | None, Key("count", "Max repairmen")] = None
    repairman_cost: Annotated[Amount, Key("money", "Repairman cost")] = 0.0
    repairman_yearly_cost: Annotated[Amount | None, Key("money", "Repairman yearly cost")] = None
    repairman_uses: Annotated[Amounts, Key("amounts", "Repairman uses")] = FrozenDict()
    standby: Annotated[Standby, Key("word", "Standby")] = "active"
    dormancy: Annotated[Share | None, Key("share", "Dormancy")] = None
    failure_distribution: Annotated[Distribution, Key("word", "Failure distribution")] = (
        "exponential"
    )
    failure_shape: Annotated[Positive | None, Key("number", "Failure shape")] = None
    repair_distribution: Annotated[Distribution, Key("word", "Repair distribution")] = "exponential"
    repair_shape: Annotated[Positive | None, Key("number", "Repair shape")] = None
    model: Annotated[Name | None, Key("word", "Model")] = None
    parameters: Parameters = FrozenDict()
    types: tuple[ComponentType, ...] = Field(default=(), alias="type")
    modes: tuple[Mode, ...] = Field(default=(), alias="mode")

    @field_validator("types", mode="before")
    @classmethod
    def _read_types(cls, value: Any, info: ValidationInfo) -> Any:
        if info.data.get("model") in (None, BUILT_IN_MODEL) or not isinstance(value, list | tuple):
            return value
        return list(map(_as_modelled_type, value))

    @field_validator("modes", mode="before")
    @classmethod
    def _read_modes(cls, value: Any) -> Any:
        if isinstance(value, Mapping):
            raise FieldError("is one table; put it in a list, as in [{ name = ..., mttf = ... }].")
        return value

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.modes:
            self._check_modes()
        if self.types:
            self._check_types()
        # Without any rates it may be meant for the system's model; see `with_model`.
        elif self._checked_rate_keys() and not has_own_model(self):
            self._refuse_missing_rates()
        if self.types or self.capacity:
            self._check_capacities()
        if self.min_components or self.max_components:
            self._check_components()
        if self.max_repairmen or self.repairman_uses:
            self._check_decision(REPAIRMEN)
        if self.standby == "warm" and self.dormancy is None:
            raise ValueError("dormancy is missing; warm standby needs one from 0 to 1.")
        if self.standby != "warm" and self.dormancy is not None:
            raise ValueError(f'dormancy is given, but standby is "{self.standby}", not "warm".')
        _check_shape("failure", self.failure_distribution, self.failure_shape)
        _check_shape("repair", self.repair_distribution, self.repair_shape)
        return self

    def _check_modes(self) -> None:
        if beside := self._given(*RATE_KEYS):
            raise ValueError(
                f"{beside[0]} is given beside the modes, which have rates of their own; make it "
                "a mode, or drop it."
            )
        if self.types:
            raise ValueError(
                "mode is given beside the types, which have rates of their own; give each type "
                "the sum of its modes' failure rates, and drop the modes."
            )
        if len(self.modes) > MAX_MODES:
            raise ValueError(f"there are {len(self.modes):,} modes; the most is {MAX_MODES}.")
        names = [mode.name or "" for mode in self.modes]
        if (position := first_repeat(names)) is not None:
            raise ValueError(f"two modes are named {names[position]!r}; rename one.")

    def _implied_life(self) -> float | None:
        if not self.modes:
            return None
        return 1 / rate if (rate := total_rate(self.modes, hidden=False)) else math.inf

    def _implied_repair(self) -> float | None:
        return mean_over_modes(self.modes, mean_repair, 0, hidden=False) or None

    def _check_components(self) -> None:
        self._check_order("k", "min_components")
        self._check_order("k", "max_components")
        self._check_order("min_components", "max_components")
        if self.max_components and (installed := installed_count(self)) > self.max_components:
            raise ValueError(
                f"max_components is {self.max_components}; it must be at least the {installed} "
                "that are installed."
            )

    def _check_decision(self, decision: CountedDecision) -> None:
        cost, uses, least, most = decision.keys
        self._check_order(least, most)
        if "cost" in getattr(self, uses):
            raise ValueError(f"cost is under {uses}; write it as {cost}.")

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
        given = self._given(*RATE_KEYS, "capacity")
        given += [key for key in (*STANDARD_RESOURCES, "uses", "installed") if getattr(self, key)]
        if given:
            raise ValueError(f"{given[0]} is given beside the types; give it in each type.")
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


def has_own_model(subsystem: PlainSubsystem) -> bool:
    """Whether it names a user's model."""
    return subsystem.model not in (None, BUILT_IN_MODEL)


def component_types(subsystem: PlainSubsystem) -> tuple[Component, ...]:
    """The kinds of component on offer: the types, or else the subsystem's own figures."""
    return subsystem.types or (subsystem,)


def has_capacity(subsystem: PlainSubsystem) -> bool:
    return any(kind.capacity for kind in component_types(subsystem))


def installed_count(subsystem: PlainSubsystem) -> int:
    """How many components are there already, of all types."""
    return sum(kind.installed for kind in component_types(subsystem))


def fewest_components(subsystem: PlainSubsystem) -> int:
    return max(subsystem.min_components or subsystem.k, installed_count(subsystem))


def type_names(subsystem: PlainSubsystem) -> list[str]:
    """The names of the types; one without a name is T1, T2, ... by its place."""
    return [kind.name or f"T{place}" for place, kind in enumerate(subsystem.types, 1)]


def used_types(subsystem: PlainSubsystem, option: Decisions) -> list[Component]:
    """The types of which an option has any components."""
    if not subsystem.types:
        return [subsystem]
    pairs = zip(subsystem.types, type_names(subsystem), strict=True)
    return [kind for kind, name in pairs if name in option["types"]]


def repair_cost(subsystem: PlainSubsystem, kind: Component, *, hidden: bool) -> float:
    """The mean cost of one repair of a type's noticed failures, or of its hidden ones."""
    stated = subsystem.repair_cost if kind.repair_cost is None else kind.repair_cost
    return mean_over_modes(
        subsystem.modes, lambda mode: mode.repair_cost, stated or 0, hidden=hidden
    )


def spare_ageing(subsystem: PlainSubsystem) -> float:
    """α: how fast a spare fails, as a share of a working component's rate."""
    return 1.0 if subsystem.standby == "active" else subsystem.dormancy or 0.0


def has_distribution(subsystem: PlainSubsystem) -> bool:
    """Whether its lives or its repairs are other than exponential."""
    return not subsystem.failure_distribution == subsystem.repair_distribution == "exponential"
