"""When a run is in its opening."""

from typing import Any

import numpy as np

from rap_problems._inner import Floats, Ints

from .._termination import Progress, evaluation_budget
from ._search import PricedSearch

# With no more variables than the first, trades are found soon enough without prices. From the
# second on, the opening has its whole share.
_FEW_VARIABLES, _MANY_VARIABLES = 18, 30


class Opening:
    """The first part of a pymoo algorithm's run, which is up to `share` of the whole."""

    def __init__(self, algorithm: Any, share: float) -> None:
        self._algorithm, self._progress = algorithm, Progress()
        sizes = (_FEW_VARIABLES, _MANY_VARIABLES)
        self._end = float(np.interp(algorithm.problem.n_var, sizes, (0, share)))
        self._search: PricedSearch | None = None

    def goes_on(self) -> bool:
        """Whether the next proposal is the opening's. Ask before each."""
        if self._end and self._progress.of(self._algorithm) < self._end:
            return True
        self._search = None
        return False

    @property
    def awaits_scores(self) -> bool:
        """Whether the last proposal was the opening's."""
        return self._search is not None

    def propose(self, best: Ints) -> Ints:
        """The next designs. The first call starts the search from `best`."""
        if self._search is None:
            algorithm = self._algorithm
            budget = evaluation_budget(algorithm.termination)
            self._search = PricedSearch(
                algorithm.problem, best.copy(), budget, algorithm.random_state
            )
        return self._search.propose()

    def learn(self, values: Floats, constraints: Floats) -> None:
        assert self._search is not None
        self._search.learn(values, constraints, self._progress.of(self._algorithm) / self._end)
