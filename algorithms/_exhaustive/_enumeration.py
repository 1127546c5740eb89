"""All the designs of a box that are within the limits, in batches."""

import math
from collections.abc import Iterator

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._space import SearchBox, Space

_CELLS_AT_ONCE = 500_000
# Scoring a design takes about this many numbers for each of its variables.
_CELLS_A_VARIABLE = 8


class Enumeration:
    """A tree of designs, in which each level chooses for one subsystem, or for the pool.

    If it is `complete`, no design outside it is better than all within it.
    """

    def __init__(self, space: Space, box: SearchBox, complete: bool) -> None:
        self._space, self.complete = space, complete
        self._options = space.every_option(box)
        self._starts = np.searchsorted(self._options.subsystem, np.arange(space.size))
        usage = np.split(self._options.usage, self._starts[1:])
        if space.pool:
            smallest, largest = (space.pool_size(end) or 0 for end in (box.low, box.high))
            self._pools = np.arange(smallest, largest + 1)
            usage.append(space.pool.usage(self._pools[:, None]))
        self.size = math.prod(map(len, usage))
        limits = box.scope.limits
        usage = [level[:, np.isfinite(limits)] for level in usage]
        least = [level.min(axis=0, initial=np.inf if len(level) else 0) for level in usage]
        self._usage = [level - lowest for level, lowest in zip(usage, least, strict=True)]
        self._room: Floats = (limits[np.isfinite(limits)] - sum(least))[None]

    def _extend(self, room: Floats, level: int) -> tuple[Ints, Ints, Floats]:
        """Each way on from some partial designs: its parent, its choice and the room it leaves."""
        usage = self._usage[level]
        parents, picks = np.nonzero((usage <= room[:, None]).all(axis=2))
        return parents, picks, room[parents] - usage[picks]

    def count_up_to(self, most: float) -> float:
        """The number of designs, or any above `most`. It is by a sample where they are many."""
        if not self.size:
            return 0
        room, weight, random = self._room, 1.0, np.random.default_rng(0)
        for level, usage in enumerate(self._usage):
            if len(room) > (kept := _CELLS_AT_ONCE // len(usage) + 1):
                room, weight = random.choice(room, kept, replace=False), weight * len(room) / kept
            room = self._extend(room, level)[2]
            if weight * len(room) > most:
                break
        return min(weight * len(room), self.size)

    def batches(self) -> Iterator[Ints]:
        stack = [(self._room, np.zeros((1, 0), dtype=np.int64))] if self.size else []
        while stack:
            room, chosen = stack.pop()
            level = chosen.shape[1]
            if is_whole := level == len(self._usage):
                width = self._space.n_var * _CELLS_A_VARIABLE
            else:
                width = len(self._usage[level]) * (level + 1)
            size = _CELLS_AT_ONCE // width + 1
            if len(room) > size:
                stack.append((room[size:], chosen[size:]))
            if is_whole:
                yield self._designs(chosen[:size])
                continue
            parents, picks, room = self._extend(room[:size], level)
            if len(picks):
                stack.append((room, np.column_stack([chosen[parents], picks])))

    def _designs(self, chosen: Ints) -> Ints:
        space = self._space
        designs = space.assemble(self._options.values[self._starts + chosen[:, : space.size]])
        if space.pool:
            designs[:, space.pool_column] = self._pools[chosen[:, -1]]
        return designs
