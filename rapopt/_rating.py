"""One design's long-run figures, for the system and for each subsystem."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import repeat
from typing import Any

import numpy as np

from rap_problems import Design, RedundancyProblem, Subsystem, System
from rap_problems._behaviours import CAUSES, FAILURES, Cause
from rap_problems._core import Floats, Ints
from rap_problems._description import (
    AVAILABILITY,
    DECISIONS,
    PRODUCTION,
    TIME_CHOICES,
    choices_data,
    needed,
    objective_of,
    resource_names,
)
from rap_problems._keys import has_own_model, installed_count
from rap_problems._problem import (
    Delivery,
    delivery_of,
    downtime_by_cause,
    downtime_by_mode,
    downtime_shares,
    group_figures,
    score,
    scorer_of,
    shortfall_shares,
    total_cost_by_part,
    yearly_cost_by_part,
    yearly_costs_by_subsystem,
)

RESULT_FORMAT = 1


@dataclass(frozen=True)
class SubsystemRating:
    """The option that a design takes for one subsystem, and its figures.

    The `own_` figures are given where a failure stops the whole system. They leave out the time in
    which the subsystem stands still for another.
    """

    name: str
    # A field for each of the counted decisions, in their order.
    components: int
    repairmen: int | None
    stock: int | None
    types: Mapping[str, int] | None
    choices: Mapping[str, Any]
    installed: int
    added: int
    availability: float
    unavailability: float
    downtime_share: float
    # The parts of `unavailability`, which a simulation does not give.
    unavailability_by_cause: Mapping[str, float] | None
    # Its share of the output that is lost, where there is a demand.
    lost_output_share: float | None
    own_availability: float | None = None
    own_unavailability: float | None = None
    # Each mode's part of `unavailability`, if it has modes.
    unavailability_by_mode: Mapping[str, float] | None = None
    # How often it is built. All its other counts and figures are those of one copy, but the shares.
    copies: int = 1
    # The `choices` that are times, each in words such as "test monthly".
    _actions: Mapping[str, str] = field(default_factory=dict, repr=False)
    # Beside those choices, what it pays in a year at some rate, by part.
    _yearly_costs: Mapping[str, float] = field(default_factory=dict, repr=False)

    def _shown_figures(self) -> tuple[float, float]:
        """The availability and unavailability that tables show."""
        if self.own_availability is None or self.own_unavailability is None:
            return self.availability, self.unavailability
        return self.own_availability, self.own_unavailability

    def _share_of(self, cause: Cause) -> float:
        """The share of the subsystem's downtime that is due to one cause."""
        part = (self.unavailability_by_cause or {}).get(cause.name, 0)
        return part / self.unavailability if part else 0.0

    def _data(self) -> dict[str, Any]:
        data = dict(vars(self), choices=choices_data(self.choices))
        del data["_actions"], data["_yearly_costs"]
        if self.unavailability_by_mode is None:
            del data["unavailability_by_mode"]
        if self.own_availability is None:
            del data["own_availability"], data["own_unavailability"]
        return data


@dataclass(frozen=True)
class GroupRating:
    """A group's figures. Its share of the downtime is that of all the subsystems within it."""

    name: str
    k: int
    members: tuple[str, ...]
    availability: float
    unavailability: float
    downtime_share: float
    # Its figures are those of all its copies together.
    copies: int = 1
    copies_needed: int = 1


@dataclass(frozen=True)
class EventRating:
    """The share of time for which an event lasts, and its share of the plant's downtime."""

    name: str
    # None for the whole plant.
    members: tuple[str, ...] | None
    unavailability: float
    downtime_share: float
    lost_output_share: float | None


