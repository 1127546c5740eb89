"""Parts in stock: a failure that needs a part takes one, and orders another, which is slow."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from .._chains import Chains, Detail
from .._chains._resupply import Supply, resupplied_states
from .._core import Bools, Floats, Ints, TooLargeError, listed
from .._keys._declarations import CountedDecision, Decisions, Key
from .._keys._modes import Mode, mean_over_modes
from .._keys._record import FrozenDict
from .._keys._subsystem import PlainSubsystem
from .._keys._values import Amount, Amounts, CountFromZero, Positive
from ._base import Cause, NoEffect, QueueingBehaviour
from ._moves import Moment, Move, Option, State

_MOST_FAILED = 200
# -ln of a chance of running out that is negligible, with a wide margin.
_NEVER_SHORT = 83
# The same for a chance that no double can hold, and a stock that may be so safe.
_UNDERFLOW, _LARGE_STOCK = 750, 200
# The most spares that a search adds in place of parts. Their chains are dear to solve.
_MOST_EXTRA_SPARES = 30


class StockKeys(PlainSubsystem):
    lead_time: Annotated[Positive | None, Key("time", "Lead time", needs_mean_times=True)] = None
    stock_cost: Annotated[Amount, Key("money", "Stock cost", needs="lead_time")] = 0.0
    stock_uses: Annotated[Amounts, Key("amounts", "Stock uses", needs="lead_time")] = FrozenDict()
    min_stock: Annotated[CountFromZero, Key("count", "Min stock", needs="lead_time")] = 0
    max_stock: Annotated[CountFromZero | None, Key("count", "Max stock", needs="lead_time")] = None

    @model_validator(mode="after")
    def _check_stock(self) -> Self:
        if self.max_stock is not None or self.stock_uses:
            self._check_decision(Stock.decision)
        return self


def part_chance(subsystem: PlainSubsystem) -> float:
    """p: the chance that a noticed failure needs a part."""
    if not subsystem.modes:
        return 1
    return min(mean_over_modes(subsystem.modes, lambda mode: mode.needs_part, 1, hidden=False), 1)


def _takes_part(subsystem: StockKeys, mode: Mode) -> float:
    return mode.needs_part and not mode.hidden


class Stock(QueueingBehaviour[StockKeys]):
    """Its counter is the number of open orders."""

    keys, switch = StockKeys, "lead_time"
    decision = CountedDecision("stock", "part in stock", "parts in stock", prefix="stock_")
    cause = Cause("waiting_for_part", "Wait for a part", 30, _takes_part)
    takes_mixes = False

    def __init__(self, members: Sequence[StockKeys], time_unit: str, place: int) -> None:
        super().__init__(members, time_unit, place)
        self._part_chances = np.array(list(map(part_chance, members)))

    def has_queue(self, chains: Chains) -> Bools:
        return super().has_queue(chains) & (self._part_chances[chains.member] > 0)

    def transitions(
        self, option: Option[StockKeys], now: Moment, moves: list[Move]
    ) -> Iterator[Move]:
        chance = part_chance(option.subsystem)
        for move in moves:
            if (failures := move.failures) <= 0:
                yield move
                continue
            for orders in range(failures + 1) if chance < 1 else [failures]:
                share = chance**orders * (1 - chance) ** (failures - orders)
                yield move._replace(
                    after=move.after.changed("counters", self.place, orders),
                    rate=move.rate * share * math.comb(failures, orders),
                )
        arrivals = now.state.counters[self.place] / (option.subsystem.lead_time or 0)
        yield Move(now.state.changed("counters", self.place, -1), arrivals)

    def not_in_repair(self, option: Option[StockKeys], state: State) -> int:
        return max(state.counters[self.place] - int(option.decisions["stock"]), 0)

    def solve(self, chains: Chains, repair_rates: Callable[[], Floats], detail: Detail) -> Floats:
        if (most := chains.most_failed.max()) > _MOST_FAILED:
            raise TooLargeError(
                f"with a lead_time, at most {_MOST_FAILED} components of a subsystem can be "
                f"failed at once, not {most:,}; set max_components."
            )
        lead_ratio = self.values[chains.member] / chains.of_its_type(chains.repair_times)
        if (stock := chains.chosen[:, self.place]).max() > _LARGE_STOCK:
            # Each part is one more level to solve, and past these none changes a digit.
            stock = np.minimum(stock, self._enough(chains, chains.totals, _UNDERFLOW) + most)
        supply = Supply(lead_ratio, self._part_chances[chains.member], stock)
        return resupplied_states(chains, repair_rates(), supply, detail)

    def work(self, most_failed: Ints, busy: Ints) -> Ints:
        # Each of about as many levels as there are busy repairmen takes a small matrix.
        return (busy + 2) * most_failed**3 // 8 + 1

    # It keeps the defaults' claims. An active spare eats into the stock, and so does a repairman,
    # since a component that is back sooner can use up a part sooner.

    def most_useful(self, heaviest: Chains, components: Ints) -> Ints:
        return self._enough(heaviest, components, _NEVER_SHORT)

    def _enough(self, chains: Chains, components: Ints, rarity: float) -> Ints:
        """The stock that runs out with a chance below exp(-rarity).

        By Chernoff's bound, more than s orders are open with a chance below
        exp(m·(E[x^D] - 1)) / x^s for any x above 1. D components fail together, and m such events
        fall within a lead time.
        """
        knock_on = chains.knock_on
        x = (1 / np.maximum(knock_on, 1e-6)) ** np.geomspace(1e-3, 0.95, 24)[:, None]
        together = (1 - knock_on) * x / (1 - knock_on * x)
        events = self._failures_in_a_lead_time(chains, components)
        enough = ((events * (together - 1) + rarity) / np.log(x)).min(axis=0)
        stock: Ints = np.ceil(np.minimum(enough, 1e9)).astype(np.int64)
        return stock

    def extra_spares(self, heaviest: Chains, components: Ints) -> Ints:
        """About the most components that wait for parts where no stock is kept."""
        mean = self._failures_in_a_lead_time(heaviest, components)
        spares = np.minimum(np.ceil(mean + 6 * np.sqrt(mean)) + 3, _MOST_EXTRA_SPARES)
        return np.where(mean > 0, spares, 0).astype(np.int64)

    def _failures_in_a_lead_time(self, chains: Chains, components: Ints) -> Floats:
        """At most so many, since none fail faster than the worst type with all of them good."""
        running = np.minimum(chains.k, components)
        ageing = running + chains.ageing * (components - running)
        worst = (chains.load_ratios / chains.repair_times * (chains.counts > 0)).max(axis=1)
        failures: Floats = ageing * worst * self.values[chains.member]
        return failures

    upsets_balance = True
    title = "stock"
    assumption = (
        "With a lead time, each repair needs a part, unless its failure mode does not. A failure "
        "takes one from the stock, if there is one, and orders another, which arrives after an "
        "exponential time."
    )
    no_effect = (
        NoEffect(
            ("lead_time",),
            lambda built: not part_chance(built.subsystem),
            "on {}: none of the noticed modes needs a part.",
        ),
        NoEffect(
            ("stock_cost", "stock_uses"),
            lambda built: built.is_rated and built.decisions.get("stock") == 0,
            "on {}: the design keeps no parts there.",
        ),
    )

    @classmethod
    def design_note(
        cls,
        subsystem: StockKeys,
        decisions: Decisions,
        behaviours: Sequence[object],
        waits_for_pool: bool,
    ) -> str | None:
        if not any(mode.hidden and mode.needs_part for mode in subsystem.modes):
            return None
        return (
            "A hidden mode of {} needs a part, but these figures leave out the wait for it, which "
            "can be most of the downtime; check the design with `rapopt simulate`, or set that "
            "mode's needs_part to false."
        )

    @classmethod
    def trait(cls, subsystem: StockKeys, time_unit: str) -> str:
        uses = [f"{name} {amount:,.15g}" for name, amount in cls.decision.uses(subsystem).items()]
        return (
            f"a lead time of {subsystem.lead_time:,g} {time_unit}, and parts that each take "
            f"{listed(uses)}"
        )
