"""A problem's limits, as the operators need them."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Bools, Floats, Ints
from rap_problems._problem import scorer_of


class Limits:
    """What designs leave of the limited resources, and what a step would take of them."""

    def __init__(self, problem: RedundancyProblem) -> None:
        scorer = scorer_of(problem)
        self.space = scorer.space
        self._limited = self.space.resources.limited
        self._limits = self.space.resources.limits[self._limited]
        # The least that growing each variable (row) takes of each limited resource.
        self.step_usage = np.ascontiguousarray(self.space.box.step_usage[:, self._limited])
        # What is left is worth spending only where availability is all that counts.
        self.worth_spending = not scorer.objective.charges and problem.n_obj == 1

    def room(self, designs: Ints) -> Floats:
        """What each design (row) leaves of each limit, which is negative where it overruns one."""
        room: Floats = self._limits - self.space.usage(designs).take(self._limited, axis=1)
        return room

    def are_kept(self, designs: Ints) -> Bools:
        kept: Bools = np.all(self.room(designs) >= 0, axis=1)
        return kept

    def may_fit(self, room: Floats) -> Bools:
        """For each design and variable, whether the least that one more takes fits in `room`."""
        fits = np.ones((len(room), self.space.n_var), dtype=bool)
        for left, steps in zip(room.T, self.step_usage.T, strict=True):
            fits &= steps <= left[:, None]
        return fits

    @cached_property
    def smallest_design(self) -> Ints:
        return self.space.smallest_design()


_known: WeakKeyDictionary[RedundancyProblem, Limits] = WeakKeyDictionary()


def limits_of(problem: RedundancyProblem) -> Limits:
    """The problem's `Limits`, made once, since pymoo's operators keep no state of a run."""
    if problem not in _known:
        _known[problem] = Limits(problem)
    return _known[problem]
