"""The range of a whole design's variables, and the smallest steps within it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._core import Bools, Floats, Ints, Random
from .._models import NO_COMPANION
from .._models._variables import Box, Scope, SwitchingBox

Columns = Ints | slice


class SearchBox(SwitchingBox):
    """The boxes of all sets of variables, side by side. `Box` describes the steps."""

    def __init__(self, boxes: Sequence[tuple[Box, Columns]], scope: Scope) -> None:
        self.boxes, self.scope = boxes, scope
        # Most systems have one set of variables, whose box can then be asked directly.
        self._only = boxes[0][0] if len(boxes) == 1 and isinstance(boxes[0][1], slice) else None
        n_var = sum(len(box.low) for box, _ in boxes)
        low, high = np.empty((2, n_var), dtype=np.int64)
        super().__init__(low, high, np.empty((n_var, len(scope.slack))))
        for box, columns in boxes:
            places = np.arange(n_var)[columns]
            self.low[columns], self.high[columns] = box.low, box.high
            self.step_usage[columns] = box.step_usage
            self.followers = np.append(self.followers, places[box.followers])
            alone = box.companions == NO_COMPANION
            self.companions[columns] = np.where(alone, NO_COMPANION, places[box.companions])
        self._switching = [
            (box, columns)
            for box, columns in boxes
            if isinstance(box, SwitchingBox) and box.switchable
        ]
        self.switchable = sum(box.switchable for box, _ in self._switching)

    def nearest(self, vectors: Floats | Ints) -> Ints:
        """The nearest valid designs within the box, whatever they use."""
        designs = whole_numbers(np.minimum(np.maximum(vectors, self.low), self.high))
        self.normalise(designs)
        return designs

    def normalise(self, designs: Ints) -> None:
        if self._only:
            self._only.normalise(designs)
            return
        for box, columns in self.boxes:
            part = designs[:, columns]
            box.normalise(part)
            designs[:, columns] = part

    def can_grow(self, designs: Ints) -> Bools:
        if self._only:
            return self._only.can_grow(designs)
        allowed = np.empty(designs.shape, dtype=bool)
        for box, columns in self.boxes:
            allowed[:, columns] = box.can_grow(designs[:, columns])
        return allowed

    def can_shrink(self, designs: Ints) -> Bools:
        if self._only:
            return self._only.can_shrink(designs)
        allowed = np.empty(designs.shape, dtype=bool)
        for box, columns in self.boxes:
            allowed[:, columns] = box.can_shrink(designs[:, columns])
        return allowed

    def follower_ceilings(self, designs: Ints) -> Ints:
        if self._only:
            return self._only.follower_ceilings(designs)
        ceilings = [
            box.follower_ceilings(designs[..., columns])
            for box, columns in self.boxes
            if len(box.followers)
        ]
        return np.concatenate(ceilings, axis=-1)

    def fit_followers(self, designs: Ints) -> None:
        """Bring each follower within its range and under its ceiling, in place."""
        if len(self.followers):
            columns, low, high = self._follower_range
            capped = np.minimum(
                designs[:, columns], np.minimum(self.follower_ceilings(designs), high)
            )
            designs[:, columns] = np.maximum(capped, low)

    @cached_property
    def _follower_range(self) -> tuple[Columns, Ints, Ints]:
        return as_slice(self.followers), self.low[self.followers], self.high[self.followers]

    def switch(self, designs: Ints, random: Random) -> Ints:
        able = self._switching
        turns = np.zeros(len(designs), dtype=np.int64)
        if len(able) > 1:
            shares = [box.switchable / self.switchable for box, _ in able]
            turns = random.choice(len(able), len(designs), p=shares)
        variables = np.empty(len(designs), dtype=np.int64)
        for turn, (box, columns) in enumerate(able):
            rows, places = np.flatnonzero(turns == turn), np.arange(len(self.low))[columns]
            part = designs[rows[:, None], places]
            variables[rows] = places[box.switch(part, random)]
            designs[rows[:, None], places] = part
        designs[:] = self.nearest(designs)
        return variables

    def random_starts(self, count: int, random: Random) -> tuple[Ints, Bools]:
        designs, may_grow = super().random_starts(count, random)
        for box, columns in self.boxes:
            designs[:, columns], may_grow[:, columns] = box.random_starts(count, random)
        return designs, may_grow

    def high_with(self, most_components: int) -> Ints:
        high = self.high.copy()
        for box, columns in self.boxes:
            high[columns] = box.high_with(most_components)
        return high


def whole_numbers(vectors: Floats | Ints) -> Ints:
    """A copy of `vectors` as a matrix of integers, with a row for each."""
    matrix = np.atleast_2d(vectors)
    rounded = matrix if matrix.dtype.kind == "i" else np.rint(matrix.astype(float))
    return rounded.astype(np.int64)


def as_slice(columns: Ints) -> Columns:
    """Consecutive columns as a slice, which numpy takes without a copy."""
    if (np.diff(columns) == 1).all():
        return slice(int(columns[0]), int(columns[-1]) + 1)
    return columns
