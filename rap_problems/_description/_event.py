"""An event: something that takes several subsystems out at once, at random or by plan."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import Self

from pydantic import model_validator

from .._core import shown, unknown
from .._keys._component import mean_life
from .._keys._record import PlacedError, Record, first_repeat
from .._keys._subsystem import component_types
from .._keys._values import Amount, Life, Name, Positive, Share
from ._group import Group, names_under
from ._subsystem import Subsystem

MAX_EVENTS = 1_000
_HOW_OFTEN = ("share", "mttf", "failure_rate", "interval")


class Event(Record):
    """Takes its `members` out, in all their copies. By default they are the whole plant.

    A random one has an `mttr`, and an `mttf`, a `failure_rate`, or a `share` of the lowest failure
    rate among its members. A planned one has an `interval` and a `duration`.
    """

    name: Name | None = None
    members: tuple[Name, ...] | None = None
    share: Share | None = None
    mttf: Life | None = None
    failure_rate: Amount | None = None
    mttr: Positive | None = None
    interval: Positive | None = None
    duration: Amount | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name is None:
            raise ValueError("name is missing; every event needs one.")
        if self.members == ():
            raise ValueError("members is empty; list some, or leave it out for the whole plant.")
        if self.members and (position := first_repeat(self.members)) is not None:
            raise ValueError(f"the member {self.members[position]!r} is listed twice; keep one.")
        given = self._given(*_HOW_OFTEN)
        if not given:
            raise ValueError(
                "it does not say how often it happens; give an interval if it is planned, "
                "or else share, mttf or failure_rate."
            )
        if len(given) > 1:
            raise ValueError(f"{given[0]} and {given[1]} are both given; keep one.")
        self._check_length(given[0])
        return self

    def _check_length(self, how_often: str) -> None:
        length, other = ("duration", "mttr") if how_often == "interval" else ("mttr", "duration")
        if self._given(other):
            raise ValueError(f"{other} does not go with {how_often}; give its length as {length}.")
        if not self._given(length):
            raise ValueError(f"{length} is missing; an event with {how_often} needs it.")
        if self.interval and (self.duration or 0) >= self.interval:
            raise ValueError(
                f"duration is {shown(self.duration)}; it must be shorter than the interval "
                f"({shown(self.interval)})."
            )


def check_events(
    events: Sequence[Event], groups: Sequence[Group], subsystems: Sequence[Subsystem]
) -> None:
    """Refuse a name that is used twice, an unknown member, and a share of no known rate."""
    if len(events) > MAX_EVENTS:
        raise ValueError(f"there are {len(events):,} events; the most is {MAX_EVENTS:,}.")
    if (position := first_repeat(event.name or "" for event in events)) is not None:
        name = events[position].name
        raise PlacedError(("event", position), f"the name {name!r} is repeated; rename one.")
    known = dict.fromkeys([*(s.name or "" for s in subsystems), *(g.name or "" for g in groups)])
    for position, event in enumerate(events):
        for member in event.members or ():
            if member not in known:
                raise PlacedError(("event", position), unknown("member", member, known))
        for subsystem in struck_subsystems(event, groups, subsystems) if event.share else ():
            if not 0 < _lowest_rate([subsystem]) < math.inf:
                raise PlacedError(
                    ("event", position),
                    f"share is a share of the members' lowest failure rate, but {subsystem.name} "
                    "has none; give the event an mttf in its place, or other members.",
                )


def struck_subsystems(
    event: Event, groups: Sequence[Group], subsystems: Sequence[Subsystem]
) -> list[Subsystem]:
    """The subsystems that the event takes out."""
    if event.members is None:
        return list(subsystems)
    names: Collection[str] = names_under(event.members, groups)
    return [subsystem for subsystem in subsystems if subsystem.name in names]


def event_times(
    event: Event, groups: Sequence[Group], subsystems: Sequence[Subsystem]
) -> tuple[float, float]:
    """The mean time from the end of one to the start of the next, and the mean length of one."""
    if event.interval:
        return event.interval - (event.duration or 0), event.duration or 0
    rate = 1 / event.mttf if event.mttf else event.failure_rate
    if event.share:
        rate = event.share * _lowest_rate(struck_subsystems(event, groups, subsystems))
    return 1 / rate if rate else math.inf, event.mttr or 0


def _lowest_rate(subsystems: Iterable[Subsystem]) -> float:
    """It is infinite where no mean life is given."""
    lives = (mean_life(kind) for subsystem in subsystems for kind in component_types(subsystem))
    return min((1 / life for life in lives if life), default=math.inf)
