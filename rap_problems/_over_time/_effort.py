"""The limit on the work that one figure may take."""

from .._core import NoFigureError

# Work is counted, not timed, so that every machine gives the same figures.
# One unit is about one multiplication and addition in a sparse product.
_MOST_WORK = 1.5e9
# Below this a double is too near underflow to keep its digits.
SMALLEST = 1e-290
OUT_OF_RANGE = "the chances involved lie beyond the range of double precision"


class Effort:
    """The work that is left for one figure."""

    def __init__(self) -> None:
        self._left = _MOST_WORK

    def spend(self, work: float) -> None:
        """Count `work`, and give the figure up if that passes the limit."""
        self._left -= work
        if self._left < 0:
            raise NoFigureError(
                "the Markov chain is too large for the time that it takes to settle"
            )
