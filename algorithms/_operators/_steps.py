"""Small random steps from designs, whatever the limits say. They look at no figures."""

from functools import lru_cache

import numpy as np

from rap_problems._core import Bools, Ints
from rap_problems._space import Space

from ._shifts import with_shifts

_MOST_REMEMBERED = 1_000_000
# A step is one change, and then with this chance a further one, up to so many in all.
_FURTHER_CHANCE, _MOST_CHANGES = 0.55, 3
# A further change is mostly in the same subsystem, as when a spare gives way to a repairman. Else
# it is a trade: it goes the other way in another subsystem. That pays more often where there are
# few, so its chance falls evenly between these numbers of subsystems.
_SIZES, _TRADE_CHANCES = (8, 25), (0.5, 0.2)
# The chance that a step begins with a switch, where every subsystem has one to make.
_SWITCH_CHANCE = 0.3
# So many steps are drawn for each one that is taken.
_TRIES = 3


@lru_cache(maxsize=8)
def _weights(n_var: int) -> Ints:
    return np.random.default_rng(0).integers(2**63, size=n_var)


def hashes_of(designs: Ints) -> Ints:
    hashes: Ints = designs @ _weights(designs.shape[1])
    return hashes


class Memory:
    """The designs that a run has proposed, so that it spends its evaluations on new ones.

    It keeps a 64-bit hash of each. A clash only makes a new design look old.
    """

    def __init__(self, n_var: int) -> None:
        self._weights = _weights(n_var)
        self._seen: set[int] = set()

    def are_new(self, designs: Ints) -> Bools:
        seen = self._seen
        return np.array([key not in seen for key in (designs @ self._weights).tolist()], dtype=bool)

    def add(self, designs: Ints) -> Bools:
        """Remember `designs`, and say which were new, counting the earlier rows as seen."""
        if len(self._seen) > _MOST_REMEMBERED:
            self._seen.clear()
        seen, new = self._seen, []
        for key in (designs @ self._weights).tolist():
            new.append(key not in seen)
            seen.add(key)
        return np.array(new, dtype=bool)


class Steps:
    """The steps of one run. A change adds or removes one of something, or makes a switch.

    Real variables shift, alone or with a change.
    """

    def __init__(self, space: Space, random: np.random.Generator) -> None:
        self._box, self._subsystem, self._random = space.box, space.subsystem, random
        self._space = space
        self._switch_chance = _SWITCH_CHANCE * space.box.switchable / space.size
        self._trade_chance = float(np.interp(space.size, _SIZES, _TRADE_CHANCES))
        self.memory = Memory(space.n_var)

    def to_new(self, designs: Ints, stepping: Bools | None = None) -> Ints:
        """A step from each design: of a few, one to a design that this run has not proposed.

        Designs that are not marked as `stepping` stay as they are, unless they are not new.
        """
        proposed, rows = designs.copy(), np.arange(len(designs))
        if stepping is not None:
            stepping = stepping.copy()
            stepping[~stepping] = ~self.memory.add(designs[~stepping])
            rows = rows[stepping]
        if len(rows):
            tries = self._step(designs.take(rows.repeat(_TRIES), axis=0))
            if self._space.reals:
                before = designs.take(rows.repeat(_TRIES), axis=0)
                tries = with_shifts(self._space, before, tries, self._random)
            first_new = self.memory.are_new(tries).reshape(-1, _TRIES).argmax(axis=1)
            proposed[rows] = chosen = tries[np.arange(len(rows)) * _TRIES + first_new]
            self.memory.add(chosen)
        return proposed

    def _step(self, designs: Ints) -> Ints:
        """Take a step from each design, in place."""
        random, rows = self._random, np.arange(len(designs))
        grows = random.random(len(rows)) < 0.5
        switching = np.flatnonzero(random.random(len(rows)) < self._switch_chance)
        switched = designs[switching]
        variables = self._change(designs, grows, True)
        if len(switching):
            variables[switching] = self._box.switch(switched, random)
            designs[switching] = switched
        # A variable that has just been stepped is left alone, but one switched to may change.
        stepped = variables.copy()
        stepped[switching] = -1
        for _ in range(_MOST_CHANGES - 1):
            further, stays, coin = random.random((3, len(rows)))
            goes_on = further < _FURTHER_CHANCE
            if not len(rows := rows[goes_on]):
                break
            is_same = stays[goes_on] > self._trade_chance
            grows = np.where(is_same, coin[goes_on] < 0.5, ~grows[goes_on])
            subsystems = self._subsystem[variables[goes_on], None]
            among = (self._subsystem == subsystems) == is_same[:, None]
            among &= np.arange(designs.shape[1]) != stepped[goes_on, None]
            some = designs.take(rows, axis=0)
            stepped = variables = self._change(some, grows, among)
            designs[rows] = some
        return designs

    def _change(self, designs: Ints, grows: Bools, among: Bools | bool) -> Ints:
        """Grow or shrink one variable of each design, in place, and say which."""
        box, rows = self._box, np.arange(len(designs))
        allowed = np.where(grows[:, None], box.can_grow(designs), box.can_shrink(designs)) & among
        variables: Ints = (allowed * self._random.random(designs.shape)).argmax(axis=1)
        designs[rows, variables] += allowed[rows, variables] * (2 * grows - 1)
        box.fit_followers(designs)
        return variables
