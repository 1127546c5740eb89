"""Guess the decision diagram of a user's formula, from its values at a few points.

Set the first subsystems up or down, and leave the others at random availabilities. Two settings
that give the same value almost surely leave the same rule for the rest, and so are one node.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from .._core import Floats, InputError, Ints
from ._base import Structure
from ._diagram import DOWN, UP, Diagram

# Values within this of each other count as the same.
_SAME = 1e-12
# A formula may miss an identity of probability by this much through rounding.
_ROUNDING = 1e-9
# An order is given up after the formula has been asked about this many points.
_MOST_POINTS = 60_000
# A diagram with no more nodes than this for each subsystem is not worth a better order.
_NARROW = 4
# Greedy orders to try. Each starts where the last one ended, which tends to be an end of the plant.
_GREEDY_TRIES = 3
_CELLS_AT_ONCE = 40_000


def probed(structure: Structure, size: int, check_time: Callable[[], None]) -> Diagram | None:
    """A coherent diagram that agrees with the structure at some random points, if one is found."""
    probe, found = _Probe(structure, size, check_time), []
    # A formula that is undefined where a subsystem is sure to be up or down has no diagram.
    with suppress(InputError), np.errstate(all="ignore"):
        if not probe.is_multilinear():
            return None
        start = list(range(size))
        for _ in range(1 + _GREEDY_TRIES):
            diagram, order = probe.diagram(start)
            found += [diagram] if diagram is not None and probe.agrees_with(diagram) else []
            if any(agreed.size <= _NARROW * size for agreed in found):
                break
            start = [0] if len(start) == size else order[-1:]
    return min(found, key=lambda diagram: diagram.size, default=None)


class _Probe:
    """Asks a structure for its availability at points, which are columns of availabilities."""

    def __init__(self, structure: Structure, size: int, check_time: Callable[[], None]) -> None:
        self._structure, self._size, self._check_time = structure, size, check_time
        # Far enough from 0 and 1 that no subsystem of a long line, or of many in parallel, is lost.
        self._points = np.random.default_rng(0).uniform(0.6, 0.9, (size, 4))

    def _values(self, points: Floats) -> Floats:
        values = []
        for some in np.array_split(points, points.size // _CELLS_AT_ONCE + 1, axis=1):
            self._check_time()
            values.append(self._structure.combine(some, 1 - some).availability)
        return np.concatenate(values)

    def is_multilinear(self) -> bool:
        """Whether the value is linear in each subsystem's, and never falls with it."""
        point = self._points[:, :1]
        is_varied = np.eye(self._size, dtype=bool)
        down, up = (self._values(np.where(is_varied, state, point)) for state in (DOWN, UP))
        errors = down + (up - down) * point[:, 0] - self._values(point)
        return bool(np.abs(errors).max() <= _ROUNDING and (down - up).max() <= _ROUNDING)

    def agrees_with(self, diagram: Diagram) -> bool:
        points = np.hstack([self._points[:, 1:], 1 - (1 - self._points[:, 1:]) / 10])
        errors = diagram.probability(UP, points, 1 - points) - self._values(points)
        return bool(np.abs(errors).max() <= _ROUNDING)

    def diagram(self, start: Sequence[int]) -> tuple[Diagram | None, list[int]]:
        """The diagram, unless it grows too wide; and the order, as far as it came.

        After those of `start`, each subsystem is the one that gives the next level fewest nodes.
        """
        order: list[int] = []
        nodes, if_down, if_up, asked = self._points[:, :1], [], [], 0
        while len(order) < self._size:
            rest = [subsystem for subsystem in range(self._size) if subsystem not in order]
            tried = start[len(order) : len(order) + 1] or rest
            if (asked := asked + 2 * nodes.shape[1] * len(tried)) > _MOST_POINTS:
                return None, order
            children = np.hstack([_children(nodes, subsystem) for subsystem in tried])
            values = self._values(children).reshape(len(tried), -1)
            best = int(np.argmin([_classes(of_subsystem).max() for of_subsystem in values]))
            order.append(tried[best])
            targets = _classes(values[best])
            if_down.append(targets[: nodes.shape[1]])
            if_up.append(targets[nodes.shape[1] :])
            nodes = _children(nodes, order[-1])[:, np.unique(targets, return_index=True)[1]]
        if nodes.shape[1] != 2:
            return None, order
        return Diagram(tuple(order), tuple(if_up), tuple(if_down)).given({}), order


def _children(nodes: Floats, subsystem: int) -> Floats:
    """The nodes' points with a subsystem down, and then with it up."""
    children = np.hstack([nodes, nodes])
    children[subsystem] = np.repeat([DOWN, UP], nodes.shape[1])
    return children


def _classes(values: Floats) -> Ints:
    """A number for each value, from 0 for the lowest, which those that are the same share."""
    order, classes = np.argsort(values), np.empty(len(values), dtype=np.int64)
    classes[order] = np.cumsum(np.diff(values[order], prepend=values.min()) > _SAME)
    return classes
