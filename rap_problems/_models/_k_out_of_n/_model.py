"""The k-out-of-n subsystem as a Markov chain. A test holds the batched figures against it."""

import operator
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._description import component_types, load_ratio, mean_times, type_names
from ..._description._component import Component
from ..._description._design import Decisions
from ..._description._subsystem import Subsystem, spare_ageing
from .._markov import MarkovModel
from ._failed_starts import failures_at_once


class State(NamedTuple):
    """For each type, how many are failed and whether a common cause has it; and the open orders."""

    failed: tuple[int, ...]
    hit: tuple[int, ...]
    orders: int


class KOutOfN(MarkovModel):
    """Components that fail and are repaired at constant rates, of which `k` must be good.

    Its decisions are `components`, their `types`, `stock`, and `repairmen`, without whom crews are
    ample. If `suspends`, the good components do not age while too many are failed. Planned
    maintenance is no part of the chain: while it lasts, one component of the type `short` is away.
    """

    def __init__(self, subsystem: Subsystem, suspends: bool, short: int | None = None) -> None:
        self.subsystem, self._suspends, self._short = subsystem, suspends, short
        self._type_names, self._spare_ageing = type_names(subsystem), spare_ageing(subsystem)
        self._rates = list(map(_rates_of, component_types(subsystem)))

    def start(self, **decisions: Any) -> State:
        nothing = (0,) * len(self._rates)
        return State(nothing, nothing, 0)

    def is_up(self, state: State, **decisions: Any) -> bool:
        good = self._good(state, self._counts(decisions))
        serving = sum(count for count, hit in zip(good, state.hit, strict=True) if not hit)
        return serving >= self.subsystem.k

    def transitions(self, state: State, **decisions: Any) -> Iterator[tuple[State, float]]:
        counts = self._counts(decisions)
        yield from self._failures(state, counts)
        yield from self._repairs(state, decisions)
        if self.subsystem.lead_time and state.orders:
            yield state._replace(orders=state.orders - 1), state.orders / self.subsystem.lead_time
        if self.subsystem.common_cause:
            yield from self._common_causes(state, counts)

    def _failures(self, state: State, counts: list[int]) -> Iterator[tuple[State, float]]:
        subsystem, good = self.subsystem, self._good(state, counts)
        if self._suspends and sum(good) < subsystem.k:
            return
        for kind, count in enumerate(counts):
            rate = self._rates[kind][0] * (1 - self._common_share(count))
            running = min(good[kind], subsystem.k)
            waiting = good[kind] - running
            chances = failures_at_once(waiting, subsystem.start_failure or 0)
            for failures, chance in enumerate(chances, 1):
                # A spare that fails as it waits does so alone.
                ageing = running * chance + (self._spare_ageing * waiting if failures == 1 else 0)
                orders = state.orders + failures if subsystem.lead_time else 0
                yield (
                    State(_changed(state.failed, kind, failures), state.hit, orders),
                    rate * ageing,
                )

    def _repairs(self, state: State, decisions: Decisions) -> Iterator[tuple[State, float]]:
        in_repair = self._in_repair(state, decisions)
        busy = min(in_repair, decisions.get("repairmen", in_repair))
        for kind, failed in enumerate(state.failed):
            if failed:
                # The crew shares its effort evenly among the failed components.
                rate = self._rates[kind][1] * busy * failed / sum(state.failed)
                yield State(_changed(state.failed, kind, -1), state.hit, state.orders), rate

    def _common_causes(self, state: State, counts: list[int]) -> Iterator[tuple[State, float]]:
        mttr = self.subsystem.common_cause_mttr
        for kind, count in enumerate(counts):
            failure_rate, repair_rate = self._rates[kind]
            if state.hit[kind]:
                change, rate = -1, 1 / mttr if mttr else repair_rate
            else:
                change, rate = 1, failure_rate * self._common_share(count)
            yield state._replace(hit=_changed(state.hit, kind, change)), rate

    def _failed(self, state: State) -> int:
        return sum(state.failed)

    def _in_repair(self, state: State, decisions: Decisions) -> int:
        waiting_for_parts = max(state.orders - int(decisions.get("stock", 0)), 0)
        return sum(state.failed) - waiting_for_parts

    def _counts(self, decisions: Decisions) -> list[int]:
        if "types" not in decisions:
            return [decisions["components"]]
        return [decisions["types"].get(name, 0) for name in self._type_names]

    def _good(self, state: State, counts: list[int]) -> list[int]:
        good = list(map(operator.sub, counts, state.failed))
        if self._short is not None:
            good[self._short] -= 1
        return good

    def _common_share(self, count: int) -> float:
        """β for a type with `count` components. A lone one has no common cause."""
        return (self.subsystem.common_cause or 0) if count >= 2 else 0


def _rates_of(kind: Component) -> tuple[float, float]:
    """λ and μ. Where only an availability is known, μ is taken as 1."""
    life, repair = mean_times(kind) or (1 / load_ratio(kind), 1.0)
    return 1 / life, 1 / repair


def _changed(counts: tuple[int, ...], kind: int, change: int) -> tuple[int, ...]:
    return (*counts[:kind], counts[kind] + change, *counts[kind + 1 :])
