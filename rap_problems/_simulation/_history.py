"""One history of the plant: from a fresh start, stretch after stretch.

A long run is made of several, each with a seed of its own, so any process can make any of them.

At the start, components are part-way through their lives, an overloaded crew has its likeliest
backlog and a shelf its likeliest open orders. Calendars, common causes and tests are at a random
moment. Where lives and repairs are both fixed, nothing would ever change the components' phases, so
they are drawn afresh every 100 cycles, each time with a warm-up.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ._gauges import Gauge
from ._plan import Plan
from ._plant import Plant
from ._tally import Record, Tally
from ._years import Years

# Each stretch adds this share to the history, within the two numbers of events.
_GROWTH = 0.1
_FEWEST_EVENTS, _MOST_EVENTS = 1_000, 100_000
# What a stretch costs for each type, beside its components, counted in events.
_EVENTS_A_TYPE = 30
# A stretch is at most this many times the history so far, whose few events may misjudge their rate.
_MOST_LEAP = 4
# The last stretch ends a little late, so that rounding leaves no sliver for another.
_JUST_OVER = 1.001


class TimeIsUpError(Exception):
    """Unwinds a run that has reached its time limit."""


class Findings(NamedTuple):
    """What one history or several have shown, with a record for each measure.

    `elapsed` leaves out the part of the `time` in which an outage stopped the whole system.
    """

    events: int
    elapsed: float
    time: float
    records: Mapping[str, Record]

    @classmethod
    def joined(cls, every: Sequence["Findings"]) -> "Findings":
        return cls(
            sum(each.events for each in every),
            sum(each.elapsed for each in every),
            sum(each.time for each in every),
            {
                measure: Record.joined([each.records[measure] for each in every])
                for measure in every[0].records
            },
        )


@dataclass(frozen=True)
class Histories:
    """All that decides a run's histories. They stop when `time.monotonic` passes `end`.

    `allowed` is the most downtime of a `year` that reaches the target.
    """

    plan: Plan
    gauges: Mapping[str, Gauge]
    year: float
    allowed: float
    seed: int
    end: float

    @property
    def overhead(self) -> int:
        """What a stretch costs for its components and types, which its events must outweigh."""
        return sum(kind.count + _EVENTS_A_TYPE for kind in self.plan.types)

    def check_time(self) -> None:
        if time.monotonic() > self.end:
            raise TimeIsUpError

    def growing(self, number: int, longest: float = np.inf) -> Iterator[Findings]:
        """The findings of one history after each of its stretches, until `longest` has elapsed."""
        self.check_time()
        plan, overhead = self.plan, self.overhead
        seeds = np.random.SeedSequence(self.seed, spawn_key=(number,) if number else ())
        plant = Plant(plan, np.random.default_rng(seeds))
        tallies = {
            measure: Tally(gauge, Years(self.year, self.allowed))
            for measure, gauge in self.gauges.items()
        }
        events, elapsed, simulated, length = 0, 0.0, 0.0, _FEWEST_EVENTS / plan.event_rate
        while elapsed < longest:
            self.check_time()
            length = min(length, plant.longest_stretch, _JUST_OVER * longest - elapsed)
            stretch = plant.run(length, self.check_time)
            for tally in tallies.values():
                tally.add(stretch, self.check_time)
            events, elapsed = events + stretch.events, elapsed + length
            simulated += stretch.length
            records = {measure: tally.record() for measure, tally in tallies.items()}
            yield Findings(events, elapsed, simulated, records)
            # A history of a known length has no need to look at its findings often.
            wanted = _MOST_EVENTS if number else _GROWTH * events
            wanted = min(max(wanted, _FEWEST_EVENTS), _MOST_EVENTS) + overhead
            length = elapsed * min(wanted / max(events, 1), _MOST_LEAP)

    def whole(self, number: int, longest: float) -> tuple[int, Findings | None]:
        """One history's number and findings: those so far, if time is up."""
        findings = None
        with suppress(TimeIsUpError):
            for findings in self.growing(number, longest):  # noqa: B007
                pass
        return number, findings and Findings.joined([findings])
