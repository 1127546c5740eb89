"""The solution of one small chain by doubling the time: P(2t) = P(t)². Stiffness costs little."""

import numpy as np

from .._core import Floats
from ._effort import Effort
from ._jumps import Jumps, leaked, poisson

# A dense matrix is kept for every doubling, and at this size each takes 5 MB.
MAX_DENSE_STATES = 800
# More jumps than this, where one is expected, have a chance below 1e-48.
_TERMS = 40
# A guess at the doublings that a chain needs, which only decides between the two methods.
_USUAL_DOUBLINGS = 25
# The work of one doubling: for the call, for each entry, and the dense multiplications that take
# as long as one sparse one.
_CALL_WORK, _ENTRY_WORK, _DENSE_SPEED_UP = 200_000, 20, 15


def squaring_work(size: int) -> float:
    """About the work of solving a chain of `size` states this way."""
    return _USUAL_DOUBLINGS * _doubling_work(size) if size <= MAX_DENSE_STATES else np.inf


def _doubling_work(size: int) -> float:
    return _CALL_WORK + _ENTRY_WORK * size**2 + size**3 / _DENSE_SPEED_UP


class Squaring:
    """The transition matrices over 1, 2, 4, ... times 1/Λ, until the chain has settled."""

    def __init__(self, jumps: Jumps, effort: Effort) -> None:
        self._jumps = jumps
        power, matrix = np.eye(jumps.size), np.zeros((jumps.size, jumps.size))
        early = []
        effort.spend(_TERMS * jumps.size * jumps.matrix.nnz)
        for weight in poisson(np.ones(1), np.arange(_TERMS))[:, 0]:
            early.append(power[:, 0].copy())
            matrix += weight * power
            power = jumps.matrix @ power
        self._early = np.column_stack(early)
        self._powers = [matrix]
        while len(self._powers) < 2 or not jumps.settled(self._powers[-2][:, 0], matrix[:, 0])[0]:
            effort.spend(_doubling_work(jumps.size))
            matrix = matrix @ matrix
            # Or else rounding in the sums would double each time, and swamp the slow rates.
            matrix /= matrix.sum(axis=0)
            matrix[matrix < np.finfo(float).tiny] = 0
            self._powers.append(matrix)

    def __call__(self, times: Floats) -> Floats:
        """The chances of up, then of down, for each watched thing (row) and time (column)."""
        jumps, settled = self._jumps, 2.0 ** (len(self._powers) - 1)
        means = times * jumps.rate
        distinct, place = np.unique(np.minimum(means, settled), return_inverse=True)
        whole, fraction = np.divmod(distinct, 1)
        chances = self._early @ poisson(fraction, np.arange(_TERMS))
        for matrix in self._powers:
            whole, bit = np.divmod(whole, 2)
            chances[:, bit > 0] = matrix @ chances[:, bit > 0]
        leaks = jumps.leaks(self._powers[-1][:, 0])[:, None]
        return leaked((jumps.reader @ chances)[:, place], leaks * np.maximum(means - settled, 0))
