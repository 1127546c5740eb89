"""Rule out sizes of the pool, by problems in which the subsystems do not depend on each other."""

import heapq
import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rap_problems._core import Bools, Ints
from rap_problems._space import Space

from .._search._solver import Goal
from ._rating import Rater


class Relaxed(NamedTuple):
    """The answer to such a problem. Its `design` is the nearest that can be built."""

    bound: float
    design: Ints | None = None
    # Where its optimum has stand-ins, if it has any.
    shallow: Bools | None = None
    # The mean number that the design has in repair with ample crews, if that is known.
    load: float = 0.0


class Sizes(NamedTuple):
    """Some sizes of the pool, and a bound on the designs that have one of them."""

    bound: float
    smallest: int
    largest: int


def all_sizes(space: Space) -> Sizes:
    """From the smallest pool to the largest that the problem allows."""
    assert space.pool is not None
    slack = space.resources.limits - space.least_usage
    return Sizes(0.0, int(space.pool.smallest(None)[0]), space.pool.largest(slack))


def beside_pool(goal: Goal, space: Space, pool: int) -> tuple[Goal, float]:
    """The goal of the subsystems alone, and what a pool of this size adds to its value."""
    assert space.pool is not None
    used = pool * space.pool.units[0]
    cost = 0.0 if goal.downtime_price is None else float(used[0] / space.resources.scale[0])
    return replace(goal, limits=goal.limits - used, target=None), cost


class SizesInPlay:
    """The sizes that may hold a better design. What is ruled out stays so for a deeper table."""

    def __init__(self) -> None:
        self._goal: Goal | None = None
        self._in_play: list[Sizes] = []

    def after(
        self, relax: Callable[[int, int], Relaxed], rater: Rater
    ) -> tuple[list[Sizes], Bools | None]:
        """Those that `relax` cannot rule out, the most promising first; and where it is shallow.

        It gives the subsystems the service of the largest pool, at the price of the smallest.
        """
        waiting = self._in_play if rater.goal is self._goal else [all_sizes(rater.scorer.space)]
        kept: list[tuple[Sizes, Bools | None]] = []
        swamped: list[Ints] = []
        while waiting and waiting[0].bound <= rater.cutoff and not rater.reaches_target:
            rater.goal.deadline.check()
            least, smallest, largest = heapq.heappop(waiting)
            bound, design, shallow, load = relax(smallest, largest)
            bound, afforded = max(bound, least), smallest
            if bound <= rater.cutoff and bound < math.inf:
                if design is not None:
                    design, afforded = rater.with_pool(design, smallest, largest)
                    # A swamped pool is slow to rate, and of use only if there is no other.
                    if load > afforded:
                        swamped.append(design)
                    else:
                        rater.offer(design)
                if afforded < largest:
                    # Most pools are far smaller than the largest that is allowed.
                    middle = math.isqrt(smallest * largest)
                    heapq.heappush(waiting, Sizes(bound, smallest, middle))
                    heapq.heappush(waiting, Sizes(bound, middle + 1, largest))
                else:
                    kept.append((Sizes(bound, smallest, largest), shallow))
            still_open = [*waiting, *(sizes for sizes, _ in kept)]
            rater.prove(min(still_open).bound if still_open else math.inf)
        for design in swamped if rater.best.choice is None else ():
            rater.offer(design)
        kept = [pair for pair in kept if pair[0].bound <= rater.cutoff and not rater.reaches_target]
        self._goal, self._in_play = rater.goal, sorted(sizes for sizes, _ in kept)
        stand_ins = [shallow for _, shallow in kept if shallow is not None]
        return self._in_play.copy(), np.any(stand_ins, axis=0) if stand_ins else None
