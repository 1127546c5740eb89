"""Read a run's budget and its progress out of a pymoo termination, however that is nested."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np
from pymoo.core.termination import TerminateIfAll, TerminateIfAny
from pymoo.termination.collection import TerminationCollection
from pymoo.termination.default import DefaultTermination
from pymoo.termination.max_eval import MaximumFunctionCallTermination
from pymoo.termination.max_gen import MaximumGenerationTermination
from pymoo.termination.max_time import TimeBasedTermination
from pymoo.termination.robust import RobustTermination

from .._core import DEFAULT_EVALUATIONS

Designs = TypeVar("Designs", bound=np.ndarray)


def ending_after(evaluations: int = DEFAULT_EVALUATIONS, seconds: float = math.inf) -> Any:
    """A termination by which a schedule, such as cooling, fits whichever end comes first."""
    budget = MaximumFunctionCallTermination(evaluations)
    return TerminateIfAny(budget, TimeBasedTermination(seconds)) if seconds < math.inf else budget


def within_budget(algorithm: Any, designs: Designs) -> Designs:
    """As many of `designs` as the budget has left. pymoo by itself overshoots."""
    left = evaluation_budget(algorithm.termination) - algorithm.evaluator.n_eval
    return cast(Designs, designs[: math.ceil(left)]) if 0 < left < len(designs) else designs


def evaluation_budget(termination: Any) -> float:
    """The evaluations after which `termination` is sure to end a run; infinite if none."""
    if isinstance(termination, MaximumFunctionCallTermination):
        return termination.n_max_evals or math.inf
    if isinstance(termination, TerminateIfAll):
        return max(map(evaluation_budget, termination.criteria), default=math.inf)
    return min(map(evaluation_budget, _alternatives(termination)), default=math.inf)


def evaluations_left(algorithm: Any) -> int:
    """The evaluations to plan for. Without a budget, that is the usual one."""
    budget = evaluation_budget(algorithm.termination)
    if budget == math.inf:
        return DEFAULT_EVALUATIONS
    return max(int(budget - algorithm.evaluator.n_eval), 1)


def seconds_allowed(termination: Any) -> float:
    """The seconds after which `termination` is sure to end a run; infinite if none."""
    if isinstance(termination, TimeBasedTermination):
        return float(termination.max_time)
    return min(map(seconds_allowed, _alternatives(termination)), default=math.inf)


class Progress:
    """How far a run is, from 0 to 1, since its opening. With no known end it goes in cycles."""

    def __init__(self, algorithm: Any) -> None:
        opened = algorithm.evaluator.n_eval / evaluation_budget(algorithm.termination)
        self._start = self._furthest = min(opened, 0.999)

    def of(self, algorithm: Any) -> float:
        if (share := share_done(algorithm.termination)) is None:
            return float(algorithm.evaluator.n_eval / DEFAULT_EVALUATIONS % 1)
        # A rule that waits for a standstill starts over at each gain, but a schedule goes on.
        self._furthest = min(max(self._furthest, share), 1.0)
        return float((self._furthest - self._start) / (1 - self._start))


def share_done(termination: Any) -> float | None:
    """How near `termination` is to ending the run, from 0 to 1, or None if it cannot tell."""
    if isinstance(termination, MaximumFunctionCallTermination):
        return float(termination.perc) if math.isfinite(evaluation_budget(termination)) else None
    if isinstance(termination, MaximumGenerationTermination):
        return float(termination.perc) if math.isfinite(termination.n_max_gen or math.inf) else None
    if isinstance(termination, TimeBasedTermination):
        return float(termination.perc)
    if isinstance(termination, RobustTermination):
        # It ends the run after so many generations in a row without a change.
        unchanged = itertools.takewhile(lambda share: share >= 1, reversed(termination.history))
        return float(len(list(unchanged)) / termination.history.size)
    if isinstance(termination, TerminateIfAll):
        shares = [share_done(criterion) for criterion in termination.criteria]
        return min((share for share in shares if share is not None), default=None)
    shares = [share_done(criterion) for criterion in _alternatives(termination)]
    return max((share for share in shares if share is not None), default=None)


def _alternatives(termination: Any) -> Sequence[Any]:
    """The terminations within this one, of which the first to end ends the run."""
    if isinstance(termination, TerminationCollection):
        return list(termination.terminations)
    if isinstance(termination, TerminateIfAny | DefaultTermination):
        return list(termination.criteria)
    return ()