@dataclass(frozen=True)
class Rating:
    """One design with its long-run figures and what it uses.

    `value` is the objective's: the loss, or a cost. The `production_` figures need a demand.
    """

    design: Design
    availability: float
    unavailability: float
    value: float
    subsystems: tuple[SubsystemRating, ...]
    usage: Mapping[str, float]
    groups: tuple[GroupRating, ...]
    production_availability: float | None = None
    production_unavailability: float | None = None
    events: tuple[EventRating, ...] = ()
    _delivery: Delivery | None = field(default=None, repr=False)
    # If so, all its figures are a simulation's, but for those of `_delivery`.
    _is_simulated: bool = field(default=False, repr=False)
    _yearly_cost_by_part: Mapping[str, float] = field(default_factory=dict, repr=False)

    @property
    def _has_figures(self) -> bool:
        """False only for a simulation that ended before it had measured any. They are then NaN."""
        return not math.isnan(self.availability)

    @property
    def _has_shares(self) -> bool:
        """False only for a simulation that saw no downtime to share out. They are then NaN."""
        return not math.isnan(self.subsystems[0].downtime_share)

    def _measured(self, measure: str) -> tuple[float, float]:
        """A and U by one measure."""
        up, down = self.production_availability, self.production_unavailability
        if measure == PRODUCTION and up is not None and down is not None:
            return up, down
        return self.availability, self.unavailability

    def _total_cost_by_part(self, system: System) -> dict[str, float]:
        down = self._measured(system.measure)[1]
        cost, yearly = self.usage["cost"], self._yearly_cost_by_part
        return total_cost_by_part(objective_of(system), cost, yearly, down)

    def _causes(self) -> list[Cause]:
        """The causes that any of the downtime is due to."""
        splits = [
            subsystem.unavailability_by_cause
            for subsystem in self.subsystems
            if subsystem.unavailability_by_cause
        ]
        found = [cause for cause in CAUSES if any(split.get(cause.name) for split in splits)]
        return found or ([FAILURES] if splits else [])

    def _data(self) -> dict[str, Any]:
        """The fields of a design that stands beside others in a result."""
        return {
            "usage": dict(self.usage),
            "availability": self.availability,
            "unavailability": self.unavailability,
            "production_availability": self.production_availability,
            "production_unavailability": self.production_unavailability,
            "design": self._design_data(),
            "pool": self.design.pool,
            "groups": self._groups_data(),
            "events": self._events_data(),
        }

    def _events_data(self) -> list[dict[str, Any]]:
        return [vars(event) for event in self.events]

    def _groups_data(self) -> list[dict[str, Any]]:
        return [vars(group) for group in self.groups]

    def _design_data(self) -> list[dict[str, Any]]:
        return [subsystem._data() for subsystem in self.subsystems]


def rate(problem: RedundancyProblem, vector: Ints, alone: Floats | None = None) -> Rating:
    """The rating of the design that has this vector.

    Where the subsystems are independent, their A and U (rows) may be given as `alone`.
    """
    rating = rate_without_causes(problem, vector, alone)
    down = np.array([subsystem.unavailability for subsystem in rating.subsystems])
    causes = downtime_by_cause(scorer_of(problem), vector, down)
    splits = zip(*(part.tolist() for part in causes.values()), strict=True)
    subsystems = []
    for keys, rated, split in zip(
        problem.system.subsystems, rating.subsystems, splits, strict=True
    ):
        by_cause = dict(zip(causes, split, strict=True))
        has_modes = keys.modes and not has_own_model(keys)
        by_mode = downtime_by_mode(keys, by_cause) if has_modes else None
        subsystems.append(
            replace(rated, unavailability_by_cause=by_cause, unavailability_by_mode=by_mode)
        )
    return replace(rating, subsystems=tuple(subsystems))


