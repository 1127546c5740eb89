"""What to simulate: each subsystem's components, and the crew that each one queues for."""

import statistics
from dataclasses import dataclass

from .._arrays import Ints
from .._errors import InputError, TooLargeError
from .._layout import Layout
from .._parts import Component, Subsystem, kinds, load_ratio, mean_times
from ._durations import SHAPE_RANGES, Duration

MAX_SIMULATED_COMPONENTS = 300_000


@dataclass(frozen=True)
class Stock:
    """The components of one type in one subsystem."""

    count: int
    life: Duration
    repair: Duration

    @property
    def cycle(self) -> float:
        return self.life.mean + self.repair.mean


@dataclass(frozen=True)
class Part:
    """One subsystem, and how many repairmen it can have at most."""

    stocks: tuple[Stock, ...]
    k: int
    spares: int
    ageing: float
    crew: int


@dataclass(frozen=True)
class Plan:
    """If `pooled`, all parts wait in one queue; otherwise each has a queue of its own."""

    parts: tuple[Part, ...]
    pooled: bool
    shutoff: str
    notes: tuple[str, ...]

    @property
    def stocks(self) -> list[Stock]:
        return [stock for part in self.parts for stock in part.stocks]


def make_plan(layout: Layout, design: Ints) -> Plan:
    totals = layout.totals(design)
    if totals.sum() > MAX_SIMULATED_COMPONENTS:
        raise TooLargeError(
            f"the design has {totals.sum():,} components; "
            f"simulate takes up to {MAX_SIMULATED_COMPONENTS:,}."
        )
    most_failed = totals - layout.idle
    pooled = layout.pooled and bool(design[-1] < most_failed.sum())
    crews = [int(design[-1])] * layout.size if pooled else layout.crews(design).tolist()
    subsystems = layout.system.subsystems
    used = [
        [(kind, count) for kind, count in zip(kinds(subsystem), counts, strict=False) if count]
        for subsystem, counts in zip(subsystems, layout.counts(design).tolist(), strict=True)
    ]
    cycles = [sum(means) for own in used for kind, _ in own if (means := mean_times(kind))]
    cycle = statistics.median(cycles or [1.0])

    parts, untimed = [], []
    for j, (subsystem, own) in enumerate(zip(subsystems, used, strict=True)):
        place = f"subsystem {j + 1} ({subsystem.name})"
        _refuse_wild_shapes(subsystem, place)
        if any(mean_times(kind) is None for kind, _ in own):
            untimed.append(subsystem.name)
            if (pooled and layout.size > 1) or (len(own) > 1 and crews[j] < most_failed[j]):
                raise InputError(
                    f"{place}: it gives only an availability, but how long its repairs take "
                    "decides how long others wait in its queue; give mttf and mttr."
                )
        stocks = tuple(_stock(subsystem, kind, count, cycle) for kind, count in own)
        spares = int(totals[j]) - subsystem.k
        parts.append(Part(stocks, subsystem.k, spares, float(layout.ageing[j]), crews[j]))
    notes = []
    if untimed:
        others = f" and {len(untimed) - 1:,} more" if len(untimed) > 1 else ""
        notes.append(
            f"Only an availability is given for {untimed[0]!r}{others}, so a time scale was "
            "assumed. The availability does not depend on it; the times and the counts do."
        )
    return Plan(tuple(parts), pooled, layout.system.shutoff, tuple(notes))


def _stock(subsystem: Subsystem, kind: Component, count: int, cycle: float) -> Stock:
    ratio = load_ratio(kind)
    life, repair = mean_times(kind) or (cycle / (1 + ratio), cycle * ratio / (1 + ratio))
    return Stock(
        count,
        Duration(subsystem.failure_distribution, life, subsystem.failure_shape or 1),
        Duration(subsystem.repair_distribution, repair, subsystem.repair_shape or 1),
    )


def _refuse_wild_shapes(subsystem: Subsystem, place: str) -> None:
    for key, distribution, shape in (
        ("failure_shape", subsystem.failure_distribution, subsystem.failure_shape),
        ("repair_shape", subsystem.repair_distribution, subsystem.repair_shape),
    ):
        if shape is None:
            continue
        low, high = SHAPE_RANGES[distribution]
        if not low <= shape <= high:
            bound = f"at least {low:g}" if shape < low else f"at most {high:g}"
            raise InputError(
                f"{place}: {key} is {shape:g}, a tail too heavy to simulate; "
                f"for the {distribution} distribution it must be {bound}."
            )
