"""The k-out-of-n subsystem as a Markov chain. A test holds the batched figures against it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from ..._description._component import load_ratio, mean_times
from ..._description._subsystem import Subsystem, component_types, spare_ageing, type_names
from .._markov import MarkovModel

# The number of failed components of each of the subsystem's types.
State = tuple[int, ...]


class KOutOfN(MarkovModel):
    """Components that fail and are repaired at constant rates, of which `k` must be good.

    Its decisions are `components`, their `types`, and `repairmen`, without whom crews are ample.
    If `suspends`, the good components do not age while the subsystem is down.
    """

    def __init__(self, subsystem: Subsystem, suspends: bool) -> None:
        self.subsystem, self._suspends = subsystem, suspends

    def start(self, **decisions: Any) -> State:
        return (0,) * len(self._rates)

    def is_up(self, state: State, components: int, **others: Any) -> bool:
        return components - sum(state) >= self.subsystem.k

    def transitions(
        self,
        state: State,
        components: int,
        repairmen: int | None = None,
        types: Mapping[str, int] | None = None,
    ) -> Iterator[tuple[State, float]]:
        counts = [types.get(name, 0) for name in self._type_names] if types else [components]
        ageing = self.is_up(state, components) or not self._suspends
        # The crew shares its effort evenly among the failed components.
        in_repair = self._in_repair(state)
        effort = min(repairmen / in_repair, 1) if repairmen and in_repair else 1
        for kind, (failure_rate, repair_rate) in enumerate(self._rates):
            failed = state[kind]
            if ageing and failed < counts[kind]:
                yield _changed(state, kind, 1), failure_rate * self._exposed(counts[kind] - failed)
            if failed:
                yield _changed(state, kind, -1), repair_rate * failed * effort

    def _failed(self, state: State, **decisions: Any) -> int:
        return sum(state)

    def _in_repair(self, state: State, **decisions: Any) -> int:
        return sum(state)

    def _exposed(self, good: int) -> float:
        """How many of `good` components of one type age: min(g, k) + α·max(g - k, 0)."""
        running = min(good, self.subsystem.k)
        return running + spare_ageing(self.subsystem) * (good - running)

    @cached_property
    def _type_names(self) -> list[str]:
        return type_names(self.subsystem)

    @cached_property
    def _rates(self) -> list[tuple[float, float]]:
        """λ and μ of each type. Where only an availability is known, μ is taken as 1."""
        rates = []
        for kind in component_types(self.subsystem):
            life, repair = mean_times(kind) or (1 / load_ratio(kind), 1.0)
            rates.append((1 / life, 1 / repair))
        return rates


def _changed(state: State, kind: int, change: int) -> State:
    return (*state[:kind], state[kind] + change, *state[kind + 1 :])
