"""Score many designs a few at a time, so that a search that is stopped keeps what it has seen."""

import math
from collections.abc import Iterator

import numpy as np

from rap_problems._core import Ints
from rap_problems._problem import Scores

from ._deadline import Deadline

# A slice should take no longer than this, nor than half of the time that is left.
_MOST_SECONDS = 2.0


class Pace:
    """Cuts designs into slices, by the time that the last slice took for each."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._scored, self._seconds_each = 0, 0.0

    def slices(self, designs: Ints) -> Iterator[Ints]:
        """The designs in turn, until the time is up. Without a limit, they are one slice."""
        deadline, start = self._deadline, 0
        while start < len(designs):
            if self._scored:
                deadline.check_while_scoring()
            size = self._size() if math.isfinite(deadline.limit) else len(designs)
            some, began = designs[start : start + size], deadline.elapsed
            yield some
            self._seconds_each = (deadline.elapsed - began) / len(some)
            self._scored, start = self._scored + len(some), start + len(some)

    def _size(self) -> int:
        # No more than all before it, since later designs may be far slower than the first.
        seconds, size = min(self._deadline.left / 2, _MOST_SECONDS), self._scored
        if size * self._seconds_each > seconds:
            size = int(seconds / self._seconds_each)
        return max(size, 1)


def joined_scores(slices: list[Scores]) -> Scores:
    if len(slices) == 1:
        return slices[0]
    return Scores(*map(np.concatenate, zip(*slices, strict=True)))
