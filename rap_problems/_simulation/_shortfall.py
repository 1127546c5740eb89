"""The gauge of a system with a demand: what it misses, and which subsystems that is lost to."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._core import Floats, Ints
from .._structures import Gate, Node, Throughput, subsystems_under
from ._gauges import Spells
from ._plant import Stretch

# The moments times subsystems that are looked at together, which bounds the memory.
_CELLS_AT_ONCE = 500_000


class _Course(NamedTuple):
    """The times from which something carries another amount, and those amounts."""

    times: Floats
    amounts: Ints

    def at(self, moments: Floats) -> Ints:
        amounts: Ints = self.amounts[self.times.searchsorted(moments, side="right") - 1]
        return amounts

    def lasting(self, length: float) -> tuple[Floats, Ints]:
        """The times, with the end of the stretch, and the amounts that last for some time."""
        kept = np.diff(self.times, append=length) > 0
        return np.append(self.times[kept], length), self.amounts[kept]


class Shortfall:
    """The share of the demand, or of its time, that the capacity of the moment misses.

    The demand does not depend on the plant, so each moment is set against the whole curve. `full`
    is what each subsystem carries with nothing failed. An event is one more, without a capacity.

    Its parts are the subsystems and groups; what each block of the outer line misses on its own;
    and for each subsystem, how much of that would go if it never failed.
    """

    def __init__(
        self, structure: Throughput, measure: str, full: Ints, groups: Sequence[Node]
    ) -> None:
        self.structure, self.measure, self._full = structure, measure, full
        self.asked = [
            (node, structure.asked_of(node, full)) for node in (*range(len(full)), *groups)
        ]
        self.parts = len(self.asked) + len(structure.blocks) + len(full)
        whole = structure.amounts(structure.root, dict(enumerate(full[:, None])))
        self.floor = float(self._missed(whole)[0])

    def of_system(self, stretch: Stretch, check_time: Callable[[], None]) -> Spells:
        course = self._course_of(self.structure.root, list(self.courses(stretch)), check_time)
        return Spells(np.append(course.times, stretch.length), self._missed(course.amounts))

    def of_parts(self, stretch: Stretch, ends: Floats, check_time: Callable[[], None]) -> Floats:
        structure, courses, columns = self.structure, list(self.courses(stretch)), []
        for node, asked in self.asked:
            times, amounts = self._course_of(node, courses, check_time)
            short = structure.time_short(amounts, asked)[1]
            columns.append(Spells(np.append(times, stretch.length), short).downtime_until(ends))
        gains = np.zeros((len(ends), len(courses)))
        for block in structure.blocks:
            times, amounts = self._course_of(block, courses, check_time)
            spells = Spells(np.append(times, stretch.length), self._missed(amounts))
            columns.append(spells.downtime_until(ends))
            if isinstance(block, Gate):
                gains += self._gains(block, spells, courses, ends, check_time)
        return np.column_stack([*columns, gains])

    def lost_to(self, parts: Floats) -> Floats:
        """Each block counts with what it misses on its own, split by its subsystems' gains."""
        size, blocks = len(self._full), len(self.structure.blocks)
        missed, gains, _ = np.split(parts[len(self.asked) :], [blocks, blocks + size])
        weights = np.zeros(size)
        for block, amount in zip(self.structure.blocks, missed, strict=True):
            within = subsystems_under(block)
            total = gains[within].sum()
            weights[within] = amount * (gains[within] / total if total else 1 / len(within))
        return weights

    def _missed(self, amounts: Ints) -> Floats:
        return self.structure.curve.outcome(amounts, self.measure)[1]

    def _gains(
        self,
        block: Gate,
        spells: Spells,
        courses: Sequence[_Course],
        ends: Floats,
        check_time: Callable[[], None],
    ) -> Floats:
        """How much less a block would have missed by each end, had one subsystem never failed."""
        within, gains = np.array(subsystems_under(block)), np.zeros((len(ends), len(courses)))
        edges = np.union1d(spells.times, ends.clip(0, spells.times[-1]))
        missed = spells.down[spells.times.searchsorted(edges[:-1], side="right") - 1]
        starts, lengths, missed = (row[missed > 0] for row in (edges[:-1], np.diff(edges), missed))
        for some in _pieces(len(starts), len(within), check_time):
            amounts = np.array([courses[position].at(starts[some]) for position in within])
            # A case is a moment, with one of the subsystems that are then short made whole.
            places, moments = np.nonzero(amounts < self._full[within, None])
            for cases in _pieces(len(places), len(within), check_time):
                whole, rows = within[places[cases]], some.start + moments[cases]
                mended = amounts[:, moments[cases]]
                mended[places[cases], np.arange(len(whole))] = self._full[whole]
                carried = self.structure.amounts(
                    block, dict(zip(within.tolist(), mended, strict=True))
                )
                saved = np.maximum(missed[rows] - self._missed(carried), 0) * lengths[rows]
                periods = np.minimum(ends.searchsorted(starts[rows], side="right"), len(ends) - 1)
                np.add.at(gains, (periods, whole), saved)
        return gains.cumsum(axis=0)

    def _course_of(
        self, node: Node, courses: Sequence[_Course], check_time: Callable[[], None]
    ) -> _Course:
        if not isinstance(node, Gate):
            return courses[node]
        within, carried = subsystems_under(node), []
        times = np.unique(np.concatenate([courses[position].times for position in within]))
        for some in _pieces(len(times), len(within), check_time):
            each = {position: courses[position].at(times[some]) for position in within}
            carried.append(self.structure.amounts(node, each))
        return _Course(times, np.concatenate(carried))

    def courses(self, stretch: Stretch) -> Iterator[_Course]:
        top = self.structure.curve.top
        for outages, changes in zip(stretch.outages, stretch.changes, strict=True):
            if changes:
                times, amounts = zip(*changes, strict=True)
                yield _Course(np.array(times), np.array([min(amount, top) for amount in amounts]))
            else:
                is_up = np.arange(outages.size + 1) % 2 == 0
                yield _Course(np.append(0, outages.ravel()), top * is_up)


def _pieces(moments: int, subsystems: int, check_time: Callable[[], None]) -> Iterator[slice]:
    at_once = _CELLS_AT_ONCE // subsystems + 1
    for start in range(0, moments, at_once):
        check_time()
        yield slice(start, start + at_once)
