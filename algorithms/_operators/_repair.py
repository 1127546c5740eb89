"""Bring designs within the limits, and spend what they leave.

`priorities` has a number for each design and variable. The variable with the highest grows first,
and that with the lowest shrinks first.

The inner loops gather rows with `take`, which on small arrays is much quicker than indexing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Bools, Floats, Ints
from rap_problems._models import NO_COMPANION
from rap_problems._problem import scorer_of

# The chance that a variable's companion changes with it, as a repairman does with a component.
COMPANION_CHANCE = 0.25
# How far a variable's priority moves back after each of its steps, so that others get their turn.
_AFTER_A_TURN = 2
# A design that is more steps than this from a limit is moved in bulk, by this share of the way,
# and at most this often.
_FEW_STEPS, _BULK_SHARE = 4, 0.7
_BULK_SHRINKS, _BULK_GROWTHS = 20, 40
# With real decisions each look at a use is a call of the model.
_BULK_GROWTHS_WITH_REALS = 3
# The most that a variable grows at once, where no limit holds it back.
_LONGEST_STRIDE = 1e4
# The chance of resetting a subsystem grows by this factor, until all have been reset.
_RESET_GROWTH, _PAST_CERTAIN = 1.25, 1.3
# How often the way back from the lightest real values is halved.
_HALVINGS = 7


class Limits:
    """What designs leave of the limited resources, and what a step would take of them."""

    def __init__(self, problem: RedundancyProblem) -> None:
        scorer = scorer_of(problem)
        self.space = scorer.space
        self._limited = self.space.resources.limited
        self._limits = self.space.resources.limits[self._limited]
        # The least that growing each variable (row) takes of each limited resource.
        self.step_usage = np.ascontiguousarray(self.space.box.step_usage[:, self._limited])
        # What is left is worth spending only where availability is all that counts.
        self.worth_spending = not scorer.objective.charges and problem.n_obj == 1

    def room(self, designs: Ints) -> Floats:
        """What each design (row) leaves of each limit, which is negative where it overruns one."""
        room: Floats = self._limits - self.space.usage(designs).take(self._limited, axis=1)
        return room

    def are_kept(self, designs: Ints) -> Bools:
        kept: Bools = np.all(self.room(designs) >= 0, axis=1)
        return kept

    def may_fit(self, room: Floats) -> Bools:
        """For each design and variable, whether the least that one more takes fits in `room`."""
        fits = np.ones((len(room), self.space.n_var), dtype=bool)
        for left, steps in zip(room.T, self.step_usage.T, strict=True):
            fits &= steps <= left[:, None]
        return fits

    @cached_property
    def smallest_design(self) -> Ints:
        return self.space.smallest_design()


_known: WeakKeyDictionary[RedundancyProblem, Limits] = WeakKeyDictionary()


def limits_of(problem: RedundancyProblem) -> Limits:
    """The problem's `Limits`, made once, since pymoo's operators keep no state of a run."""
    if problem not in _known:
        _known[problem] = Limits(problem)
    return _known[problem]


class Repair:
    """The steps that follow a change to a design. They look at resources alone."""

    def __init__(self, limits: Limits, random: np.random.Generator) -> None:
        self._limits, self._box, self._random = limits, limits.space.box, random

    @contextmanager
    def easing_reals(self, designs: Ints) -> Iterator[None]:
        """Have real variables give way to the limits before whole ones do, in place.

        Within the block, a design that overruns a limit has the lightest real values. Afterwards
        they go back towards what they were, as far as the limits then allow.
        """
        limits, columns = self._limits, self._limits.space.reals.columns
        if not len(columns) or not len(rows := np.flatnonzero(~limits.are_kept(designs))):
            yield
            return
        cells, lightest = np.ix_(rows, columns), limits.smallest_design[columns]
        wanted, designs[cells] = designs[cells], lightest
        yield
        trials, low, high = designs[rows], designs[cells], wanted
        for halving in range(_HALVINGS + 1):
            trials[:, columns] = middle = low + (high - low) // 2 if halving else wanted
            fits = limits.are_kept(trials)[:, None]
            low, high = np.where(fits, middle, low), np.where(fits, high, middle)
        designs[cells] = low

    def move_companions(self, designs: Ints, variables: Ints, changes: Ints | Bools) -> None:
        """In each design, in place, change the companion of one variable, if that has one."""
        companions = self._box.companions[variables]
        designs[np.arange(len(designs)), companions] += changes * (companions != NO_COMPANION)
        self._box.fit_followers(designs)

    def remove_one(self, designs: Ints, priorities: Floats, wanted: Bools) -> Bools:
        """Shrink one `wanted` variable of each design, in place. Says which designs had one."""
        rows, allowed = np.arange(len(designs)), wanted & self._box.can_shrink(designs)
        variables = np.where(allowed, priorities, np.inf).argmin(axis=1)
        removed: Bools = allowed[rows, variables]
        designs[rows, variables] -= removed
        priorities[rows, variables] += _AFTER_A_TURN
        if len(self._box.followers):
            together = removed & (self._random.random(len(rows)) < COMPANION_CHANCE)
            self.move_companions(designs, variables, -1 * together)
        return removed

    def shrink(self, designs: Ints, priorities: Floats) -> None:
        """Remove, in place, what uses an overrun limit, for as long as anything can go."""
        rows, some = np.arange(len(designs)), designs
        while True:
            overrun = self._limits.room(some) < 0
            is_over = overrun.any(axis=1)
            if not len(rows := rows[is_over]):
                return
            uses_overrun_limit = overrun.compress(is_over, axis=0) @ self._limits.step_usage.T > 0
            some, their_priorities = designs.take(rows, axis=0), priorities.take(rows, axis=0)
            removed = self.remove_one(some, their_priorities, uses_overrun_limit)
            designs[rows], priorities[rows] = some, their_priorities
            rows, some = rows[removed], some.compress(removed, axis=0)

    def shrink_in_bulk(self, designs: Ints) -> Ints:
        """Thin out designs that are far over a limit, which one step at a time would take long."""
        for _ in range(_BULK_SHRINKS):
            extra = designs - self._box.low
            extra[:, self._limits.space.reals.columns] = 0
            shares = -self._limits.room(designs) / (extra @ self._limits.step_usage + 1e-300)
            # The share of its extras that each design must lose.
            share = shares.max(axis=1, initial=0)
            share = np.minimum(share, 1) * (share * extra.sum(axis=1) > _FEW_STEPS)
            if not share.any():
                break
            lost = self._random.binomial(extra, _BULK_SHARE * share[:, None])
            thinned = self._box.nearest(designs - lost)
            if (thinned == designs).all():
                break
            designs = thinned
        return designs

    def reset_subsystems(self, designs: Ints) -> None:
        """Where removing is not enough, give ever more subsystems their lightest option."""
        limits, space = self._limits, self._limits.space
        chance = 1 / space.size
        while len(rows := np.flatnonzero(~limits.are_kept(designs))) and chance < _PAST_CERTAIN:
            reset = (self._random.random((len(rows), space.size)) < chance)[:, space.subsystem]
            designs[rows] = np.where(reset, limits.smallest_design, designs[rows])
            chance *= _RESET_GROWTH

    def grow_in_bulk(self, designs: Ints, wanted: Bools) -> Ints:
        """Spread most of a large slack over the variables of the `wanted` designs at once."""
        limits = self._limits
        for _ in range(_BULK_GROWTHS_WITH_REALS if limits.space.reals else _BULK_GROWTHS):
            room = limits.room(designs)
            growing: Bools = self._box.can_grow(designs) & limits.may_fit(room) & wanted[:, None]
            with np.errstate(divide="ignore", invalid="ignore"):
                times = room / (growing @ limits.step_usage)
            # How far all the growing variables could go together.
            stride = np.fmin.reduce(times, axis=1, initial=_LONGEST_STRIDE)
            stride = np.where(np.maximum(stride, 0) * growing.sum(axis=1) > _FEW_STEPS, stride, 0)
            if not stride.any():
                break
            added = self._random.random(designs.shape) + growing * (_BULK_SHARE * stride[:, None])
            grown = self._box.nearest(designs + added.astype(np.int64))
            designs = np.where(limits.are_kept(grown)[:, None], grown, designs)
        return designs

    def fill(self, designs: Ints, priorities: Floats, wanted: Bools, most_steps: int) -> None:
        """Add to the `wanted` designs, in place, what still fits."""
        rows = np.flatnonzero(wanted)
        room = self._limits.room(designs.take(rows, axis=0))
        for _ in range(most_steps):
            allowed = self._box.can_grow(designs.take(rows, axis=0)) & self._limits.may_fit(room)
            ranked = np.where(allowed, priorities.take(rows, axis=0), -np.inf)
            variables = ranked.argmax(axis=1)
            can_add = ranked[np.arange(len(rows)), variables] > -np.inf
            rows, variables = rows[can_add], variables[can_add]
            if not len(rows):
                return
            designs[rows, variables] += 1
            priorities[rows, variables] -= _AFTER_A_TURN
            room = self._limits.room(designs.take(rows, axis=0))
            if room.min(initial=0) < 0:
                # Where use is not linear, a step may take more than the least, and is taken back.
                too_much = (room < 0).any(axis=1)
                designs[rows[too_much], variables[too_much]] -= 1
                priorities[rows[too_much], variables[too_much]] = -np.inf
                room = self._limits.room(designs[rows])
