"""The iterated local search as a pymoo algorithm."""

from typing import Annotated, Any

from rap_problems._core import Ints

from ..._core import Parameter
from .._base import ArrayAlgorithm, checked_arguments
from .._scored import Scored
from .._termination import evaluations_left
from ._search import PricedSearch

# It starts from the best of so many random designs, or of this share of the budget.
_FIRST_DESIGNS, _FIRST_SHARE = 100, 0.02


class ILS(ArrayAlgorithm):
    """Iterated local search: it makes the small changes worth their price, kicks, and repeats.

    A descent that ends worse by the share d of the value is accepted with probability exp(-d / T),
    and T falls evenly from `temperature` to 0.
    """

    temperature: float
    _search: PricedSearch

    def __init__(
        self,
        temperature: Annotated[float, Parameter(help="first temperature", low=0, high=1e9)] = 0.05,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(ILS, locals()))
        super().__init__(**options)

    def _start(self) -> Ints:
        self._budget = evaluations_left(self)
        return self._sampled_designs(min(_FIRST_DESIGNS, int(_FIRST_SHARE * self._budget) + 1))

    def _propose(self) -> Ints:
        return self._search.propose()

    def _learn(self, scored: Scored) -> None:
        if self.is_initialized:
            self._search.learn(scored.values, scored.constraints, self._progress)
            return
        first = scored.designs[scored.best()[0]]
        self._search = PricedSearch(
            self.problem, first.copy(), self._budget, self.temperature, self.random_state
        )
