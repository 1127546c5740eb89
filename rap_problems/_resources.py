"""What a design uses of each resource, compared with the limits in decimal arithmetic."""

import math
from collections.abc import Mapping
from decimal import Decimal, localcontext
from functools import cached_property

import numpy as np

from ._arrays import Floats, Ints
from ._fields import decimal
from ._layout import Layout
from ._parts import component_uses, kinds
from ._system import resource_names

# Sums of whole numbers are exact in double precision up to 2**53, about 9e15.
_LARGEST_WHOLE_UNIT = 1e11
_LARGEST_WHOLE_SUM = 9e15
_ROUNDING = 1e-13


class Resources:
    """Uses and limits, each resource counted in its smallest decimal unit (cents, say).

    Sums of those whole numbers are exact. A resource with too many digits for that is not
    `whole`: its entry in `limits` is a hair too wide, and `overrun` settles the close calls.
    """

    def __init__(self, layout: Layout) -> None:
        system = layout.system
        self.layout = layout
        self.names = resource_names(system)
        self.stated = np.array([system.limits.get(name, math.inf) for name in self.names])
        self.limited: Ints = np.flatnonzero(np.isfinite(self.stated))
        self._amounts = np.array(
            [[uses.get(name, 0.0) for name in self.names] for uses in _uses(layout)]
        )
        self.scale = np.ones(len(self.names))
        self.whole = np.zeros(len(self.names), dtype=bool)
        # What one more of each variable (row) uses of each resource (column).
        self.units: Floats = self._amounts.copy()
        self.limits: Floats = self.stated * (1 + _ROUNDING)
        for column in range(len(self.names)):
            self._count_in_whole_units(column)
        self._limited_units = np.ascontiguousarray(self.units[:, self.limited])
        self._all_whole = bool(self.whole[self.limited].all())

    def _count_in_whole_units(self, column: int) -> None:
        amounts = self._amounts[:, column]
        places = max(
            0, *(-int(decimal(amount).normalize().as_tuple().exponent) for amount in set(amounts))
        )
        if places > 22 or amounts.max() * 10**places > _LARGEST_WHOLE_UNIT:
            return
        limit = float(decimal(self.stated[column]).scaleb(places).to_integral("ROUND_FLOOR"))
        if _LARGEST_WHOLE_SUM < limit < amounts.sum() * 10**places * self.layout.most.max():
            return
        self.whole[column], self.scale[column] = True, 10**places
        self.units[:, column] = np.rint(amounts * 10**places)
        self.limits[column] = limit

    def usage(self, design: Ints) -> dict[str, Decimal]:
        """What one design uses, exactly."""
        with localcontext(prec=200):
            return {
                name: sum(
                    (decimal(a) * n for a, n in zip(column, design.tolist(), strict=True) if a),
                    Decimal(0),
                )
                for name, column in zip(self.names, self._amounts.T.tolist(), strict=True)
            }

    def used(self, design: Ints, column: int) -> float:
        """What one design uses of one resource, in its units."""
        return float(design @ self.units[:, column])

    def overrun(self, designs: Ints) -> Floats:
        """Use less limit, for each design and limited resource. Its sign is exact."""
        stated = self.stated[self.limited]
        used = designs @ self._limited_units
        over: Floats = used / self.scale[self.limited] - stated
        if not self._all_whole:
            close = (np.abs(over) <= 2 * _ROUNDING * stated) & ~self.whole[self.limited]
            for row, column in zip(*np.nonzero(close), strict=True):
                exact = self.usage(designs[row])[self.names[self.limited[column]]]
                over[row, column] = exact - decimal(stated[column])
        return over

    def fits(self, design: Ints) -> bool:
        return bool((self.overrun(design[None]) <= 0).all())

    def narrowed(self, limits: Floats) -> Floats:
        """`limits`, less the hair's breadth within which a rounded sum may hide an overrun."""
        return np.where(self.whole, limits, np.minimum(limits, self.stated * (1 - _ROUNDING)))

    def just_below(self, column: int, amount: float) -> float:
        """The largest amount of a resource that counts as less than `amount`."""
        return amount - 1 if self.whole[column] else amount * (1 - 1e-10) - 1e-300

    def just_above(self, column: int, amount: float) -> float:
        return amount + 1 if self.whole[column] else math.nextafter(amount, math.inf)

    @cached_property
    def type_units(self) -> Floats:
        """What one component uses, by subsystem, type and resource, padded with 0."""
        layout = self.layout
        units = np.zeros((*layout.ratios.shape, len(self.names)))
        units[layout.owner, layout.slot] = self.units[: layout.n_counts]
        return units

    @cached_property
    def lightest_units(self) -> Floats:
        """The least that one component of each subsystem can use, resource by resource."""
        return np.minimum.reduceat(self.units[: self.layout.n_counts], self.layout.starts)

    @cached_property
    def crew_units(self) -> Floats:
        """What one dedicated repairman of each subsystem uses."""
        if self.layout.dedicated:
            return self.units[self.layout.n_counts :]
        return np.zeros((self.layout.size, len(self.names)))

    @cached_property
    def least(self) -> Floats:
        """The least that each subsystem (row) can use of each resource."""
        layout = self.layout
        components = layout.fewest[:, None] * self.lightest_units
        least: Floats = components + layout.min_crew[:, None] * self.crew_units
        return least

    @cached_property
    def least_total(self) -> Floats:
        """The least that any design uses, resource by resource."""
        pool = self.layout.pool.min_repairmen * self.units[-1] if self.layout.pooled else 0
        total: Floats = self.least.sum(axis=0) + pool
        return total

    def smallest_design(self, column: int | None = None) -> Ints:
        """The fewest components and repairmen, of the types lightest in one resource.

        Without a `column`, of the types that take the least share of the limits.
        """
        layout = self.layout
        units = self.units[: layout.n_counts]
        share = (units / np.maximum(self.limits, 1e-300)).sum(axis=1)
        order = np.lexsort([share, share if column is None else units[:, column], layout.owner])
        design = np.zeros(layout.n_var, dtype=np.int64)
        design[order[layout.starts]] = layout.fewest
        return layout.normalise(design)[0]  # type: ignore[no-any-return]


def affordable(room: Floats, units: Floats) -> Ints:
    """How many of `units` fit in `room`, where the last axis runs over the resources."""
    with np.errstate(divide="ignore", invalid="ignore"):
        times = np.where(units > 0, np.floor(room / units), np.inf)
    count: Ints = np.clip(times.min(axis=-1), -1, 1e9).astype(np.int64)
    return count


def _uses(layout: Layout) -> list[Mapping[str, float]]:
    """What one more of each variable uses."""
    parts = layout.system.subsystems
    uses: list[Mapping[str, float]] = [
        component_uses(kind) for part in parts for kind in kinds(part)
    ]
    if layout.dedicated:
        uses += [{"cost": part.repairman_cost, **part.repairman_uses} for part in parts]
    elif layout.pooled:
        uses.append({"cost": layout.pool.cost, **layout.pool.uses})
    return uses
