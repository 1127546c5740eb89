"""The resources of a system, counted so that limits hold in decimal arithmetic."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from .._core import Floats, Ints, decimal
from .._description._system import System, has_yearly_costs, objective_of, resource_names
from .._keys._declarations import YEARLY_COST

# Sums of whole numbers are exact in double precision up to 2**53, about 9e15.
_LARGEST_WHOLE_UNIT = 1e11
_LARGEST_WHOLE_SUM = 9e15
# 10 to this power is the last that a double holds exactly.
_MOST_PLACES = 22
# A sum of doubles is right to within this share.
ROUNDING = 1e-13
# The name of the column that holds cost + weight · yearly cost. No user's name begins with a space.
_LIFE_CYCLE_COST = " life-cycle cost"


class UsageColumns:
    """The columns of a system's usage: one for each resource.

    The first is the money that solvers minimise, and break ties by. That is the cost, unless the
    objective adds yearly costs to it. Then one more column stands first, which holds their sum.
    """

    def __init__(self, system: System) -> None:
        self.resources = resource_names(system)
        has_yearly = has_yearly_costs(system)
        self._yearly_weight = objective_of(system).yearly_weight if has_yearly else 0.0
        self.names = (*[_LIFE_CYCLE_COST] * bool(self._yearly_weight), *self.resources)
        # Each column's limit, which is infinite where there is none.
        self.stated: Floats = np.array([system.limits.get(name, math.inf) for name in self.names])
        # The columns that take in rates, and so have no smallest unit.
        self.are_computed = [
            has_yearly and name in (_LIFE_CYCLE_COST, YEARLY_COST) for name in self.names
        ]

    def amounts_of(self, uses: Iterable[Mapping[str, float]]) -> Floats:
        """A row for each table of uses."""
        rows = [[table.get(name, 0.0) for name in self.resources] for table in uses]
        return self.widened(np.array(rows, dtype=float).reshape(-1, len(self.resources)))

    def widened(self, amounts: Floats) -> Floats:
        """Rows with an amount of each resource, as rows with every column."""
        if not self._yearly_weight:
            return amounts
        cost, yearly = (amounts[:, self.resources.index(name)] for name in ("cost", YEARLY_COST))
        return np.column_stack([cost + self._yearly_weight * yearly, amounts])

    def of_objective(self, resource: str) -> int:
        """The column that an objective of this resource minimises."""
        return 0 if resource == "cost" else self.names.index(resource)


class Resources:
    """The limits, with each resource counted in its smallest decimal unit (cents, say).

    Sums of those whole numbers are exact. A resource with too many digits for that is not `whole`:
    its entry in `limits` is a hair too wide, and close calls are settled in decimals.
    """

    def __init__(self, columns: UsageColumns, amounts: Floats, most_repeats: int) -> None:
        """All usage is a sum of the rows of `amounts`, each at most `most_repeats` times."""
        self.columns, self.names, self.stated = columns, columns.names, columns.stated
        self.limited: Ints = np.flatnonzero(np.isfinite(self.stated))
        self.scale = np.ones(len(self.names))
        self.whole = np.zeros(len(self.names), dtype=bool)
        self.limits: Floats = self.stated * (1 + ROUNDING)
        for column, of_resource in enumerate(amounts.T):
            if columns.are_computed[column] or (places := _decimal_places(of_resource)) is None:
                continue
            limit = float(decimal(self.stated[column]).scaleb(places).to_integral("ROUND_FLOOR"))
            if not _LARGEST_WHOLE_SUM < limit < of_resource.sum() * 10**places * most_repeats:
                self.whole[column], self.scale[column] = True, 10**places
                self.limits[column] = limit

    def in_units(self, amounts: Floats) -> Floats:
        return np.where(self.whole, np.rint(amounts * self.scale), amounts)

    def share_of_limits(self, usage: Floats) -> Floats:
        """For each row of `usage`, the sum of the shares that it takes of the limits."""
        shares: Floats = (usage / np.maximum(self.limits, 1e-300)).sum(axis=-1)
        return shares

    def narrowed(self, limits: Floats) -> Floats:
        """`limits`, less the hair's breadth within which a rounded sum may hide an overrun."""
        return np.where(self.whole, limits, np.minimum(limits, self.stated * (1 - ROUNDING)))

    def just_below(self, column: int, amount: float) -> float:
        """The largest amount of a resource that counts as less than `amount`."""
        return amount - 1 if self.whole[column] else amount * (1 - 1e-10) - 1e-300

    def just_above(self, column: int, amount: float) -> float:
        return amount + 1 if self.whole[column] else math.nextafter(amount, math.inf)


def affordable(room: Floats, units: Floats) -> Ints:
    """How many of `units` fit in `room`, where the last axis runs over the resources."""
    with np.errstate(divide="ignore", invalid="ignore"):
        times = np.where(units > 0, np.floor(room / units), np.inf)
    count: Ints = np.clip(times.min(axis=-1), -1, 1e9).astype(np.int64)
    return count


def as_typed(amounts: Floats) -> Floats:
    """The short decimals that products such as 3 · 0.1 stand for, so that limits hold exactly."""
    digits = np.floor(np.log10(np.maximum(amounts, 1e-11)))
    scale = 10.0 ** np.maximum(11 - digits, 0)
    short = np.rint(amounts * scale) / scale
    return np.where(np.abs(short - amounts) <= 1e-15 * amounts, short, amounts)


def of_copies(amounts: Floats, copies: Ints) -> Floats:
    """Each row's amounts, for so many copies."""
    times = copies[:, None]
    return np.where(times > 1, as_typed(amounts * times), amounts) if (times > 1).any() else amounts


def _decimal_places(amounts: Floats) -> int | None:
    """The fewest places in which all the amounts can be written, unless those are too many."""
    for places in range(_MOST_PLACES + 1):
        scale = 10.0**places
        if amounts.max(initial=0) * scale > _LARGEST_WHOLE_UNIT:
            return None
        if (np.rint(amounts * scale) / scale == amounts).all():
            return places
    return None
