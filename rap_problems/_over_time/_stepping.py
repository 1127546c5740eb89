"""The solution of chains jump by jump, for those that settle within few enough jumps."""

import math

import numpy as np

from .._core import Bools, Floats
from ._effort import Effort
from ._jumps import Jumps, leaked, poisson, poisson_reach

# Jumps are read in batches, which saves calls.
_JUMPS_AT_ONCE = 16
# Times are weighed in batches, since near times need much the same jumps.
_TIMES_AT_ONCE = 16
# The work of calling a product at all, and of keeping one reading.
_CALL_WORK, _READING_WORK = 7_000, 60


class Stepping:
    """A solution by uniformisation, which keeps the readings after each jump so far.

    A reading is the chance that a watched thing is up, or that it is down.
    """

    def __init__(self, jumps: Jumps) -> None:
        self._jumps = jumps
        self._chances = jumps.start()
        self._readings = [jumps.reader @ self._chances[:, None]]
        self.count = 0
        self._work_each = (
            _CALL_WORK
            + jumps.matrix.nnz
            + 2 * jumps.reader.nnz
            + _READING_WORK * jumps.reader.shape[0]
        )

    @property
    def work(self) -> int:
        return int(self.count * self._work_each)

    def advance(self, effort: Effort) -> Bools:
        """Take half as many jumps again, and tell which chains have settled."""
        jumps, earlier = self._jumps, self._chances
        rounds = self.count // (2 * _JUMPS_AT_ONCE) + 2
        effort.spend(rounds * _JUMPS_AT_ONCE * self._work_each)
        passed = np.empty((_JUMPS_AT_ONCE, jumps.size))
        for _ in range(rounds):
            for row in passed:
                row[:] = self._chances = jumps.matrix @ self._chances
            # Subnormal numbers slow the products many times over.
            self._chances[self._chances < np.finfo(float).tiny] = 0
            self._readings.append(jumps.reader @ passed.T)
        self.count += rounds * _JUMPS_AT_ONCE
        return jumps.settled(earlier, self._chances)

    def __call__(self, times: Floats) -> Floats:
        """The readings at `times`. Past the last jump, a settled chain only leaks."""
        if len(self._readings) > 1:
            self._readings = [np.hstack(self._readings)]
        readings, leaks = self._readings[0], self._jumps.leaks(self._chances)[:, None]
        # With this mean, all but 1e-18 of the Poisson counts lie past the last jump.
        settled = (4.5 + math.sqrt(21 + self.count)) ** 2
        means = times * self._jumps.rate
        distinct, place = np.unique(np.minimum(means, settled), return_inverse=True)
        result = np.empty((len(readings), len(distinct)))
        for start in range(0, len(distinct), _TIMES_AT_ONCE):
            some = distinct[start : start + _TIMES_AT_ONCE]
            first = max(0, int(some[0] - poisson_reach(some[0])))
            counts = np.arange(first, int(some[-1] + poisson_reach(some[-1])))
            known = readings[:, first : counts[-1] + 1]
            extra = counts[known.shape[1] :] - self.count
            later = leaked(readings[:, -1:], -np.log1p(-leaks) * extra)
            weights = poisson(some, counts)
            result[:, start : start + _TIMES_AT_ONCE] = (
                known @ weights[: known.shape[1]] + later @ weights[known.shape[1] :]
            )
        return leaked(result[:, place], leaks * np.maximum(means - settled, 0))
