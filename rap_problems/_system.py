"""A whole system: its subsystems, its rules, its limits and what to optimise."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from ._errors import nearest, refuse_later_format, unknown
from ._fields import (
    MAX_RESOURCES,
    MAX_SUBSYSTEMS,
    Count,
    FieldError,
    FrozenDict,
    Limits,
    Name,
    Positive,
    Probability,
    Record,
    TimeUnit,
    one_of,
)
from ._parts import STANDARD_RESOURCES, Pool, Subsystem, first_repeat, kinds

FORMAT = 1
AVAILABILITY, TOTAL_COST = "availability", "total-cost"

Place = tuple[str | int, ...]


class PlacedError(ValueError):
    """A fault that a check of the whole system finds in one of its parts."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.place = place


class System(Record):
    """A repairable system and the question asked of it. Its fields are a problem file's keys."""

    format: Count = FORMAT
    name: Name | None = None
    time_unit: TimeUnit = "hours"
    structure: Name = "series"
    shutoff: Annotated[
        Literal["subsystem", "none", "system"], one_of("subsystem", "none", "system")
    ] = "subsystem"
    crews: Annotated[
        Literal["dedicated", "ample", "pooled"], one_of("dedicated", "ample", "pooled")
    ] = "dedicated"
    mixing: StrictBool = False
    paths: tuple[tuple[Name, ...], ...] | None = None
    edges: tuple[tuple[Name, ...], ...] | None = None
    objective: Name = AVAILABILITY
    target: Probability | None = None
    downtime_cost: Positive | None = None
    horizon: Positive | None = None
    limits: Limits = FrozenDict()
    pool: Pool | None = None
    subsystems: tuple[Subsystem, ...] = Field(default=(), alias="subsystem")

    @model_validator(mode="before")
    @classmethod
    def _read_heading(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        refuse_later_format(data.get("format"), FORMAT)
        if data.get("paths") is not None or data.get("edges") is not None:
            return {"structure": "network", **data}
        return data

    @field_validator("subsystems", mode="before")
    @classmethod
    def _refuse_too_many(cls, value: Any) -> Any:
        if isinstance(value, Mapping):
            raise FieldError("is one table; write [[subsystem]], with two brackets, above each.")
        if isinstance(value, list | tuple) and len(value) > MAX_SUBSYSTEMS:
            raise ValueError(
                f"there are {len(value):,} subsystems; the most is {MAX_SUBSYSTEMS:,}."
            )
        return value

    @field_validator("subsystems")
    @classmethod
    def _name_the_unnamed(cls, subsystems: tuple[Subsystem, ...]) -> tuple[Subsystem, ...]:
        return tuple(
            part if part.name else part.model_copy(update={"name": f"S{place}"})
            for place, part in enumerate(subsystems, 1)
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.subsystems:
            raise ValueError("there is no subsystem; add at least one [[subsystem]].")
        names = subsystem_names(self)
        if (position := first_repeat(names)) is not None:
            raise PlacedError(
                ("subsystem", position), f"the name {names[position]!r} is repeated; rename one."
            )
        self._check_resources()
        self._check_rules()
        self._check_objective()
        return self

    def _check_resources(self) -> None:
        known = resource_names(self)
        if len(known) > MAX_RESOURCES:
            raise ValueError(f"there are {len(known):,} resources; the most is {MAX_RESOURCES}.")
        used = set()
        for place, uses in _named_uses(self):
            for resource in uses:
                if resource not in known:
                    raise PlacedError(
                        place,
                        f"{unknown('resource', resource, known)} Name each resource in [limits]; "
                        "inf tracks it without a limit.",
                    )
                used.add(resource)
        for resource in self.limits:
            if resource in (AVAILABILITY, TOTAL_COST):
                raise PlacedError(("limits",), f"{resource} is not a resource; use objective.")
            # A misspelt limit would otherwise limit nothing.
            if resource not in used and resource not in STANDARD_RESOURCES:
                match = nearest(resource, [*STANDARD_RESOURCES, *used], cutoff=0.7)
                if match:
                    raise PlacedError(
                        ("limits",), f"nothing uses {resource!r}; did you mean {match!r}?"
                    )

    def _check_rules(self) -> None:
        if self.pool is not None and self.crews != "pooled":
            raise ValueError(f'[pool] is given, but crews is "{self.crews}", not "pooled".')
        if self.crews == "pooled" and self.shutoff == "system":
            raise ValueError('crews = "pooled" cannot be used with shutoff = "system".')
        if self.paths is not None and self.edges is not None:
            raise ValueError("paths and edges are both given; keep one.")
        for position, part in enumerate(self.subsystems):
            if self.mixing and len(part.types) > 1 and part.standby != "active":
                raise PlacedError(
                    ("subsystem", position),
                    f'mixing = true needs active standby, but standby is "{part.standby}".',
                )

    def _check_objective(self) -> None:
        resources = resource_names(self)
        if self.objective in resources:
            if self.target is None:
                raise ValueError(
                    f"target is missing; the least {self.objective} needs an availability to reach."
                )
        elif self.objective not in (AVAILABILITY, TOTAL_COST):
            known = [AVAILABILITY, TOTAL_COST, *resources]
            raise ValueError(unknown("objective", self.objective, known))
        elif self.target is not None:
            raise ValueError(
                f'target cannot be used with objective = "{self.objective}"; '
                'name the resource to minimise, as in objective = "cost".'
            )
        for key in ("downtime_cost", "horizon"):
            if self.objective == TOTAL_COST and getattr(self, key) is None:
                raise ValueError(f'{key} is missing; objective = "{TOTAL_COST}" needs it.')


def _named_uses(system: System) -> Iterator[tuple[Place, Mapping[str, float]]]:
    for position, part in enumerate(system.subsystems):
        yield ("subsystem", position), part.repairman_uses
        for kind in kinds(part):
            yield ("subsystem", position), kind.uses
    if system.pool:
        yield ("pool",), system.pool.uses


def subsystem_names(system: System) -> list[str]:
    return [part.name or "" for part in system.subsystems]


def resource_names(system: System) -> tuple[str, ...]:
    """Cost, weight and volume, then the other resources in the order of `limits`."""
    return tuple(dict.fromkeys([*STANDARD_RESOURCES, *system.limits]))


def minimised_resource(system: System) -> str | None:
    """The resource that the objective charges for, if any."""
    return {AVAILABILITY: None, TOTAL_COST: "cost"}.get(system.objective, system.objective)


def to_data(system: System) -> dict[str, Any]:
    """The system as the keys of a problem file, without those left at their defaults."""
    data = system.model_dump(by_alias=True, exclude_defaults=True)
    return {"format": FORMAT, **data}
