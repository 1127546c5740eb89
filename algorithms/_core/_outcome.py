"""What a search ends with."""

from dataclasses import dataclass
from typing import Literal

from rap_problems._core import Ints

DEFAULT_EVALUATIONS = 10_000
# A design counts as proved, or as a hit, within this relative gap.
PROOF_GAP = 1e-9
# Values within this share of each other differ by rounding alone.
TIE = 1e-12

Status = Literal["optimal", "feasible", "infeasible", "not-found"]


@dataclass(frozen=True)
class Improvement:
    """A new best feasible design: when it was found, and its value."""

    evaluations: int
    seconds: float
    value: float


@dataclass(frozen=True)
class Outcome:
    """The best feasible design vector found, and a proved lower bound where there is one.

    A bound of infinity proves that no design is feasible.
    """

    design: Ints | None
    bound: float | None = None
    evaluations: int | None = None
    history: tuple[Improvement, ...] = ()
    # When a target is missed, the least loss found within the limits.
    least_loss: float | None = None
    # Whether it took all the evaluations that it was allowed.
    spent_budget: bool = False


def relative_gap(value: float, bound: float) -> float:
    return max(0.0, (value - bound) / value) if value > 0 else 0.0
