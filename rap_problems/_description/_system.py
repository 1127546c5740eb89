"""A whole system: its subsystems, its rules, its limits and what to optimise."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    StrictBool,
    ValidationInfo,
    field_validator,
    model_validator,
)

from .._core import nearest, refuse_later_format, unknown
from .._keys._component import STANDARD_RESOURCES
from .._keys._declarations import YEARLY_COST
from .._keys._record import FrozenDict, Place, PlacedError, Record, first_repeat
from .._keys._sizes import MAX_RESOURCES, MAX_SUBSYSTEMS
from .._keys._subsystem import has_own_model
from .._keys._values import (
    Count,
    FieldError,
    Limits,
    Name,
    Positive,
    Probability,
    TimeUnit,
    YearlyRate,
    one_of,
)
from .._objectives import NAMED_OBJECTIVES, Availability, Objective, make_objective
from ._copies import check_copies, has_copies, times_built
from ._decisions import DECISIONS
from ._demand import (
    AVAILABILITY,
    MEASURES,
    PRODUCTION,
    Demand,
    check_capacities,
    check_groups_carry,
)
from ._event import Event, check_events
from ._group import Group, check_groups
from ._pool import Pool
from ._subsystem import Subsystem, built_in_fault, gives_yearly_costs, with_model

FORMAT = 1


def _completed(subsystem: Subsystem, info: ValidationInfo) -> Subsystem:
    return with_model(subsystem, info.data.get("model"))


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
    objective: Name = Availability.name
    target: Probability | None = None
    downtime_cost: Positive | None = None
    horizon: Positive | None = None
    limits: Limits = FrozenDict()
    pool: Pool | None = None
    model: Name | None = None
    subsystems: tuple[Annotated[Subsystem, AfterValidator(_completed)], ...] = Field(
        default=(), alias="subsystem"
    )
    groups: tuple[Group, ...] = Field(default=(), alias="group")
    demand: Demand = None
    measure: Annotated[Literal["availability", "production"], one_of(*MEASURES)] = "availability"
    # What results call the amounts of each resource, and of "capacity". No figure depends on it.
    units: Annotated[Mapping[Name, Name], AfterValidator(FrozenDict)] = FrozenDict()
    discount_rate: YearlyRate | None = None
    events: tuple[Event, ...] = Field(default=(), alias="event")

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
    def _read_list(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, Mapping):
            raise FieldError("is one table; write [[subsystem]], with two brackets, above each.")
        if isinstance(value, list | tuple) and len(value) > MAX_SUBSYSTEMS:
            raise ValueError(
                f"there are {len(value):,} subsystems; the most is {MAX_SUBSYSTEMS:,}."
            )
        if (model := info.data.get("model")) and isinstance(value, list | tuple):
            # Each table must know its model before it is checked, since that makes rates optional.
            return [{"model": model, **row} if isinstance(row, Mapping) else row for row in value]
        return value

    @field_validator("groups", "events", mode="before")
    @classmethod
    def _read_tables(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, Mapping):
            key = (info.field_name or "").removesuffix("s")
            raise FieldError(f"is one table; write [[{key}]], with two brackets, above each.")
        return value

    @field_validator("subsystems")
    @classmethod
    def _name_the_unnamed(cls, subsystems: tuple[Subsystem, ...]) -> tuple[Subsystem, ...]:
        return tuple(
            subsystem if subsystem.name else subsystem.model_copy(update={"name": f"S{place}"})
            for place, subsystem in enumerate(subsystems, 1)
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
        check_groups(self.groups, names)
        routes = self.paths or self.edges or ()
        check_copies(self.groups, names, (name for route in routes for name in route))
        check_events(self.events, self.groups, self.subsystems)
        self._check_resources()
        self._check_rules()
        self._check_demand()
        objective_of(self)
        return self

    def _check_resources(self) -> None:
        known = resource_names(self)
        if len(known) > MAX_RESOURCES:
            raise ValueError(f"there are {len(known):,} resources; the most is {MAX_RESOURCES}.")
        for name in self.units.keys() - {*known, "capacity"}:
            raise PlacedError(("units",), unknown("resource", name, [*known, "capacity"]))
        used = {YEARLY_COST} if has_yearly_costs(self) else set()
        for place, uses in _named_uses(self):
            for resource in uses:
                if resource not in known:
                    raise PlacedError(
                        place,
                        f"{unknown('resource', resource, known)} Name each resource in [limits]; "
                        "inf tracks it without a limit.",
                    )
                used.add(resource)
        if any(map(has_own_model, self.subsystems)):
            used.update(known)  # Only its code says what a user's model uses.
        for resource in self.limits:
            if resource in NAMED_OBJECTIVES:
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
        if self.shutoff == "system" and (what := copies_or_events(self)):
            raise ValueError(
                f'{what} cannot be used with shutoff = "system"; use shutoff = "subsystem".'
            )
        if self.paths is not None and self.edges is not None:
            raise ValueError("paths and edges are both given; keep one.")
        for position, subsystem in enumerate(self.subsystems):
            if has_own_model(subsystem):
                continue
            if fault := built_in_fault(subsystem, self.mixing, self.time_unit):
                raise PlacedError(("subsystem", position), fault)

    def _check_demand(self) -> None:
        check_capacities(self.demand, self.subsystems)
        if self.demand is None:
            if self.measure == PRODUCTION:
                raise ValueError(f'measure is "{PRODUCTION}", which needs a demand and capacities.')
            return
        if self.structure not in ("series", "pooled"):
            what = [*self._given("paths", "edges"), f"structure {self.structure!r}"][0]
            raise ValueError(f"a demand cannot be used with {what}; describe the plant by groups.")
        if self.shutoff == "system":
            raise ValueError(
                'a demand cannot be used with shutoff = "system"; use shutoff = "subsystem".'
            )
        check_groups_carry(self.groups)


def _named_uses(system: System) -> Iterator[tuple[Place, Mapping[str, float]]]:
    keys = [f"{decision.prefix}uses" for decision in DECISIONS]
    for position, subsystem in enumerate(system.subsystems):
        for key in keys:
            if uses := getattr(subsystem, key):
                yield ("subsystem", position), uses
        for kind in subsystem.types:
            yield ("subsystem", position), kind.uses
    if system.pool:
        yield ("pool",), system.pool.uses


def subsystem_names(system: System) -> list[str]:
    return [subsystem.name or "" for subsystem in system.subsystems]


def copies_of(system: System) -> list[int]:
    """How often each subsystem is built."""
    return times_built(system.groups, subsystem_names(system))


def copies_or_events(system: System) -> str | None:
    """Which of the two the system has, as a refusal names it."""
    return "copies" if has_copies(system.groups) else "events" if system.events else None


def has_yearly_costs(system: System) -> bool:
    """Whether any key brings costs of a year. A resource of the user's with that name does not."""
    of_pool = system.pool.yearly_cost if system.pool else None
    is_given = system.discount_rate is not None or of_pool is not None
    return is_given or any(map(gives_yearly_costs, system.subsystems))


