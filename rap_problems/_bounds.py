"""How far each variable can go: as far as the limits afford, and as long as growing helps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._arrays import Bools, Ints
from ._chain import NEGLIGIBLE, availabilities
from ._errors import InputError
from ._fields import MAX_COMPONENTS
from ._parts import type_names
from ._resources import Resources, affordable

# A relative change below this is rounding, not a fall in unavailability.
NO_CHANGE = 4e-15


@dataclass(frozen=True)
class Bounds:
    """The range of each variable, and the most components of each subsystem."""

    low: Ints
    high: Ints
    most: Ints


def refuse_unbounded(resources: Resources, minimised: str | None) -> None:
    layout = resources.layout
    charged = np.isfinite(resources.stated) | [name == minimised for name in resources.names]
    for column in np.flatnonzero(~resources.units[: layout.n_counts, charged].any(axis=1)):
        position = layout.owner[column]
        part = layout.system.subsystems[position]
        if part.max_components is None:
            what = f"type {type_names(part)[layout.slot[column]]!r}" if part.types else "it"
            raise InputError(
                f"subsystem {position + 1} ({part.name}): nothing bounds {what}; "
                "give the subsystem max_components, or set a limit on a resource that it uses."
            )


def affordable_counts(resources: Resources) -> tuple[Ints, Ints]:
    """The most of each kind of component, and of each subsystem's crew, that the limits allow."""
    layout, owner = resources.layout, resources.layout.owner
    slack = resources.limits - resources.least_total
    room = slack + layout.fewest[:, None] * resources.lightest_units
    counts = affordable(room[owner], resources.units[: layout.n_counts])
    counts = np.clip(counts, layout.fewest[owner], layout.most[owner])
    if layout.pooled:
        pool = layout.pool
        extra = max(0, int(affordable(slack, resources.units[-1])))
        largest = min(pool.min_repairmen + extra, pool.max_repairmen or MAX_COMPONENTS)
        return counts, np.full(layout.size, largest)
    if not layout.dedicated:
        return counts, np.full(layout.size, MAX_COMPONENTS)
    extra_crew = np.maximum(affordable(slack, resources.crew_units), 0)
    return counts, np.minimum(layout.min_crew + extra_crew, layout.max_crew)


def still_improves(resources: Resources, columns: Ints, counts: Ints, crews: Ints) -> Bools:
    """Whether one more than `counts` of each kind of component helps, with any crew to `crews`."""
    layout = resources.layout
    subsystem = layout.owner[columns]

    def figures(rows: Ints | slice, count: Ints, crew: Ints) -> tuple[np.ndarray, np.ndarray]:
        of_one_type = np.zeros((len(count), layout.ratios.shape[1]), dtype=np.int64)
        of_one_type[np.arange(len(count)), layout.slot[columns[rows]]] = count
        return availabilities(layout, subsystem[rows], of_one_type, crew)

    largest = crews[subsystem]
    smallest = layout.min_crew[subsystem] if layout.dedicated else np.ones_like(largest)
    if layout.system.crews == "ample":
        smallest = largest
    elif layout.dedicated:
        # Repairmen who use nothing are always all hired.
        smallest = np.where(resources.crew_units[subsystem].any(axis=1), smallest, largest)
    # Larger crews take longer to level off, so ask about the largest that is not yet done.
    top = np.minimum(largest, np.maximum(counts + 1, smallest))
    done = _first_false(
        lambda rows, crew: figures(rows, counts[rows], crew)[1] >= NEGLIGIBLE,
        np.minimum(smallest, top),
        top + 1,
    )
    unfinished = done > np.minimum(smallest, top)
    crew = np.maximum(done - 1, 1)
    up, down = figures(slice(None), counts, crew)
    next_up, next_down = figures(slice(None), counts + 1, crew)
    falls = (next_down * up < down * next_up * (1 - NO_CHANGE)) | (up == 0)
    improves: Bools = unfinished & falls
    return improves


def _first_false(holds: Callable[[Ints, Ints], Bools], low: Ints, high: Ints) -> Ints:
    """For each row, the first value in low ... high - 1 at which `holds` fails, or else high."""
    low, high = low.copy(), high.copy()
    probe = high - 1  # Most often it holds throughout, which one look at the top shows.
    while len(rows := np.flatnonzero(low < high)):
        good = holds(rows, probe[rows])
        low[rows[good]] = probe[rows[good]] + 1
        high[rows[~good]] = probe[rows[~good]]
        probe = (low + high) // 2
    return low


def find_bounds(resources: Resources) -> Bounds:
    layout, owner = resources.layout, resources.layout.owner
    counts, crews = affordable_counts(resources)
    fewest = layout.fewest[owner]

    def improves(columns: Ints, count: Ints) -> Bools:
        return still_improves(resources, columns, count, crews)

    # Gallop upwards before bisecting, since a long chain is dear to solve.
    known, spares = fewest.copy(), 32
    while len(columns := np.flatnonzero(fewest + spares < counts)):
        probe = fewest[columns] + spares
        good = improves(columns, probe)
        known[columns[good]] = probe[good] + 1
        counts[columns[~good]] = probe[~good]
        spares *= 2
    counts = _first_false(improves, known, counts)

    most = np.maximum.reduceat(counts, layout.starts)
    if layout.mixing:
        room = resources.limits - resources.least_total
        extra = np.maximum(affordable(room, resources.lightest_units), 0)
        together = np.minimum(np.add.reduceat(counts, layout.starts), layout.fewest + extra)
        most = np.minimum(together, layout.most)
    low, high = [np.where(layout.n_types[owner] > 1, 0, fewest)], [counts]
    if layout.dedicated:
        low.append(layout.min_crew)
        high.append(np.minimum(crews, layout.crew_ceiling(most)))
    elif layout.pooled:
        smallest = layout.pool.min_repairmen
        low.append(np.array([smallest]))
        high.append(np.array([max(smallest, min(crews[0], (most - layout.idle).sum()))]))
    return Bounds(np.concatenate(low), np.concatenate(high), most)
