"""Steps between designs, for any structure, on many designs at once.

They look at resources alone, never at availability, so they spend no evaluations. Most take
`keys`, one for each design and variable: the highest grows first, and the lowest shrinks first.
"""

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._arrays import Bools, Floats, Ints

from ._space import space_of

_LAST = 1e6  # A change of key that puts a variable behind all others.
# The chances that a nudge removes, or swaps a type, and that a repairman goes with a component.
_REMOVE, _SWAP, _CARRY = 0.2, 0.3, 0.25
# The chance that what is left is spent, and the most things that are added to spend it.
_FILL, _FILLS_TO_SETTLE, _FILLS_TO_STEP = 0.5, 6, 2


class Moves:
    def __init__(self, problem: RedundancyProblem, random: np.random.Generator) -> None:
        self.space, self._random = space_of(problem), random

    def keys(self, count: int, lean: Floats | float = 0.0) -> Floats:
        """Random keys. Each design follows `lean` by an amount of its own, from none to all."""
        draws = self._random.random((count, self.space.n_var + 1))
        keys: Floats = lean * draws[:, :1] ** 2 - np.log(-np.log(draws[:, 1:] + 1e-300))
        return keys

    def sample(self, count: int) -> Ints:
        """Designs grown at random from the smallest, evenly across the subsystems."""
        space = self.space
        layout = space.layout
        designs = np.tile(space.low, (count, 1))
        chosen = layout.starts + self._random.integers(layout.n_types, size=(count, layout.size))
        np.put_along_axis(designs, chosen, layout.fewest, axis=1)
        # Where spending all is not the aim, the right size may be anything from small to large.
        sizes = 0.5 if space.spends else 2 ** (7 * self._random.random((count, 1)) ** 2 - 1)
        designs = space.valid(designs + (designs > 0) * self._random.poisson(sizes, designs.shape))
        return self.settle(designs, self.keys(count), fill=1)

    def settle(self, designs: Ints, keys: Floats, fill: float = _FILL) -> Ints:
        """Bring valid designs within the limits and, with the chance `fill`, spend the rest."""
        designs = self._shrink_in_bulk(designs)
        self._shrink(designs, keys)
        if self.space.layout.typed:
            self._lighten(designs)
        if self.space.spends:
            filled = self._random.random(len(designs)) < fill
            designs = self._grow_in_bulk(designs, filled)
            self._fill(designs, keys, filled, _FILLS_TO_SETTLE)
        return designs

    def nudge(self, designs: Ints, keys: Floats) -> tuple[Ints, Ints]:
        """Add, remove or swap one thing in each design, whatever the limits say.

        Also returns the variable that each change was made in.
        """
        space, rows = self.space, np.arange(len(designs))
        designs = designs.copy()
        kind, carry = self._random.random((2, len(designs)))
        addable, removable = space.addable(designs), space.removable(designs)
        adds = addable.any(axis=1) & ((kind > _REMOVE) | ~removable.any(axis=1))
        allowed = np.where(adds[:, None], addable, removable)
        variables = np.where(allowed, keys * np.where(adds, 1, -1)[:, None], -np.inf).argmax(axis=1)
        change = np.where(adds, 1, -1) * allowed[rows, variables]
        if space.layout.typed:
            swaps = np.flatnonzero((kind > 1 - _SWAP) | (change == 0))
            change[swaps] = 0
            variables[swaps] = self._swap(designs, swaps)
        designs[rows, variables] += change
        if space.layout.dedicated:
            # A component often brings a repairman along, or takes one away.
            carried = (carry < _CARRY) & (variables < space.layout.n_counts)
            designs[rows, space.crew_of[variables]] += change * carried
            space.trim_crews(designs)
        return designs, variables

    def step(self, designs: Ints, keys: Floats, nudged: Bools | None = None) -> Ints:
        """Nudge each design, or those marked, and let its other variables make up for that."""
        changed, moved = self.nudge(designs, keys)
        rows = np.arange(len(designs)) if nudged is None else np.flatnonzero(nudged)
        designs, moved, keys = designs.copy(), moved[rows], keys.copy()
        designs[rows] = changed[rows]
        keys[rows, moved] = _LAST
        if not self.space.spends:
            # No limit forces the trade here, so make it by choice.
            for chance in (0.6, 0.2):
                wanted = self._random.random((len(designs), 1)) < chance
                self._remove(designs, keys, wanted & (keys < _LAST))
        if nudged is not None:
            designs = self._shrink_in_bulk(designs)
        self._shrink(designs, keys)
        if self.space.spends:
            keys[rows, moved] = -np.inf
            self._fill(designs, keys, self._random.random(len(designs)) < _FILL, _FILLS_TO_STEP)
        return designs

    def _swap(self, designs: Ints, rows: Ints) -> Ints:
        """Change one or all components of a type to another type, and return the latter."""
        space, layout = self.space, self.space.layout
        present = (designs[rows, : layout.n_counts] > 0) & (layout.n_types[layout.owner] > 1)
        source = (present * self._random.random(present.shape)).argmax(axis=1)
        owner = layout.owner[source]
        other = layout.slot[source] + self._random.integers(1, layout.n_types[owner])
        target: Ints = layout.starts[owner] + other % layout.n_types[owner]
        count = designs[rows, source]
        if layout.mixing:
            count = np.where(self._random.random(len(rows)) < 0.4, count, 1)
        designs[rows, source] -= count
        designs[rows, target] += count
        designs[rows] = space.valid(designs[rows])
        return target

    def _remove(self, designs: Ints, keys: Floats, wanted: Bools) -> Bools:
        """Take one from the lowest-keyed `wanted` variable of each design. Says which had one."""
        space, rows = self.space, np.arange(len(designs))
        allowed = wanted & space.removable(designs)
        variables = np.where(allowed, keys, np.inf).argmin(axis=1)
        removed: Bools = allowed[rows, variables]
        designs[rows, variables] -= removed
        keys[rows, variables] += 2
        if space.layout.dedicated:
            carried = (self._random.random(len(rows)) < _CARRY) & (
                variables < space.layout.n_counts
            )
            designs[rows, space.crew_of[variables]] -= removed & carried
            space.trim_crews(designs)
        return removed

    def _shrink(self, designs: Ints, keys: Floats) -> None:
        """Remove, lowest key first, what uses an overrun limit, for as long as anything can go."""
        space, rows = self.space, np.arange(len(designs))
        while True:
            over = space.room(designs[rows]) < 0
            active = over.any(axis=1)
            if not len(rows := rows[active]):
                return
            part, part_keys = designs[rows], keys[rows]
            removed = self._remove(part, part_keys, over[active] @ space.units.T > 0)
            designs[rows], keys[rows] = part, part_keys
            rows = rows[removed]

    def _shrink_in_bulk(self, designs: Ints) -> Ints:
        """Thin out designs that are far over a limit, which one at a time would take long."""
        space = self.space
        for _ in range(20):
            spare = designs - space.low
            share = (-space.room(designs) / (spare @ space.units + 1e-300)).max(axis=1, initial=0)
            share = np.minimum(share, 1) * (share * spare.sum(axis=1) > 4)
            thinned = (
                space.valid(designs - self._random.binomial(spare, 0.7 * share[:, None]))
                if share.any()
                else designs
            )
            if (thinned == designs).all():
                break
            designs = thinned
        return designs

    def _lighten(self, designs: Ints) -> None:
        """Where removing is not enough, go over to the lightest types, subsystem by subsystem."""
        space = self.space
        size, chance = space.layout.size, 1 / space.layout.size
        while len(rows := np.flatnonzero((space.room(designs) < 0).any(axis=1))) and chance < 1.3:
            reset = (self._random.random((len(rows), size)) < chance)[:, space.subsystem]
            designs[rows] = np.where(reset, space.smallest, designs[rows])
            chance *= 1.25

    def _grow_in_bulk(self, designs: Ints, wanted: Bools) -> Ints:
        """Spread most of a large slack over the variables at once."""
        space = self.space
        for _ in range(40):
            room = space.room(designs)
            weights: Bools = space.addable(designs) & space.fitting(room) & wanted[:, None]
            with np.errstate(divide="ignore", invalid="ignore"):
                times = np.fmin.reduce(room / (weights @ space.units), axis=1, initial=1e4)
            times = np.where(np.maximum(times, 0) * weights.sum(axis=1) > 4, times, 0)
            if not times.any():
                break
            added = self._random.random(designs.shape) + weights * (0.7 * times[:, None])
            grown = space.valid(designs + added.astype(np.int64))
            designs = np.where((space.room(grown) >= 0).all(axis=1, keepdims=True), grown, designs)
        return designs

    def _fill(self, designs: Ints, keys: Floats, wanted: Bools, rounds: int) -> None:
        """Add what still fits, highest key first."""
        space, rows = self.space, np.flatnonzero(wanted)
        for _ in range(rounds):
            part = designs[rows]
            ranked = np.where(
                space.addable(part) & space.fitting(space.room(part)), keys[rows], -np.inf
            )
            variables = ranked.argmax(axis=1)
            added = ranked[np.arange(len(rows)), variables] > -np.inf
            rows, variables = rows[added], variables[added]
            if not len(rows):
                return
            designs[rows, variables] += 1
            keys[rows, variables] -= 2
