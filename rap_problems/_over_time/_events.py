"""Events as further subsystems, each with one state that is up and one that is down."""

import numpy as np

from .._chains import Chain
from .._core import NoFigureError
from .._description._event import event_times
from .._description._system import System
from .._keys._declarations import Decisions
from .._models._abilities import OverTime
from .._models._states import OptionChain


class EventsOverTime(OverTime):
    """Its members are the system's events. None of them is ever in repair."""

    def __init__(self, system: System) -> None:
        self._system = system

    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        system = self._system
        between, length = event_times(system.events[member], system.groups, system.subsystems)
        if between == np.inf or not length:
            no_moves = np.zeros(0, dtype=np.int64)
            return OptionChain.of(
                Chain(no_moves, no_moves, np.zeros(0), np.array([[True]])), [0], [0]
            )
        states, rates = np.array([0, 1]), 1 / np.array([between, length])
        chain = Chain(states, states[::-1], rates, np.array([[True, False]]))
        return OptionChain.of(chain, failed=[0, 1], in_repair=[0, 0])

    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        if (event := self._system.events[member]).duration:
            raise NoFigureError(
                f"event {event.name!r} is planned, and its calendar is no part of a Markov chain, "
                "though `rapopt simulate` follows it"
            )
