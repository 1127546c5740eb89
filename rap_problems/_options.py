"""Every way to build each subsystem, as one table."""

from dataclasses import dataclass

import numpy as np

from ._arrays import Bools, Floats, Ints
from ._errors import TooLargeError
from ._resources import Resources, affordable

MAX_OPTIONS = 3_000_000


@dataclass(frozen=True)
class Options:
    """One row for each option, subsystem by subsystem. `usage` is in `Resources`' units."""

    subsystem: Ints
    counts: Ints
    crew: Ints
    usage: Floats

    def __len__(self) -> int:
        return len(self.subsystem)

    def take(self, rows: Ints | Bools) -> "Options":
        return Options(self.subsystem[rows], self.counts[rows], self.crew[rows], self.usage[rows])


def list_options(
    resources: Resources,
    most: Ints,
    hired: Bools,
    most_rows: int = MAX_OPTIONS,
    most_mixed: Ints | None = None,
) -> Options:
    """The options of up to `most` components that leave the others their least use.

    Where `hired` is set, only the largest crew is listed. `most_mixed` is a lower `most` for
    options of several types.
    """
    layout = resources.layout
    room = resources.limits - resources.least_total + resources.least
    subsystem = np.arange(layout.size)
    counts = np.zeros((layout.size, 0), dtype=np.int64)
    usage = layout.min_crew[:, None] * resources.crew_units
    mixed = (most if most_mixed is None else most_mixed) * layout.mixing
    for slot in range(layout.ratios.shape[1]):
        units, totals = resources.type_units[subsystem, slot], counts.sum(axis=1)
        places = np.where(totals > 0, np.maximum(mixed[subsystem] - totals, 0), most[subsystem])
        places[slot >= layout.n_types[subsystem]] = 0
        high = np.minimum(affordable(room[subsystem] - usage, units), places)
        is_last = slot + 1 >= layout.n_types[subsystem]
        low = np.where(is_last, np.maximum(layout.fewest[subsystem] - totals, 0), 0)
        rows, count = _spread(low, high, most_rows)
        subsystem, counts = subsystem[rows], np.column_stack([counts[rows], count])
        usage = usage[rows] + count[:, None] * units[rows]
    totals = counts.sum(axis=1)
    if not layout.dedicated:
        return Options(subsystem, counts, totals, usage)
    units, smallest = resources.crew_units[subsystem], layout.min_crew[subsystem]
    extra = np.minimum(
        affordable(room[subsystem] - usage, units),
        layout.crew_ceiling(totals, subsystem) - smallest,
    )
    rows, extra = _spread(np.where(hired[subsystem], np.maximum(extra, 0), 0), extra, most_rows)
    usage = usage[rows] + extra[:, None] * units[rows]
    return Options(subsystem[rows], counts[rows], smallest[rows] + extra, usage)


def _spread(low: Ints, high: Ints, most_rows: int) -> tuple[Ints, Ints]:
    """Each row repeated for each of its values from `low` to `high`, and those values."""
    sizes = np.maximum(high - low + 1, 0)
    if sizes.sum() > most_rows:
        raise TooLargeError(
            f"the subsystems can be built in over {most_rows:,} ways, too many to list; "
            "set max_components, max_repairmen or tighter limits, or use a metaheuristic."
        )
    rows = np.repeat(np.arange(len(sizes)), sizes)
    return rows, np.arange(len(rows)) - (np.cumsum(sizes) - sizes - low)[rows]
