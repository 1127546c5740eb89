"""The base class of models that are Markov chains."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

from .._chains import Rules, explore
from .._keys._declarations import Decisions
from ._base import SubsystemModel
from ._states import OptionChain, long_run_of


class MarkovModel(SubsystemModel):
    """A subsystem as a Markov chain, from which its steady state and all time figures follow.

    A subclass defines `transitions(self, state, **decisions)`, which yields pairs of a next state
    and a rate, and `is_up(self, state, **decisions)`. A state is any hashable value.
    """

    transitions: Callable[..., Iterable[tuple[Hashable, float]]]
    is_up: Callable[..., bool]

    def start(self, **decisions: Any) -> Hashable:
        """The state at time 0."""
        return 0

    def unavailability(self, **decisions: Any) -> float:
        """The long-run chance of a state that is not up."""
        return long_run_of(chain_of(self, decisions)).figures()[1]

    def _failed(self, state: Any) -> int | None:
        """The number of failed components in a state, if that is known."""
        return state if isinstance(state, int) and state >= 0 else None

    def _in_repair(self, state: Any, decisions: Decisions) -> int:
        """The number of components that want a repairman, which a pooled crew goes by."""
        return 0


def chain_of(model: MarkovModel, decisions: Decisions, past_failure: bool = True) -> OptionChain:
    """The chain of one option. Unless `past_failure`, it ends at the first state that is down."""
    rules = Rules(
        model.start(**decisions),
        partial(model.transitions, **decisions),
        partial(model.is_up, **decisions),
    )
    chain, states = explore(rules, past_failure)
    return OptionChain.of(
        chain,
        [model._failed(state) for state in states],
        [model._in_repair(state, decisions) for state in states],
    )