def resource_names(system: System) -> tuple[str, ...]:
    """Cost, weight and volume, then the other resources in the order of `limits`."""
    yearly = [YEARLY_COST] if has_yearly_costs(system) else []
    return tuple(dict.fromkeys([*STANDARD_RESOURCES, *system.limits, *yearly]))


def objective_of(system: System) -> Objective:
    """What the system asks to minimise."""
    return make_objective(system, resource_names(system))


def place_of(position: int, subsystem: Subsystem) -> str:
    """A subsystem as an error names it."""
    return f"subsystem {position + 1} ({subsystem.name})"


def without_demand(system: System) -> dict[str, object]:
    """The changes to a system's keys that leave only its resources of interest."""
    plain = {"capacity": None}
    subsystems = tuple(
        subsystem.model_copy(
            update={**plain, "types": tuple(t.model_copy(update=plain) for t in subsystem.types)}
        )
        for subsystem in system.subsystems
    )
    # Copies count in what a design uses.
    groups = system.groups if has_copies(system.groups) else ()
    keys = {"subsystems": subsystems, "groups": groups, "events": ()}
    return {"demand": None, "measure": AVAILABILITY, **keys}


def to_data(system: System) -> dict[str, Any]:
    """The system as the keys of a problem file, without those left at their defaults."""
    data = system.model_dump(by_alias=True, exclude_defaults=True)
    return {"format": FORMAT, **data}
