"""A delay: a repair is held up for a while without needing a repairman, as for travel or a permit.

The crew and the delay are a closed network of two stations. With j components in it, i are with
the crew with a chance in proportion to the term i of

    G(j) = Σ delay^(j - i) / (j - i)! · mttr^i / ∏ min(m, r), over m = 1 ... i,

and they come back at the rate G(j - 1) / G(j). So the chain needs no state for the delay.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from .._chains import Chains, Detail, log
from .._core import Floats, Ints, joined, look_at_clock
from .._keys._declarations import Decisions, Key
from .._keys._modes import Mode, mean_over_modes
from .._keys._subsystem import PlainSubsystem
from .._keys._values import Amount
from ._base import Behaviour, Cause
from ._moves import Moment, Move, Option, State


class DelayKeys(PlainSubsystem):
    delay: Annotated[Amount | None, Key("time", "Delay", needs_mean_times=True)] = None


def _delay_of(subsystem: DelayKeys, mode: Mode) -> float:
    return 0 if mode.hidden else (subsystem.delay if mode.delay is None else mode.delay) or 0


class Delay(Behaviour[DelayKeys]):
    """Under a pool, its counter is the number that are held up, since a pool must not see them."""

    keys, switch = DelayKeys, "delay"
    cause = Cause("delay", "Delay", 10, _delay_of)
    takes_mixes = False

    @classmethod
    def amount(cls, subsystem: DelayKeys) -> float:
        stated = subsystem.delay or 0
        return mean_over_modes(subsystem.modes, lambda mode: mode.delay, stated, hidden=False)

    def held_up(self) -> Floats:
        return self.values

    def transitions(
        self, option: Option[DelayKeys], now: Moment, moves: list[Move]
    ) -> Iterator[Move]:
        delay, kind = self.amount(option.subsystem), option.counts.index(max(option.counts))
        yield from (move for move in moves if move.failures >= 0)
        repair_rate = option.repair_rates[kind]
        back = now.state.changed("failed", kind, -1)
        if option.is_pooled:
            yield Move(now.state.changed("counters", self.place, 1), now.in_repair * repair_rate)
            held = now.state.counters[self.place]
            yield Move(back.changed("counters", self.place, -1), held / delay, kind, -1)
        else:
            count = option.counts[kind]
            rates = _rates_of_one(
                count, option.decisions.get("repairmen", count), delay * repair_rate
            )
            yield Move(back, rates[now.in_repair] * repair_rate, kind, -1)

    def not_in_repair(self, option: Option[DelayKeys], state: State) -> int:
        return state.counters[self.place]

    def repair_rates(self, chains: Chains, rates: Floats) -> Floats:
        if len(some := np.flatnonzero(ratios := self._ratios(chains))):
            rates[:, some] = _comeback_rates(len(rates) - 1, chains.crew[some], ratios[some])
        return rates

    def reweigh(self, chains: Chains, states: Floats, detail: Detail) -> Floats:
        """With ample crews, each of the j is with the crew with chance mttr / (mttr + delay)."""
        if not (detail.by_repairs and len(some := np.flatnonzero(ratios := self._ratios(chains)))):
            return states
        with_crew, held = -np.log1p(ratios[some]), -np.log1p(1 / ratios[some])
        # By Horner's rule, from the largest j down: each round adds one component to all so far.
        seen = np.full_like(states[..., some], -np.inf)
        for rounds, of_j in enumerate(states[::-1, :, some]):
            look_at_clock()
            one_more = seen[:rounds] + with_crew
            seen[:rounds] += held
            seen[1 : rounds + 1] = np.logaddexp(seen[1 : rounds + 1], one_more)
            seen[0] = np.logaddexp(seen[0], of_j)
        states[..., some] = seen
        return states

    def _ratios(self, chains: Chains) -> Floats:
        return self.values[chains.member] / chains.of_its_type(chains.repair_times)

    # A closed network's rate rises with its population and with its servers.
    falls_with_size = repairmen_never_hurt = True

    @classmethod
    def has_rising_load(cls, subsystem: DelayKeys) -> bool:
        # Of two types, the one with the smaller λ/μ can be the one that is out for longer.
        return len(subsystem.types) < 2

    title = "a delay"
    assumption = (
        "A delay holds up each repair without needing a repairman, and so does not lengthen the "
        "queue. It counts as part of the repair for a common cause."
    )

    @classmethod
    def is_exact_in_a_pool(cls, subsystem: DelayKeys) -> bool:
        return True

    @classmethod
    def design_note(
        cls,
        subsystem: DelayKeys,
        decisions: Decisions,
        behaviours: Sequence[type[Behaviour[Any]]],
        waits_for_pool: bool,
    ) -> str | None:
        if not (others := [each.title for each in behaviours if each.upsets_balance]):
            return None
        return (
            f"With {joined([cls.title, *others])}, the figures of {{}} are approximate; check the "
            "design with `rapopt simulate`."
        )


def _comeback_rates(most: int, crews: Ints, ratios: Floats) -> Floats:
    """G(j - 1) / G(j) in units of μ, for j from 0 to `most` (row). `ratios` are delay / mttr.

    By Little's law it is j over the mean time of a visit: the delay, the wait and the repair. One
    that arrives finds the network as it is with j - 1, which gives the wait with no subtraction.
    """
    rates = np.zeros((most + 1, len(crews)))
    # With j in the network: the mean queue, the chance that all repairmen are busy, and ln of the
    # chance that they are so with none queueing.
    queue, all_busy, log_just_busy = np.zeros((3, len(crews)))
    for j in range(1, most + 1):
        wait = (queue + all_busy) / crews
        rates[j] = rate = j / (1 + ratios + wait)
        beyond_crew = np.maximum(j - crews, 1)
        log_just_busy += np.where(j > crews, log(ratios * rate / beyond_crew), -np.log1p(ratios))
        queue = wait * rate
        all_busy = all_busy * rate / crews + np.exp(log_just_busy) * (j >= crews)
    return rates


@lru_cache(16)
def _rates_of_one(most: int, crew: int, ratio: float) -> list[float]:
    return [
        float(rate) for rate in _comeback_rates(most, np.array([crew]), np.array([ratio]))[:, 0]
    ]