def rate_without_causes(
    problem: RedundancyProblem, vector: Ints, alone: Floats | None = None
) -> Rating:
    """The same without each subsystem's downtime by cause, which is most of the work."""
    scorer = scorer_of(problem)
    if alone is None:
        between_stops = scorer.structure.figures(scorer.space, vector[None])
        up, down = scorer.structure.subsystem_figures(scorer.space, vector)
    else:
        up, down = alone
        between_stops = scorer.structure.combine(up[:, None], down[:, None])
    design, figures = scorer.space.decode(vector), scorer.with_stops(between_stops)
    size, events = len(up), problem.system.events
    nothing: list[Any] = [None] * size
    if delivery := delivery_of(scorer, vector):
        shares = shortfall_shares(scorer, vector, AVAILABILITY)
        lost = shortfall_shares(scorer, vector, PRODUCTION).tolist()
    else:
        weights, lost = scorer.structure.downtime_weights(up, down), [None] * (size + len(events))
        shares = downtime_shares(scorer, weights, between_stops.unavailability[0], AVAILABILITY)
    installed = list(map(installed_count, problem.system.subsystems))
    columns = (
        [subsystem.name for subsystem in problem.system.subsystems],
        *(getattr(design, decision.name) or nothing for decision in DECISIONS),
        design.types or nothing,
        [choices or {} for choices in design.choices or nothing],
        installed,
        [max(count - there, 0) for count, there in zip(design.components, installed, strict=True)],
        up.tolist(),
        down.tolist(),
        shares.tolist(),
        nothing,
        lost,
        *((up.tolist(), down.tolist()) if problem.system.shutoff == "system" else [nothing] * 2),
        nothing,
        scorer.space.copies.tolist(),
    )
    subsystems, ratings = problem.system.subsystems, map(SubsystemRating, *columns)
    yearly = yearly_costs_by_subsystem(scorer.space, vector)
    of_events = zip(
        events, scorer.events.down.tolist(), shares[size:].tolist(), lost[size:], strict=True
    )
    return Rating(
        design,
        delivery.availability if delivery else float(figures.availability[0]),
        delivery.unavailability if delivery else float(figures.unavailability[0]),
        float(score(problem, vector[None], figures=figures).value[0]),
        tuple(map(_with_actions, subsystems, ratings, repeat(problem.system.time_unit), yearly)),
        {name: plain(used) for name, used in scorer.space.exact_usage(vector).items()},
        _rate_groups(problem, vector, up, down, shares),
        delivery.production_availability if delivery else None,
        delivery.production_unavailability if delivery else None,
        tuple(EventRating(event.name or "", event.members, *rest) for event, *rest in of_events),
        delivery,
        _yearly_cost_by_part=yearly_cost_by_part(scorer.space, vector),
    )


def _with_actions(
    subsystem: Subsystem, rated: SubsystemRating, time_unit: str, yearly: Mapping[str, float]
) -> SubsystemRating:
    if not rated.choices or has_own_model(subsystem):
        return rated
    actions = {name: TIME_CHOICES[name].action(t, time_unit) for name, t in rated.choices.items()}
    return replace(rated, _actions=actions, _yearly_costs=yearly)


def _rate_groups(
    problem: RedundancyProblem, vector: Ints, up: Floats, down: Floats, shares: Floats
) -> tuple[GroupRating, ...]:
    """The groups' ratings, from the subsystems' A, U and shares of the downtime."""
    figures = group_figures(scorer_of(problem), vector, up, down)
    return tuple(
        GroupRating(
            group.name or "",
            needed(group),
            group.members,
            a,
            u,
            float(shares[within].sum()),
            group.copies,
            group.copies_needed,
        )
        for group, (a, u, within) in zip(problem.system.groups, figures, strict=True)
    )


def limits_of(system: System) -> dict[str, float | None]:
    """Each resource's limit, or None where it has none."""
    stated = {name: system.limits.get(name, math.inf) for name in resource_names(system)}
    return {name: None if math.isinf(limit) else plain(limit) for name, limit in stated.items()}


def plain(number: float | Decimal) -> float:
    """A whole amount as an integer, as its author wrote it."""
    return int(number) if -1e15 < number < 1e15 and number == int(number) else float(number)
