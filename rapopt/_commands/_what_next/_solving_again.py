"""Solve variants of a problem as the problem itself was solved, in the time that is left."""

import math

from algorithms._core import Deadline
from algorithms._running import AUTO, Method, Run, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._core import Ints


class Solver:
    """Shares the rest of a deadline between a number of `solves`.

    A proved result is set against proofs, and a metaheuristic's against its own runs.
    """

    def __init__(
        self, run: Run, method: Method, evaluations: int | None, deadline: Deadline, solves: int
    ) -> None:
        self._method, self._evaluations, self._most_seconds = method, evaluations, math.inf
        if run.status == "optimal":
            self._method, self._evaluations = method_named(AUTO), None
            self._most_seconds = 1 + 10 * run.seconds
        self._seed, self._deadline, self._solves_left = run.seed or 0, deadline, solves

    def __call__(self, problem: RedundancyProblem, start: Ints | None) -> Run:
        """Solve from `start`, if that is given. Ctrl-C and the end of the time pass through."""
        self._deadline.check()
        seconds = min(self._deadline.left / self._solves_left, self._most_seconds)
        self._solves_left -= 1
        run = run_method(problem, self._method, self._seed, self._evaluations, seconds, start=start)
        if run.interrupted:
            raise KeyboardInterrupt
        return run
