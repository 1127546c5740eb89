"""The settings that a search tries before Optuna's sampler takes over.

A few random trials never see the ends of the ranges, where the best setting often lies. So the
search opens with an orthogonal array over each range's ends and middle.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from algorithms._core import Value
from algorithms._running import Method
from rap_problems import InputError

from .._settings import Factor, Range
from .._taguchi import plan_of
from .._taguchi._plan import Plan

# A value for each factor, in their order.
Point = tuple[Value, ...]

# A larger array would take most of a usual study's trials.
_MOST_ROWS = 27
# A score can be 0 or less, where runs beat the best known design.
_LEAST_SCORE = 1e-6


class FirstTrials:
    """The algorithm's own setting, the rows of the array, and the best that the array predicts."""

    def __init__(self, method: Method, factors: Sequence[Factor]) -> None:
        self._factors, self._default = factors, _default_of(method, factors)
        self._plan: Plan | None = None
        with suppress(InputError):
            if len((plan := plan_of(factors)).levels) <= _MOST_ROWS:
                self._plan = plan

    def next(self, scores: Mapping[Point, float]) -> Point | None:
        """The first that is not among the points that have `scores`, if any is left."""
        return next((point for point in self._points(scores) if point not in scores), None)

    def _points(self, scores: Mapping[Point, float]) -> Iterator[Point]:
        if self._default and not scores:
            yield self._default
        if (plan := self._plan) is None:
            return
        rows = [self._point(plan, levels) for levels in plan.levels.tolist()]
        yield from rows
        # Every row has its score by now. Each factor takes its level of the lowest geometric
        # mean, as by Taguchi's signal-to-noise ratio.
        found = np.log([max(scores[row], _LEAST_SCORE) for row in rows])
        means = [np.bincount(column, found) / np.bincount(column) for column in plan.levels.T]
        yield self._point(plan, [int(each.argmin()) for each in means])

    def _point(self, plan: Plan, levels: Sequence[int]) -> Point:
        setting = plan.setting(levels)
        return tuple(setting[factor.parameters[0]] for factor in self._factors)


def _default_of(method: Method, factors: Sequence[Factor]) -> Point | None:
    """The algorithm's own setting, if the space holds it."""
    setting, point = method.setting, []
    for factor in factors:
        value, *tied = (setting[name] for name in factor.parameters)
        if isinstance(span := factor.values, Range):
            inside = isinstance(value, int | float) and span.low <= value <= span.high
        else:
            inside = value in span
        if not inside or any(other != value for other in tied):
            return None
        point.append(value)
    return tuple(point)
