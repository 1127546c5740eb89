"""Random search, the baseline."""

from typing import Any

from rap_problems._core import Ints

from .._operators._moves import Moves
from ._base import ArrayAlgorithm
from ._scored import Scored

_DESIGNS_AT_ONCE = 100


class RandomSearch(ArrayAlgorithm):
    """Designs drawn at random within the limits: the baseline that every other must beat."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)

    def _start(self) -> Ints:
        return self._sampled_designs(_DESIGNS_AT_ONCE)

    def _propose(self) -> Ints:
        return Moves(self.problem, self.random_state).sample(_DESIGNS_AT_ONCE)

    def _learn(self, scored: Scored) -> None:
        """It learns nothing."""
