"""Which settings a Taguchi experiment runs, and with which seeds."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms._core import Value
from algorithms._running import Method
from rap_problems import InputError
from rap_problems._core import Ints

from .._settings import Factor, declared_space, setting_of, without_fixed
from ._arrays import smallest_array

# The factors and levels of Jahromi and Arabi (2015).
PAPER_FACTORS = {
    "pso-classic": (
        Factor(("v0",), (0.02, 2.0, 20.0)),
        Factor(("c1", "c2"), (2.0, 10.0, 120.0)),
        Factor(("w_min",), (0.1, 2.0, 30.0)),
        Factor(("w_max",), (0.5, 3.0, 50.0)),
    ),
    "sa-classic": (
        Factor(("phi",), (0.45, 0.75, 0.95)),
        Factor(("T0",), (10.0, 100.0, 1000.0)),
        Factor(("Tf",), (0.001, 0.1, 1.0)),
    ),
}


def taguchi_space(method: Method) -> list[Factor]:
    if method.name in PAPER_FACTORS:
        return without_fixed(PAPER_FACTORS[method.name], method)
    return declared_space(method)


@dataclass(frozen=True, eq=False)
class Plan:
    """The settings of a Taguchi experiment, as the rows of an orthogonal array.

    `levels` has a column for each of `factors`. Those with one level are kept in `fixed`.
    """

    array: str
    factors: Sequence[Factor]
    levels: Ints
    fixed: dict[str, Value]

    def values(self, levels: Sequence[int]) -> list[Value]:
        return [factor.levels[level] for factor, level in zip(self.factors, levels, strict=True)]

    def setting(self, levels: Sequence[int]) -> dict[str, Value]:
        return {**self.fixed, **setting_of(self.factors, self.values(levels))}

    def rounds(self, replications: int, seed: int) -> list[tuple[dict[str, Value], int]]:
        """Replication by replication. No two share a seed, as the analysis assumes."""
        rows = self.levels.tolist() * replications
        return [(self.setting(row), seed + place) for place, row in enumerate(rows)]


def plan_of(factors: Sequence[Factor]) -> Plan:
    varied = [factor for factor in factors if len(factor.levels) > 1]
    if not varied:
        raise InputError("[space] has no factor with two or more levels; add some.")
    single = [factor for factor in factors if len(factor.levels) == 1]
    name, levels = smallest_array([len(factor.levels) for factor in varied])
    return Plan(name, varied, levels, setting_of(single, [each.levels[0] for each in single]))
