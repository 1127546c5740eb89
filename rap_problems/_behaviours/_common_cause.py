"""Common causes: an outside event that takes out all the components of one type at once.

It comes at the rate βλ, and the components fail on their own at (1 - β)λ. A lone one has none.
"""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np

from .._chains import Chains
from .._keys._declarations import Key
from .._keys._subsystem import PlainSubsystem
from .._keys._values import BelowOne, Positive
from ._base import Behaviour, Cause, NoEffect
from ._moves import Moment, Move, Option

_NEARLY_ALWAYS = 1 - 1e-16


class CommonCauseKeys(PlainSubsystem):
    common_cause: Annotated[BelowOne | None, Key("share", "Common cause")] = None
    common_cause_mttr: Annotated[
        Positive | None,
        Key("time", "Common cause MTTR", needs="common_cause", needs_mean_times=True),
    ] = None


class CommonCause(Behaviour[CommonCauseKeys]):
    keys, switch = CommonCauseKeys, "common_cause"
    cause = Cause("common_cause", "Common cause", rank=50)

    def __init__(self, members: Sequence[CommonCauseKeys], time_unit: str, place: int) -> None:
        super().__init__(members, time_unit, place)
        self._durations = np.array([keys.common_cause_mttr or 0.0 for keys in members])
        self._takes_out = True

    def transitions(
        self, option: Option[CommonCauseKeys], now: Moment, moves: list[Move]
    ) -> Iterator[Move]:
        subsystem, state = option.subsystem, now.state
        shares = [(subsystem.common_cause or 0) * (count >= 2) for count in option.counts]
        for move in moves:
            is_failure = move.failures > 0
            yield move._replace(rate=move.rate * (1 - shares[move.kind] * is_failure))
        for kind, share in enumerate(shares):
            if state.out_together[kind]:
                duration = subsystem.common_cause_mttr or option.down_times[kind]
                yield Move(state.changed("out_together", kind, -1), 1 / duration)
            else:
                yield Move(
                    state.changed("out_together", kind, 1), share * option.failure_rates[kind]
                )

    def shape(self, chains: Chains) -> Chains:
        shares = self.values[chains.member, None] * (chains.counts >= 2)
        given = self._durations[chains.member, None]
        durations = np.where(given, given, chains.down_times) / chains.repair_times
        odds = shares * chains.load_ratios * durations * self._takes_out
        return replace(
            chains,
            load_ratios=chains.load_ratios * (1 - shares),
            alone_shares=1 - shares,
            common_shares=shares * self._takes_out,
            out_together=np.minimum(odds / (1 + odds), _NEARLY_ALWAYS),
        )

    def without_cause(self) -> Self:
        """Components fail on their own as before, so no part of a design gains or loses."""
        harmless = copy.copy(self)
        harmless._takes_out = False
        return harmless

    repairmen_never_hurt = True

    @classmethod
    def has_rising_load(cls, subsystem: CommonCauseKeys) -> bool:
        # In a mix, a type's second component lowers the rate at which its first fails.
        return len(subsystem.types) < 2

    title = "common causes"
    assumption = (
        "A common cause takes out all the components of one type at once, where there are two or "
        "more. It needs no repairman and no part, and lasts as long as a repair unless stated."
    )
    couples_components = True
    no_effect = (
        NoEffect(
            ("common_cause", "common_cause_mttr"),
            lambda built: built.lacks_like_components,
            "on {}: a common cause needs two components of one type within a subsystem, and does "
            "not reach from one subsystem or copy to another. An [[event]] with a share does.",
        ),
        NoEffect(
            ("common_cause_mttr",),
            lambda built: not built.subsystem.common_cause,
            "on {}: the share of common causes is 0.",
        ),
    )

    @classmethod
    def is_exact_in_a_pool(cls, subsystem: CommonCauseKeys) -> bool:
        return True

    @classmethod
    def trait(cls, subsystem: CommonCauseKeys, time_unit: str) -> str:
        share, duration = subsystem.common_cause or 0, subsystem.common_cause_mttr
        lasting = f", each lasting {duration:,g} {time_unit}" if duration else ""
        return f"common causes for {100 * share:g}% of failures{lasting}"
