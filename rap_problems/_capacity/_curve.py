"""The demand as a distribution, and how much of it a given capacity meets."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from .._core import Floats, Ints, TooLargeError, decimal
from .._description._demand import AVAILABILITY, GivenDemand, levels_and_shares
from .._description._system import System
from .._keys._subsystem import component_types

# Two amounts up to this add up within a 64-bit integer.
_LARGEST_AMOUNT = 4 * 10**18


class DemandCurve:
    """The levels of a demand, with their shares of the time.

    An *amount* is a whole number of units, where the unit divides every capacity. So sums of
    capacities are compared with levels as decimals. The largest is `top`, which meets them all.
    """

    def __init__(self, demand: GivenDemand, capacities: frozenset[float]) -> None:
        exact = [_exact(capacity) for capacity in capacities]
        denominator = math.lcm(*(fraction.denominator for fraction in exact))
        self._unit = Fraction(
            math.gcd(*(int(fraction * denominator) for fraction in exact)), denominator
        )
        given = np.array(levels_and_shares(demand))
        given = given[given[:, 1] > 0]
        self.levels, place = np.unique(given[:, 0], return_inverse=True)
        self.shares: Floats = np.bincount(place, given[:, 1]) / given[:, 1].sum()
        needs = [math.ceil(_exact(level) / self._unit) for level in self.levels.tolist()]
        if needs[-1] > _LARGEST_AMOUNT:
            raise TooLargeError(
                "the capacities have too many digits beside the highest demand; round them."
            )
        self.top = needs[-1]
        # The least amount that meets each level.
        self._needs = np.array(needs, dtype=np.int64)
        self.mean = float(self.levels @ self.shares)

    def amount(self, capacity: float) -> int:
        """What one component of this capacity carries."""
        return min(int(_exact(capacity) / self._unit), self.top)

    def capacities(self, amounts: Ints) -> Floats:
        """The amounts in the problem's own unit, up to the highest demand."""
        sizes = amounts * float(self._unit.numerator) / float(self._unit.denominator)
        capped: Floats = np.minimum(sizes, self.levels[-1])
        return capped

    def outcome(self, amounts: Ints, measure: str) -> tuple[Floats, Floats]:
        """For each amount, the shares of the time or of the demand that it meets and misses.

        Both are sums of positive terms, and so keep all their digits.
        """
        levels, met = self.levels, np.searchsorted(self._needs, amounts, side="right")
        # For each number of levels that are met, the share of those, and of the others.
        below = np.append(0, np.cumsum(self.shares))
        above = np.append(np.cumsum(self.shares[::-1])[::-1], 0)
        if measure == AVAILABILITY:
            return below[met] / below[-1], above[met] / above[0]
        carried = self.capacities(amounts)
        delivered = np.append(0, np.cumsum(self.shares * levels))[met] + carried * above[met]
        # The mean demand beyond each level; and then that between the amount and the next level.
        beyond = np.append(np.cumsum((np.diff(levels) * above[1:-1])[::-1])[::-1], [0, 0])
        to_next = np.maximum(np.append(levels, 0)[met] - carried, 0)
        missed = beyond[met] + to_next * above[met]
        return delivered / (delivered + missed), missed / (delivered + missed)

    def steps(self, amounts: Ints, measure: str) -> tuple[Ints, Floats]:
        """Thresholds, and a weight for each, such that U = Σ weight · P(C < threshold).

        That holds for any capacity C that takes only 0 and these amounts.
        """
        grid = np.union1d(amounts, [0, self.top])
        weights = -np.diff(self.outcome(grid, measure)[1])
        return grid[1:][weights > 0], weights[weights > 0]


def _exact(number: float) -> Fraction:
    return Fraction(decimal(number))


# A year of hourly loads takes a while to put in order, and the same curve is asked for often.
_remembered = lru_cache(maxsize=4)(DemandCurve)


def curve_of(system: System) -> DemandCurve:
    """The curve of a system that has a demand."""
    kinds = (kind for subsystem in system.subsystems for kind in component_types(subsystem))
    return _remembered(system.demand, frozenset(kind.capacity for kind in kinds if kind.capacity))
