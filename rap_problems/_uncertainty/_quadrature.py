"""Worlds and weights whose weighted sum is the mean of an option's figures.

Sampling finds that mean badly, since a few rare worlds make up most of it. So it is integrated,
over one normal variable for each direction in which the option's figures can change.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._behaviours import behaviours_of
from .._core import NEGLIGIBLE, Floats, TooLargeError
from .._keys._subsystem import has_own_model
from ._worlds import Uncertainty, Worlds

# The trapezoid rule's step in ln ρ, with one variable and with two; and its range in standard
# deviations. A test holds the means that these give against adaptive integration.
_STEP_OF_RATIO = {1: 0.1, 2: 0.3}
_SHORTEST_STEP, _LONGEST_STEP = 0.05, 0.8
# Worlds that are better than this many deviations add nothing to the mean downtime.
_BEST_WORLD = -4.5
# The worst worlds that are left out may hold this share of the mean.
_LEFT_OUT = 1e-6
# With more variables, Gauss and Hermite's rule has about so many worlds, and these on each axis.
_MOST_WORLDS, _FEWEST_ON_AN_AXIS = 3000, 4


class Rule(NamedTuple):
    """Worlds of one subsystem, with a column for each of its types, and their weights."""

    worlds: Worlds
    weights: Floats


@dataclass(frozen=True)
class Averaging:
    """How to take the mean over an uncertainty, for systems whose mean U is about `size` or more.

    `check_time` is called between pieces of work, and raises to end them.
    """

    uncertainty: Uncertainty
    size: float
    check_time: Callable[[], None]

    @property
    def reach(self) -> float:
        """The deviations beyond which all worlds together are too rare to matter."""
        return math.sqrt(-2 * math.log(_LEFT_OUT * max(self.size, NEGLIGIBLE)))

    def rule(self, position: int, mixed: Sequence[int] = ()) -> Rule:
        """The rule for a subsystem's options that mix some types, or else have only one."""
        directions = self._directions(position)
        if mixed:
            is_type = np.arange(directions.shape[-1]) == np.array(mixed)[:, None, None, None]
            directions = np.concatenate(directions * is_type)
        directions = directions[directions.any(axis=(1, 2))]
        nodes, weights = self._nodes(np.abs(directions).sum(axis=1).max(axis=1))
        life, repair = np.exp(np.einsum("wv,vkt->kwt", nodes, directions))
        return Rule(Worlds(life, repair), weights / weights.sum())

    def _directions(self, position: int) -> Floats:
        """What one deviation of each variable adds to the logarithm of each key of each type.

        Each variable makes the subsystem worse as it grows.
        """
        uncertainty = self.uncertainty
        subsystem = uncertainty.system.subsystems[position]
        life, repair = uncertainty.spreads[:, uncertainty.types_of(position)]
        has_times = any(each.sets_a_time(subsystem) for each in behaviours_of(subsystem))
        if has_times or has_own_model(subsystem):
            return np.array([[-life, 0 * repair], [0 * life, repair]])
        # Only ρ = mttr/mttf counts, and its logarithm is one normal variable.
        return np.array([[0 * life, np.hypot(life, repair)]])

    def _nodes(self, spreads: Floats) -> tuple[Floats, Floats]:
        """The values of normal variables that move ln ρ by `spreads`, and their weights."""
        if not len(spreads):
            return np.zeros((1, 0)), np.ones(1)
        if len(spreads) in _STEP_OF_RATIO:
            steps = np.clip(_STEP_OF_RATIO[len(spreads)] / spreads, _SHORTEST_STEP, _LONGEST_STEP)
            nodes = _grid([np.arange(_BEST_WORLD, self.reach, step) for step in steps])
            squares = (nodes**2).sum(axis=1)
            is_near = squares < self.reach**2
            return nodes[is_near], np.exp(-squares[is_near] / 2)
        on_an_axis = int(_MOST_WORLDS ** (1 / len(spreads)))
        if on_an_axis < _FEWEST_ON_AN_AXIS:
            raise TooLargeError("an option mixes too many uncertain types to integrate over.")
        axis, weights = np.polynomial.hermite_e.hermegauss(on_an_axis)
        return _grid([axis] * len(spreads)), _grid([weights] * len(spreads)).prod(axis=1)


def _grid(axes: Sequence[Floats]) -> Floats:
    """Every combination of the axes' values, as rows."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
