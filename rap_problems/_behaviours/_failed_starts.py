"""Failure to start: after a running component fails, each spare tried fails with chance γ."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated

from .._chains import Chains
from .._keys._declarations import Decisions, Key
from .._keys._subsystem import PlainSubsystem, spare_ageing
from .._keys._values import BelowOne
from ._base import Behaviour, NoEffect
from ._moves import Moment, Move, Option


class FailedStartKeys(PlainSubsystem):
    start_failure: Annotated[BelowOne | None, Key("share", "Start failure")] = None


class FailedStarts(Behaviour[FailedStartKeys]):
    keys, switch = FailedStartKeys, "start_failure"

    @classmethod
    def fault(cls, subsystem: FailedStartKeys, time_unit: str) -> str | None:
        if subsystem.standby != "active":
            return None
        return (
            'start_failure is given, but standby is "active", so no spare has to start; '
            'set standby to "cold" or "warm". For a subsystem that stands idle behind another, '
            "give failure_on_demand."
        )

    def transitions(
        self, option: Option[FailedStartKeys], now: Moment, moves: list[Move]
    ) -> Iterator[Move]:
        subsystem, chance = option.subsystem, option.subsystem.start_failure or 0
        for move in moves:
            spares = now.good[move.kind] - subsystem.k
            if move.failures <= 0 or spares <= 0:
                yield move
                continue
            # A spare that fails as it waits does so alone.
            waiting = spare_ageing(subsystem) * spares
            rate = move.rate / (subsystem.k + waiting)
            yield move._replace(rate=rate * waiting)
            for duds in range(spares + 1):
                ends_here = chance**duds * (1 - chance if duds < spares else 1)
                after = move.after.changed("failed", move.kind, duds)
                yield Move(after, rate * subsystem.k * ends_here, move.kind, 1 + duds)

    def shape(self, chains: Chains) -> Chains:
        return replace(chains, knock_on=self.values[chains.member])

    falls_with_size = repairmen_never_hurt = True

    upsets_balance = True
    title = "failed starts"
    assumption = "A spare that fails to start is a failed component, and the next is tried."
    no_effect = (
        NoEffect(
            ("start_failure",),
            lambda built: built.lacks_spare,
            "on {}: the design has no spare there to start. A subsystem in parallel with another "
            "is taken to run all the time. For one that stands idle until it is called on, give "
            "failure_on_demand.",
        ),
    )

    @classmethod
    def trait(cls, subsystem: FailedStartKeys, time_unit: str) -> str:
        return f"a chance of {100 * (subsystem.start_failure or 0):g}% that a spare fails to start"

    @classmethod
    def design_note(
        cls,
        subsystem: FailedStartKeys,
        decisions: Decisions,
        behaviours: Sequence[object],
        waits_for_pool: bool,
    ) -> str | None:
        if not waits_for_pool:
            return None
        return (
            "Where several spares can fail to start and the pool is small, the downtime can be "
            "several times too high."
        )
