"""What runs for a front are measured against: the exact front, or else the best known."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from algorithms._core import unbeaten
from rap_problems._core import NEGLIGIBLE, Floats

from ._case import Case
from ._record import Key, RunRecord
from ._reference import Reference

# In every scaled objective. It lies beyond 1, so that the ends of a front count too.
_REFERENCE_POINT = 1.1


@dataclass(frozen=True)
class FrontReference(Reference):
    """A run's value is this front's hypervolume over its own. So its gap is 1 less their ratio.

    The objectives are ln(loss) and the uses, each scaled to run from 0 to 1 along this front.
    """

    _ratios: dict[Key, float] = field(default_factory=dict, repr=False, compare=False)
    _distances: dict[Key, float] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, case: Case, best: RunRecord) -> "FrontReference":
        return cls(case, replace(best, value=1.0 if best.front else None))

    def value_of(self, record: RunRecord) -> float | None:
        if not record.front:
            return None
        return 1 / ratio if (ratio := self.hypervolume_ratio(record)) else math.inf

    def further_figures(self, record: RunRecord) -> dict[str, float | None]:
        distance = self.igd_plus(record)
        return {
            "hypervolume_ratio": self.hypervolume_ratio(record) if self.best.front else None,
            "igd_plus": distance if math.isfinite(distance) else None,
            "points": len(record.front[0]) if record.front else 0,
        }

    def hypervolume_ratio(self, record: RunRecord) -> float:
        """It is 0 for a run with no design."""
        if record.front and record.key not in self._ratios:
            self._ratios[record.key] = _hypervolume(self._scaled(record)) / self._whole_volume
        return self._ratios.get(record.key, 0.0)

    def igd_plus(self, record: RunRecord) -> float:
        """The mean, over this front, of how far the run's nearest design falls short of each."""
        import moocore

        if record.front and record.key not in self._distances:
            distance = moocore.igd_plus(self._scaled(record), self._scaled(self.best))
            self._distances[record.key] = float(distance)
        return self._distances.get(record.key, math.inf)

    def improved_by(self, records: Iterable[RunRecord]) -> "FrontReference":
        """This reference, or one with the best of its own and the runs' designs."""
        found = [record for record in (self.best, *records) if record.front]
        if self.proved or not found:
            return self
        if whole := next((record for record in found if record.status == "optimal"), None):
            return self.of(self.case, whole)
        points = np.hstack([np.array(record.front) for record in found])
        front = points[:, unbeaten(points[0], points[1:].T)].tolist()
        return self.of(self.case, replace(found[0], front=tuple(map(tuple, front))))

    @cached_property
    def _whole_volume(self) -> float:
        return _hypervolume(self._scaled(self.best))

    @cached_property
    def _scale(self) -> tuple[Floats, Floats]:
        """Each objective's least and its range. Where it has none, its size stands in."""
        objectives = _objectives(self.best)
        least, spans = objectives.min(axis=0), np.ptp(objectives, axis=0)
        return least, np.where(spans > 0, spans, np.where(least != 0, np.abs(least), 1))

    def _scaled(self, record: RunRecord) -> Floats:
        least, spans = self._scale
        return (_objectives(record) - least) / spans


def _objectives(record: RunRecord) -> Floats:
    losses, *uses = record.front
    return np.column_stack([np.log(np.maximum(losses, NEGLIGIBLE)), *uses])


def _hypervolume(points: Floats) -> float:
    import moocore

    return float(moocore.hypervolume(points, ref=np.full(points.shape[1], _REFERENCE_POINT)))
