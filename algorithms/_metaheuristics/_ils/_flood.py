"""The kick for networks: give every subsystem plenty, then take away all that can be spared.

A route gains nothing from spares until all its subsystems have some, so no small kick brings an
unused route into use. After a flood all routes are good, and each subsystem can be emptied at
little loss until only one or two are left. The order of emptying decides which.
"""

from collections import deque
from collections.abc import Callable
from itertools import islice

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._space import Space

from ..._operators._changes import SHRINKS
from ._kicks import Kick
from ._prices import PricedDesign
from ._request import Request

# The depth of a flood is drawn between these multiples of the most that any variable has above its
# least. A deep flood drains to one strong route, and a shallow one to several weaker ones.
_DEPTHS = (0.4, 1.8)
# Followers, such as repairmen, are flooded this many times less deep.
_FOLLOWER_SHALLOWNESS = 3
# With this chance a flood seeks a detour: one subsystem with many extras is emptied first, and
# the others last. Their extras then count this many times as much as chance in the order.
_DETOUR_CHANCE, _EXTRAS_WEIGHT = 0.5, 4
# A subsystem that cannot be emptied is cut to this share of its extras, for as long as that pays.
_SHARE_KEPT = 0.7
# Several cuts are tried in one proposal, since a few designs take hardly longer than one.
_CUTS_AT_ONCE = 4


class Flood:
    """Floods the `present` design, drains it one subsystem at a time, and `then` goes on."""

    def __init__(
        self,
        space: Space,
        present: PricedDesign,
        random: np.random.Generator,
        then: Callable[[Kick], Request],
    ) -> None:
        self._space, self._weights, self._then = space, present.prices.weights, then
        self._smallest = space.smallest_design()
        extras = np.maximum(present.design - self._smallest, 0)
        extras[space.reals.columns] = 0
        # Real values stay as they are.
        self._smallest[space.reals.columns] = present.design[space.reals.columns]
        depths = np.full(space.n_var, int(random.uniform(*_DEPTHS) * extras.max()) + 1)
        depths[space.box.followers] //= _FOLLOWER_SHALLOWNESS
        self._design = space.box.nearest(self._smallest + np.maximum(extras, depths))[0]
        # The cuts still to be tried: a subsystem, and the share of its extras that it keeps.
        self._cuts = deque((subsystem, 0.0) for subsystem in _emptying_order(space, extras, random))

    def start(self) -> Request:
        return Request(self._design[None], self._begin_draining)

    def _begin_draining(self, _: Ints, scores: Floats) -> Request:
        self._lagrangian = scores[0] @ self._weights
        return self._try_cuts()

    def _try_cuts(self) -> Request:
        """Ask for the designs with the next cut, the next two, and so on."""
        if not self._cuts:
            nothing = np.zeros(0, dtype=np.int64)
            return self._then(Kick(self._design, nothing, sweeps_held=0, first_direction=SHRINKS))
        cuts = list(islice(self._cuts, _CUTS_AT_ONCE))
        shares = np.ones((len(cuts), self._space.n_var))
        for row, (subsystem, share_kept) in enumerate(cuts):
            shares[row:, self._space.subsystem == subsystem] = share_kept
        trials = self._space.box.nearest(self._smallest + shares * (self._design - self._smallest))
        return Request(trials, self._judge_cuts)

    def _judge_cuts(self, trials: Ints, scores: Floats) -> Request:
        """Keep the cuts before the first that does harm. Those after it must be tried again."""
        for trial, lagrangian in zip(trials, scores @ self._weights, strict=True):
            subsystem, share_kept = self._cuts.popleft()
            pays = lagrangian < self._lagrangian
            may_spare_more = pays if share_kept else not pays
            if may_spare_more:
                self._cuts.append((subsystem, _SHARE_KEPT))
            if pays:
                self._design, self._lagrangian = trial, lagrangian
            elif (trial != self._design).any():
                break
        return self._try_cuts()


def _emptying_order(space: Space, extras: Ints, random: np.random.Generator) -> list[int]:
    """All subsystems, at random or so that most of the present routes outlast the others."""
    places = random.random(space.size)
    held = np.bincount(space.subsystem, extras, space.size)
    if random.random() < _DETOUR_CHANCE and held.any():
        places += _EXTRAS_WEIGHT * held / held.max()
        places[random.choice(len(held), p=held / held.sum())] = -1
    return [int(subsystem) for subsystem in np.argsort(places)]
