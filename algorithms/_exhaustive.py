"""The paper's baseline: evaluate every design within the limits."""

import math
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._arrays import Floats, Ints
from rap_problems._errors import TooLargeError
from rap_problems._options import list_options

from ._deadline import Deadline
from ._meter import Meter
from ._outcome import Outcome

_CELLS_AT_ONCE = 500_000


class Enumeration:
    """The designs within the limits. Each level chooses for one subsystem, or for the pool."""

    def __init__(self, problem: RedundancyProblem) -> None:
        layout, resources, bounds = problem._layout, problem._resources, problem._bounds
        self._layout = layout
        options = list_options(resources, bounds.most, np.zeros(layout.size, dtype=bool))
        within = (options.counts <= layout.counts(bounds.high)[options.subsystem]).all(axis=1)
        self._options = options = options.take(np.flatnonzero(within))
        self._starts = np.searchsorted(options.subsystem, np.arange(layout.size))
        usage = np.split(options.usage, self._starts[1:])
        if layout.pooled:
            self._pools = np.arange(bounds.low[-1], bounds.high[-1] + 1)
            usage.append(self._pools[:, None] * resources.units[-1])
        self.size = math.prod(map(len, usage))
        usage = [level[:, resources.limited] for level in usage]
        least = [level.min(axis=0, initial=np.inf if len(level) else 0) for level in usage]
        self._usage = [level - lowest for level, lowest in zip(usage, least, strict=True)]
        self._room: Floats = (resources.limits[resources.limited] - sum(least))[None]

    def _extend(self, room: Floats, level: int) -> tuple[Ints, Ints, Floats]:
        usage = self._usage[level]
        parents, picks = np.nonzero((usage <= room[:, None]).all(axis=2))
        return parents, picks, room[parents] - usage[picks]

    def has_more_than(self, most: int) -> bool:
        """Whether over `most` designs are within the limits; by a sample, when they are many."""
        if self.size <= most:
            return False
        room, weight, random = self._room, 1.0, np.random.default_rng(0)
        for level, usage in enumerate(self._usage):
            if len(room) > (kept := _CELLS_AT_ONCE // len(usage) + 1):
                room, weight = random.choice(room, kept, replace=False), weight * len(room) / kept
            room = self._extend(room, level)[2]
            if weight * len(room) > most:
                return True
        return False

    def batches(self) -> Iterator[Ints]:
        stack = [(self._room, np.zeros((1, 0), dtype=np.int64))] if self.size else []
        while stack:
            room, chosen = stack.pop()
            level = chosen.shape[1]
            complete = level == len(self._usage)
            width = self._layout.n_var * 8 if complete else len(self._usage[level]) * (level + 1)
            size = _CELLS_AT_ONCE // width + 1
            if len(room) > size:
                stack.append((room[size:], chosen[size:]))
            if complete:
                yield self._designs(chosen[:size])
                continue
            parents, picks, room = self._extend(room[:size], level)
            if len(picks):
                stack.append((room, np.column_stack([chosen[parents], picks])))

    def _designs(self, chosen: Ints) -> Ints:
        rows = self._starts + chosen[:, : self._layout.size]
        designs = self._layout.assemble(self._options.counts[rows], self._options.crew[rows])
        if self._layout.pooled:
            return np.column_stack([designs, self._pools[chosen[:, -1]]])
        return designs


def enumeration_of(problem: RedundancyProblem, most: int) -> Enumeration:
    enumeration = Enumeration(problem)
    if enumeration.has_more_than(most):
        size = enumeration.size
        spelt = f"{size:,}" if size < 10**15 else f"{Decimal(size):.2e}"
        raise TooLargeError(
            f"the space is too large for exhaustive search: it holds {spelt} designs, and over "
            f"{most:,} of them are within the limits. Use auto, or raise max_designs."
        )
    return enumeration


def small_enumeration(problem: RedundancyProblem) -> Enumeration | None:
    """The enumeration, if it takes no more than a few seconds."""
    work = problem.n_var * (10 if problem._layout.pooled else 1)
    try:
        return enumeration_of(problem, 30_000_000 // work)
    except TooLargeError:
        return None


def search_exhaustively(
    problem: RedundancyProblem, enumeration: Enumeration, deadline: Deadline
) -> Outcome:
    meter, bound = Meter(problem, deadline), None
    with deadline.guard():
        for designs in enumeration.batches():
            meter(designs)
        bound = float(meter.value)
    return meter.outcome(bound)
