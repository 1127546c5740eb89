"""How far the system and its subsystems are down, from moment to moment of a stretch."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from .._arrays import Floats, Ints
from .._structures import Structure, Throughput
from ._plant import Stretch

# The system's states that go to the structure in one call, which bounds the memory.
_STATES_AT_ONCE = 1024


class Spells(NamedTuple):
    """The times at which something changes, with both ends, and how far it is down in between."""

    times: Floats
    down: Floats

    def downtime_until(self, ends: Floats) -> Floats:
        so_far = np.append(0, np.cumsum(self.down * np.diff(self.times)))
        return np.asarray(np.interp(ends, self.times, so_far))


class Gauge(Protocol):
    """A measure of being down, from 0 to 1."""

    def of_system(self, stretch: Stretch, check_time: Callable[[], None]) -> Spells: ...

    def of_subsystems(self, stretch: Stretch) -> Iterator[Spells]: ...


class UpOrDown:
    """The gauge of a system without a demand."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure

    def of_system(self, stretch: Stretch, check_time: Callable[[], None]) -> Spells:
        switches = np.concatenate(stretch.outages).ravel()
        order = np.argsort(switches, kind="stable")
        times = np.concatenate([[0], switches[order], [stretch.length]])
        if self._structure.is_series:
            # Even switches start an outage and odd ones end it, so this counts those under way.
            return Spells(times, np.append(0.0, np.cumsum(1 - 2 * (order % 2)) > 0))
        size = len(stretch.outages)
        # The subsystem that switches at each of the times. At time 0 none does.
        switched = np.arange(size).repeat([outages.size for outages in stretch.outages])
        switched = np.append(-1, switched[order])
        down = np.empty(len(switched))
        states = np.zeros((size, 1), dtype=bool)
        for start in range(0, len(switched), _STATES_AT_ONCE):
            check_time()
            flips = np.arange(size)[:, None] == switched[start : start + _STATES_AT_ONCE]
            states = np.logical_xor.accumulate(flips, axis=1) ^ states[:, -1:]
            down[start : start + _STATES_AT_ONCE] = self._structure.down_in(states)
        return Spells(times, down)

    def of_subsystems(self, stretch: Stretch) -> Iterator[Spells]:
        for outages in stretch.outages:
            times = np.concatenate([[0], outages.ravel(), [stretch.length]])
            yield Spells(times, (np.arange(outages.size + 1) % 2).astype(float))


class Shortfall:
    """The share of the demand, or of its time, that the capacity of the moment misses.

    The demand does not depend on the plant, so each moment is set against the whole curve. `asked`
    is the most that is expected of each subsystem.
    """

    def __init__(self, structure: Throughput, measure: str, asked: Sequence[int]) -> None:
        self._structure, self._measure, self._asked = structure, measure, asked

    def of_system(self, stretch: Stretch, check_time: Callable[[], None]) -> Spells:
        structure, courses = self._structure, list(self._courses(stretch))
        starts, carried = np.unique(np.concatenate([times for times, _ in courses])), []
        for some in np.array_split(starts, len(starts) // (8 * _STATES_AT_ONCE) + 1):
            check_time()
            each = [own[times.searchsorted(some, side="right") - 1] for times, own in courses]
            carried.append(structure.amounts(structure.root, each))
        down = structure.curve.outcome(np.concatenate(carried), self._measure)[1]
        return Spells(np.append(starts, stretch.length), down)

    def of_subsystems(self, stretch: Stretch) -> Iterator[Spells]:
        for (times, amounts), asked in zip(self._courses(stretch), self._asked, strict=True):
            down = self._structure.time_short(amounts, asked)[1]
            yield Spells(np.append(times, stretch.length), down)

    def _courses(self, stretch: Stretch) -> Iterator[tuple[Floats, Ints]]:
        """For each subsystem, the times from which it carries something else, and those amounts."""
        top = self._structure.curve.top
        for outages, changes in zip(stretch.outages, stretch.changes, strict=True):
            if changes:
                times, amounts = zip(*changes, strict=True)
                yield np.array(times), np.array([min(amount, top) for amount in amounts])
            else:
                is_up = np.arange(outages.size + 1) % 2 == 0
                yield np.append(0, outages.ravel()), top * is_up
