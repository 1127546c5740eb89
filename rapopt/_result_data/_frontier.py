"""The data of a result of `frontier`."""

from dataclasses import dataclass, field
from typing import Any

from rap_problems import System

from ._base import BaseData
from ._rating import RESULT_FORMAT, Rating, limits_of
from ._strict_json import strict


@dataclass(frozen=True, kw_only=True)
class FrontierData(BaseData):
    """What a `Frontier` holds: the rating of each of its designs."""

    system: System = field(repr=False)
    resource: str
    points: tuple[Rating, ...] = field(repr=False)
    exact: bool
    thinned: bool
    algorithm: str
    seed: int | None
    seconds: float
    notes: tuple[str, ...]
    _assumptions: tuple[str, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        points = [point._data() for point in self.points]
        return {
            "format": RESULT_FORMAT,
            "problem": self.system.name,
            "resource": self.resource,
            "measure": self.system.measure,
            "exact": self.exact,
            "thinned": self.thinned,
            "algorithm": self.algorithm,
            "points": strict(points),
            "limits": limits_of(self.system),
            "seed": self.seed,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }
