"""Each subsystem of one design with its rates, which the long-run model needs only as ratios."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats, Ints
from .._layout import Layout
from .._parts import kinds, mean_times
from ._effort import NoFigureError


@dataclass(frozen=True)
class Rates:
    """One subsystem. The three tuples have an entry for each type that the design uses."""

    counts: tuple[int, ...]
    failure: tuple[float, ...]
    repair: tuple[float, ...]
    k: int
    ageing: float
    crew: int
    # The most components that can be failed at once.
    last: int

    @property
    def spares(self) -> int:
        return sum(self.counts) - self.k

    def exposed(self, good: Ints) -> Floats:
        """How many of `good` components of one type age: min(g, k) + α·max(g - k, 0)."""
        working = np.minimum(good, self.k)
        exposed: Floats = working + self.ageing * (good - working)
        return exposed


def design_rates(layout: Layout, design: Ints) -> list[Rates]:
    rates = []
    for part, counts, ageing, crew, last in zip(
        layout.system.subsystems,
        layout.counts(design).tolist(),
        layout.ageing.tolist(),
        layout.crews(design).tolist(),
        (layout.totals(design) - layout.idle).tolist(),
        strict=True,
    ):
        used = []
        for kind, count in zip(kinds(part), counts, strict=False):
            if not count:
                continue
            if (means := mean_times(kind)) is None:
                raise NoFigureError(
                    f"subsystem {part.name!r} gives only an availability, which sets no time scale"
                )
            used.append((count, 1 / means[0], 1 / means[1]))
        numbers, failure, repair = zip(*used, strict=True)
        rates.append(Rates(numbers, failure, repair, part.k, ageing, crew, last))
    return rates


def contended_pool(layout: Layout, design: Ints, most_failed: int) -> int | None:
    """The pooled crew's size, if `most_failed` components would have to queue for it."""
    return int(design[-1]) if layout.pooled and design[-1] < most_failed else None
