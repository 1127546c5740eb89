"""What runs are measured against: a problem's proved optimum, or else its best known design."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from algorithms._core import PROOF_GAP

from ._case import Case
from ._record import RunRecord


@dataclass(frozen=True)
class Reference:
    """A problem with the best design known for it, which runs are measured against.

    `best` is the run that found the design. It has none if no feasible one is known.
    """

    case: Case
    best: RunRecord

    @property
    def proved(self) -> bool:
        return self.best.status == "optimal"

    @property
    def stopping_value(self) -> float:
        """The value past which a run has nothing to find."""
        value = self.best.value
        return value * (1 + PROOF_GAP) if self.proved and value is not None else -math.inf

    def gap_of(self, value: float) -> float:
        """(value - best) / value: 0 within rounding, and below 0 for one that beats the best."""
        best = self.best.value
        if best is None or value == best:
            return 0.0
        gap = (value - best) / max(value, best) if math.isfinite(value) else 1.0
        return gap if abs(gap) > PROOF_GAP else 0.0

    def excess_of(self, value: float) -> float:
        """value / best - 1: 0 within rounding, and infinite for no design or over a best of 0."""
        best = self.best.value
        if best is None or math.isinf(value):
            return math.inf
        if self.gap_of(value) == 0:
            return 0.0
        return value / best - 1 if best else math.inf

    def value_of(self, record: RunRecord) -> float | None:
        """What a run is judged by, unless it has no design. Smaller is better."""
        return record.value

    def further_figures(self, record: RunRecord) -> dict[str, float | None]:
        """What else a table of runs shows of one."""
        return {}

    def gap(self, record: RunRecord) -> float | None:
        value = self.value_of(record)
        return None if value is None else self.gap_of(value)

    def is_hit(self, record: RunRecord) -> bool:
        gap = self.gap(record)
        return gap is not None and gap <= 0

    def arrival(self, record: RunRecord) -> tuple[int | None, float] | None:
        """The evaluations and seconds that a run took to reach the best value, if it did."""
        if not self.is_hit(record):
            return None
        steps = ((count, time) for count, time, value in record.history if self.gap_of(value) <= 0)
        return next(steps, (record.evaluations, record.seconds))

    def improved_by(self, records: Iterable[RunRecord]) -> "Reference":
        """This reference, or one on a run that beats it or proves it."""
        if self.proved:
            return self
        found = [record for record in (self.best, *records) if record.value is not None]
        best = min(found, key=lambda run: (run.status != "optimal", run.value), default=self.best)
        return Reference(self.case, best)
