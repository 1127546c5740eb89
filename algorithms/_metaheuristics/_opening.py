"""An opening: `ILS` takes the first share of a run, and the algorithm goes on from its best."""

import math
from typing import Any

from pymoo.core.algorithm import Algorithm

from rap_problems._core import Floats, Ints

from ._ils import ILS
from ._sampling import start_from
from ._termination import ending_after, evaluations_left, seconds_allowed


class Opens(Algorithm):
    """An algorithm that makes its own opening, of the share `opening`."""

    opening: float = 0.0

    def _initialize(self) -> None:
        super()._initialize()
        _run_opening(self, self.opening)


def opening_of(algorithm: Any, given: float | None) -> float:
    """The share of an algorithm's opening: the one that is given, or else its own."""
    if given is not None:
        return given
    return algorithm.opening if isinstance(algorithm, Opens) else 0.0


def give_opening(algorithm: Any, share: float, start: Ints | Floats | None) -> None:
    """Have any pymoo algorithm that is set up, and has not begun, open so."""
    if isinstance(algorithm, Opens):
        algorithm.opening = share
    elif share:
        _run_opening(algorithm, share, start)


def _run_opening(algorithm: Any, share: float, start: Ints | Floats | None = None) -> None:
    """Make the opening now, and have the algorithm start from its best design.

    It begins from the algorithm's given designs, or else from `start`. Its evaluations count as
    the algorithm's.
    """
    budget = min(math.ceil(share * evaluations_left(algorithm)), evaluations_left(algorithm) - 1)
    if budget < 1:
        return
    termination = ending_after(budget, share * seconds_allowed(algorithm.termination))
    search = ILS(sampling=getattr(algorithm, "given_sampling", start))
    search.setup(algorithm.problem, termination=termination, seed=algorithm.random_state)
    while search.has_next():
        search.next()
    algorithm.evaluator.n_eval += search.evaluator.n_eval
    assert search.opt is not None
    start_from(algorithm, search.opt[0].X)
