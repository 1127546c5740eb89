"""Planned maintenance: for a share of the time, the subsystem is one component short.

The calendar is no part of a chain. Each of its phases has a chain, and their states are averaged.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from .._chains import Chains
from .._core import decimal, shown
from .._keys._declarations import Decisions, Key
from .._keys._sizes import MAX_COMPONENTS
from .._keys._subsystem import PlainSubsystem, fewest_components
from .._keys._time_units import year_in
from .._keys._values import Amount, Positive
from ._base import Behaviour, Cause, NoEffect


class MaintenanceKeys(PlainSubsystem):
    maintenance_time: Annotated[Amount | None, Key("time", "Maintenance time")] = None
    maintenance_interval: Annotated[
        Positive | None, Key("time", "Maintenance interval", needs="maintenance_time")
    ] = None


def maintenance_interval(subsystem: MaintenanceKeys, time_unit: str) -> float:
    """The time between two planned stops of one component, which is by default a year."""
    return subsystem.maintenance_interval or year_in(time_unit)


class Maintenance(Behaviour[MaintenanceKeys]):
    keys, switch = MaintenanceKeys, "maintenance_time"
    cause = Cause("maintenance", "Maintenance", rank=40)
    takes_away = 1

    def __init__(self, members: Sequence[MaintenanceKeys], time_unit: str, place: int) -> None:
        super().__init__(members, time_unit, place)
        # The share of the time for which each component is out.
        self._shares = self.values / [maintenance_interval(keys, time_unit) for keys in members]

    @classmethod
    def fault(cls, subsystem: MaintenanceKeys, time_unit: str) -> str | None:
        fewest = fewest_components(subsystem)
        if cls.most_components(subsystem, time_unit) >= fewest:
            return None
        each = f" for each of {fewest} components" if fewest > 1 else ""
        return (
            f"maintenance_time is {shown(subsystem.maintenance_time)}{each}, which does not fit in "
            f"the maintenance_interval of {maintenance_interval(subsystem, time_unit):.6g} "
            f"{time_unit}; shorten the one, or lengthen the other."
        )

    @classmethod
    def most_components(cls, subsystem: MaintenanceKeys, time_unit: str) -> int:
        # A year in another unit has been rounded, and must not fall just short of a whole number.
        interval = decimal(float(f"{maintenance_interval(subsystem, time_unit):.15g}"))
        return min(math.floor(interval / decimal(subsystem.maintenance_time or 0)), MAX_COMPONENTS)

    why_no_more = "the planned stops of only {} fit in the maintenance_interval, one after another"

    def shape(self, chains: Chains) -> Chains:
        return replace(chains, away_shares=chains.away_shares + self._shares[chains.member, None])

    repairmen_never_hurt = True

    @classmethod
    def has_rising_load(cls, subsystem: MaintenanceKeys) -> bool:
        # The load of n components lies between the plain ones of n - 1 and of n.
        return len(subsystem.types) < 2

    title = "planned maintenance"
    assumption = (
        "Planned maintenance takes one component out at a time, by a calendar that is always kept, "
        "and needs no repairman."
    )
    no_effect = (
        NoEffect(
            ("maintenance_time", "maintenance_interval"),
            lambda built: built.never_fails and built.has_spare,
            "on {}: a spare that never fails covers each stop.",
        ),
        NoEffect(
            ("maintenance_interval",),
            lambda built: not built.subsystem.maintenance_time,
            "on {}: the stops take no time.",
        ),
    )

    @classmethod
    def why_untimed(cls, subsystem: MaintenanceKeys, decisions: Decisions) -> str | None:
        return (
            "has planned maintenance, whose calendar is no part of a Markov chain, though "
            "`rapopt simulate` follows it"
        )

    @classmethod
    def trait(cls, subsystem: MaintenanceKeys, time_unit: str) -> str:
        out, interval = subsystem.maintenance_time, maintenance_interval(subsystem, time_unit)
        return f"{out:,g} {time_unit} of maintenance in every {interval:,g}, for each component"

    @classmethod
    def design_note(
        cls,
        subsystem: MaintenanceKeys,
        decisions: Decisions,
        behaviours: Sequence[object],
        waits_for_pool: bool,
    ) -> str | None:
        if subsystem.standby == "active" or decisions["components"] <= subsystem.k:
            return None
        return (
            "With spares on standby, the downtime of {} during planned stops is on the high side; "
            "check the design with `rapopt simulate`."
        )
