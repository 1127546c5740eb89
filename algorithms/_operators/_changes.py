"""The small changes that can be made to one design, each within one subsystem."""

from dataclasses import dataclass

import numpy as np

from rap_problems._core import Bools, Ints
from rap_problems._models import NO_COMPANION
from rap_problems._space import Space

from ._shifts import COARSE, FINE, shift

# A change adds something, removes something, or does neither or both, as a switch does.
GROWS, SHRINKS, SWITCHES = 1, -1, 0
# The chance that a variable is also tried two or more steps away, where one may change nothing.
_STRIDE_CHANCE = 0.08
# The chance that a stride ends at each step from the second on.
_STRIDE_END = 0.7
# Switches are drawn at random: so many for each variable of an average subsystem that has any.
_SWITCHES_PER_VARIABLE, _MOST_SWITCHES = 2, 400
# The chance that a switch comes with a step.
_STEP_CHANCE = 0.5
# So many shifts of a subsystem's real variables are tried on their own, and with each of its steps.
_SHIFTS_ALONE, _SHIFTS_A_STEP = 4, 2


@dataclass(frozen=True)
class Changes:
    """Changes (rows), each of which gives new `values` to the `columns` of one `subsystem`."""

    subsystem: Ints
    columns: Ints
    values: Ints

    def __len__(self) -> int:
        return len(self.subsystem)

    def __getitem__(self, rows: Ints | Bools) -> "Changes":
        return Changes(*[field[rows] for field in vars(self).values()])

    def __add__(self, other: "Changes") -> "Changes":
        return Changes(
            *map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True))
        )

    def made_singly(self, design: Ints) -> Ints:
        """One design for each change."""
        designs = design[None].repeat(len(self), axis=0)
        designs[np.arange(len(self))[:, None], self.columns] = self.values
        return designs

    def made_together(self, design: Ints, chosen: Bools) -> Ints:
        """One design for each row of `chosen`, which marks changes in different subsystems."""
        designs = design[None].repeat(len(chosen), axis=0)
        rows, changes = np.nonzero(chosen)
        designs[rows[:, None], self.columns[changes]] = self.values[changes]
        return designs


class Neighbourhood:
    """Lists the changes to a design, whatever the limits say. It looks at no figures."""

    def __init__(self, space: Space, random: np.random.Generator) -> None:
        self._box, self._subsystem, self._random = space.box, space.subsystem, random
        self._space, counts = space, np.bincount(space.subsystem)
        # The variables of each subsystem (row). One that has fewer than others repeats its last.
        places = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        firsts = np.cumsum(counts) - counts
        self._columns = np.argsort(space.subsystem, kind="stable")[firsts[:, None] + places]
        # Row i marks the i-th variable of every subsystem, so that all can take a step at once.
        self._steps = np.zeros((counts.max(), space.n_var), dtype=np.int64)
        np.put_along_axis(self._steps, self._columns.T, 1, axis=1)
        # Row i marks the companions of those variables, and names the variable of each.
        rows, variables = np.nonzero(self._steps * (self._box.companions != NO_COMPANION))
        self._companion_steps, self._companion_of = np.zeros((2, *self._steps.shape), np.int64)
        self._companion_steps[rows, self._box.companions[variables]] = 1
        self._companion_of[rows, self._box.companions[variables]] = variables
        self._stride_chances = np.full(space.n_var, _STRIDE_CHANCE)
        self._hash_weights = random.integers(2**63, size=self._columns.shape)
        wanted = _SWITCHES_PER_VARIABLE * self._box.switchable * counts.mean()
        self._switch_count = min(int(wanted), _MOST_SWITCHES)

    def changes(self, design: Ints, *directions: int) -> Changes:
        """The distinct changes in those directions."""
        variants = [
            self._stepped(design, way) if way != SWITCHES else self._switched(design)
            for way in directions
        ]
        values = self._box.nearest(np.concatenate(variants)).take(self._columns, axis=1)
        hashes = ((values - design[self._columns]) * self._hash_weights).sum(axis=2)
        rows, subsystems = np.nonzero(hashes)
        _, distinct = np.unique(hashes[rows, subsystems], return_index=True)
        rows, subsystems = rows[distinct], subsystems[distinct]
        return Changes(subsystems, self._columns[subsystems], values[rows, subsystems])

    def fingerprints(self, design: Ints, changes: Changes) -> Ints:
        """A hash of each change, which holds for as long as its subsystem stays as it is."""
        weights, before = self._hash_weights[changes.subsystem], design[changes.columns]
        fingerprints: Ints = (changes.values * weights + before * weights**2).sum(axis=1)
        return fingerprints

    def stride_over(self, design: Ints, useless: Changes) -> None:
        """From now on, always try strides in the variables whose single step is among `useless`.

        A vote gains nothing from one more component, but much from two.
        """
        moved = useless.values - design[useless.columns]
        # A subsystem with few variables repeats its last, so columns are compared, not counted.
        variables = np.where(moved != 0, useless.columns, -1).max(axis=1, keepdims=True)
        is_one_step = (moved == (useless.columns == variables)).all(axis=1)
        self._stride_chances[variables[is_one_step]] = 1

    def _stepped(self, design: Ints, direction: int) -> Ints:
        """Vectors in which every subsystem has taken a step: alone, with a companion, or long."""
        box, random = self._box, self._random
        allowed = (box.can_grow if direction == GROWS else box.can_shrink)(design[None])
        steps = self._steps * allowed
        is_long = random.random(len(design)) < self._stride_chances
        strides = steps * (is_long * (1 + random.geometric(_STRIDE_END, len(design))))
        paired = steps + self._companion_steps * allowed[0, self._companion_of]
        vectors: Ints = design + direction * np.concatenate([steps, paired, strides])
        if self._space.reals:
            shifted = (design + direction * steps[steps.any(axis=1)]).repeat(_SHIFTS_A_STEP, axis=0)
            shift(self._space, shifted, True, COARSE, random)
            return np.concatenate([vectors, shifted])
        return vectors

    def _switched(self, design: Ints) -> Ints:
        """Vectors with a switch, a shift, or variables that have gone against their companions."""
        steps = self._steps * (self._box.companions != NO_COMPANION)
        up = steps * self._box.can_grow(design[None]) - self._companion_steps
        down = self._companion_steps - steps * self._box.can_shrink(design[None])
        vectors = [self._random_switches(design), design + up, design + down]
        if self._space.reals:
            vectors.append(design[None].repeat(_SHIFTS_ALONE, axis=0))
            shift(self._space, vectors[-1], True, FINE, self._random)
        return np.concatenate(vectors)

    def _random_switches(self, design: Ints) -> Ints:
        """Some come with a step in their subsystem, as from three of one type to two of another."""
        box, random = self._box, self._random
        vectors = design[None].repeat(self._switch_count, axis=0)
        if not self._switch_count:
            return vectors
        switched, rows = box.switch(vectors, random), np.arange(self._switch_count)
        columns = self._columns[self._subsystem[switched]]
        in_use = box.can_shrink(vectors)[rows[:, None], columns] | (columns == switched[:, None])
        stepped = columns[rows, (in_use * random.random(columns.shape)).argmax(axis=1)]
        with_step = random.random(len(rows)) < _STEP_CHANCE
        vectors[rows, stepped] += with_step * random.choice([GROWS, SHRINKS], len(rows))
        return vectors
