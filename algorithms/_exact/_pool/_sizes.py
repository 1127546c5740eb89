"""Rule out sizes of the pool, by problems in which the subsystems do not depend on each other."""

import heapq
import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from rap_problems._core import Bools, Ints
from rap_problems._space import Space

from .._search._solver import Goal
from ._rating import Rater


class Relaxed(NamedTuple):
    """The answer to such a problem. Its `design` is real, though not always within the limits."""

    bound: float
    design: Ints | None = None
    # Where its optimum has stand-ins, if it has any.
    shallow: Bools | None = None


class Sizes(NamedTuple):
    """Some sizes of the pool, and a bound on the designs that have one of them."""

    bound: float
    smallest: int
    largest: int
    shallow: Bools | None = None


def all_sizes(space: Space) -> tuple[int, int]:
    """The smallest pool and the largest that the problem allows."""
    assert space.pool is not None
    slack = space.resources.limits - space.least_usage
    return int(space.pool.smallest(None)[0]), space.pool.largest(slack)


def beside_pool(goal: Goal, space: Space, pool: int) -> tuple[Goal, float]:
    """The goal of the subsystems alone, and what a pool of this size adds to its value."""
    assert space.pool is not None
    used = pool * space.pool.units[0]
    cost = 0.0 if goal.downtime_price is None else float(used[0] / space.resources.scale[0])
    return replace(goal, limits=goal.limits - used, target=None), cost


def sizes_in_play(relax: Callable[[int, int], Relaxed], rater: Rater) -> list[Sizes]:
    """The sizes that may hold a better design, the most promising first.

    `relax` gives the subsystems the service of the largest pool, at the price of the smallest.
    """
    waiting, in_play = [Sizes(0.0, *all_sizes(rater.scorer.space))], list[Sizes]()
    closed = math.inf
    while waiting and waiting[0].bound <= rater.cutoff and not rater.reaches_target:
        rater.goal.deadline.check()
        least, smallest, largest, _ = heapq.heappop(waiting)
        bound, design, shallow = relax(smallest, largest)
        bound = max(bound, least)
        afforded = smallest
        if design is not None and bound <= rater.cutoff:
            afforded = rater.offer_with_pool(design, smallest, largest)
        if bound > rater.cutoff or math.isinf(bound):
            closed = min(closed, bound)
        elif afforded < largest:
            # Most pools are far smaller than the largest that is allowed.
            middle = math.isqrt(smallest * largest)
            heapq.heappush(waiting, Sizes(bound, smallest, middle))
            heapq.heappush(waiting, Sizes(bound, middle + 1, largest))
        else:
            in_play.append(Sizes(bound, smallest, largest, shallow))
        rater.best.prove(min([closed, *(sizes.bound for sizes in (*waiting, *in_play))]))
    in_play.sort(key=lambda sizes: sizes.bound)
    return [] if rater.reaches_target else [s for s in in_play if s.bound <= rater.cutoff]
