"""Planes under a network's ln U, which bound it well even where it has many nines.

U sums, over the diagram's paths to DOWN, a product of subsystems' A and U. Take any *flow* of one
unit along those paths. By the inequality of the weighted arithmetic and geometric means,

    ln U >= Σ (flow through j's DOWN branches)·ln U_j + (through its UP ones)·ln A_j + entropy.

That is a sum over the subsystems, so Lagrange multipliers on the limits let each be minimised
alone. Every flow gives a true bound; `Relaxation` finds the flows that give the best.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats
from rap_problems._structures import DOWN, UP, Diagram

from ._grid_bound import Level

# A plane's terms are logarithms of up to some hundreds. It gives this much away for their rounding.
ROUNDING = 2e-11
# Stands for a chance of 0, whose logarithm is not finite.
_TINY = 1e-300


def log(chances: Floats) -> Floats:
    return np.log(chances + _TINY)


class Plane(NamedTuple):
    """A flow down the diagram, with a Lagrange multiplier for each limit."""

    # For each level, and then for the two ends: the flow through each node.
    flows: list[Floats]
    # For each level (row), what multiplies its ln U, its ln A and its use of each limit.
    slopes: Floats
    entropy: Floats
    # For each level, the option whose term is least, and that term.
    best_options: list[int]
    least_terms: Floats

    @property
    def multipliers(self) -> Floats:
        multipliers: Floats = self.slopes[0, 2:]
        return multipliers

    def bound(self, room: Floats) -> float:
        """The least ln U of any choice within `room`."""
        return float((self.entropy + self.least_terms).sum() - self.multipliers @ room - ROUNDING)


class LogNetwork:
    """A diagram with the options of each of its levels, as logarithms."""

    def __init__(self, diagram: Diagram, levels: Sequence[Level]) -> None:
        self.diagram = diagram
        # For each level, a row for each option: its ln U, its ln A and its use of each limit.
        self.points = [
            np.column_stack([log(level.down), log(level.up), level.usage]) for level in levels
        ]

    @cached_property
    def settled(self) -> list[tuple[int, int]]:
        """For each level and the ends, the node that is sure to end DOWN, and UP; or else -1."""
        found = [(DOWN, UP)]
        for _, if_up, if_down in reversed(self.diagram.levels):
            down, up = (np.flatnonzero((if_up == end) & (if_down == end)) for end in found[-1])
            found.append((int(down.max(initial=-1)), int(up.max(initial=-1))))
        return found[::-1]

    def reduced_costs(self, plane: Plane) -> list[Floats]:
        """For each level, how far each of its options would raise the plane's bound."""
        terms = zip(self.points, plane.slopes, plane.least_terms, strict=True)
        return [points @ slopes - least for points, slopes, least in terms]

    def plane(self, shares: Sequence[Floats], multipliers: Floats) -> Plane:
        """The plane whose flow sends these shares of each node's along its DOWN branch."""
        flows, size = [np.ones(1)], len(self.points)
        slopes, entropy = np.empty((size, 2 + len(multipliers))), np.empty(size)
        for depth, (_, if_up, if_down) in enumerate(self.diagram.levels):
            flow = flows[-1]
            share = np.where(if_up == self.settled[depth + 1][UP], 1, shares[depth])
            down, up = flow * share, flow * (1 - share)
            flows.append(np.bincount(np.append(if_down, if_up), np.append(down, up)).astype(float))
            # Where both branches lead to the same node, A + U = 1 adds nothing to ln U.
            asks = if_up != if_down
            down, up, share = down[asks], up[asks], share[asks]
            slopes[depth, :2] = down.sum(), up.sum()
            entropy[depth] = -(down @ log(share) + up @ log(1 - share))
        slopes[:, 2:] = multipliers
        terms = [points @ slope for points, slope in zip(self.points, slopes, strict=True)]
        best = [int(term.argmin()) for term in terms]
        least = np.array([term[option] for term, option in zip(terms, best, strict=True)])
        return Plane(flows, slopes, entropy, best, least)
