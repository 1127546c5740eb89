"""The linear program in which a network's subsystems may take blends of their options.

Each node of the diagram has a variable v, the logarithm of its chance of ending DOWN:

    v = ln(exp(ln U + v_down) + exp(ln A + v_up)).

That is convex, so tangents stand in for it. The dual of the program is the flow of a `Plane`. The
program only guides: the plane's bound is worked out afresh, and owes nothing to its tolerances.
"""

from collections.abc import Mapping

import highspy
import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._structures import DOWN, UP

from ..._core import Deadline
from .._knapsack._dual import new_highs
from . import _tuned as tuned
from ._planes import LogNetwork, Plane, log

# The shares of a node's flow that go DOWN, at which its tangents touch. As squared sines they are
# closer near 0 and 1, which evens out the error, at under 0.01 in ln U.
_SHARES = np.sin(np.linspace(0, np.pi / 2, 13)) ** 2
# What overrunning a limit by its whole room adds to ln U. It keeps the program feasible.
_OVERRUN_PRICE = 1e4
_INFINITY = highspy.kHighsInf


class Relaxation:
    """Finds the best plane for a network within `room`, with any of its options fixed.

    Its columns are each level's ln U and ln A, the nodes' v, the overruns, and then the options.
    """

    def __init__(self, network: LogNetwork, room: Floats, deadline: Deadline) -> None:
        self._network, self._room, self._deadline = network, room, deadline
        self._size, self._units = len(network.points), np.maximum(room, 1e-300)
        self._highs = highs = new_highs()
        highs.setOptionValue("presolve", "off")
        self._add_free_columns(2 * self._size)
        # A level's rows define its ln U and ln A, and make its options' weights add up to 1.
        for depth in range(self._size):
            for column in (2 * depth, 2 * depth + 1):
                highs.addRow(0, 0, 1, np.array([column]), np.array([-1.0]))
            highs.addRow(1, 1, 0, np.zeros(0), np.zeros(0))
        self._limit_rows = 3 * self._size + np.arange(len(room))
        for row, whole_room in zip(self._limit_rows, room / self._units, strict=True):
            highs.addRow(-_INFINITY, whole_room, 0, np.zeros(0), np.zeros(0))
            highs.addCol(_OVERRUN_PRICE, 0, _INFINITY, 1, np.array([row]), np.array([-1.0]))
        # For each level, the nodes that have tangents, and the rows of those.
        self._tangents: list[tuple[Ints, Ints]] = []
        self._add_nodes()
        self._columns: dict[tuple[int, int], int] = {}
        for depth, points in enumerate(network.points):
            by_price = np.argsort((points[:, 2:] / self._units).sum(axis=1))
            for option in by_price[
                np.linspace(0, len(points) - 1, tuned.FIRST_OPTIONS).astype(int)
            ]:
                self._column(depth, int(option))

    def best_plane(self, fixed: Mapping[int, int], rounds: int = tuned.MOST_ROUNDS) -> Plane | None:
        """The best plane, if the levels in `fixed` take those options; None if HiGHS finds none."""
        highs, plane = self._highs, None
        held = np.array([self._column(*pair) for pair in fixed.items()], dtype=np.int32)
        ones, free = (
            np.ones(len(held)),
            [depth for depth in range(self._size) if depth not in fixed],
        )
        highs.changeColsBounds(len(held), held, ones, ones)
        for _ in range(rounds):
            self._deadline.check()
            # HiGHS holds its limit against the time of all its runs together.
            highs.setOptionValue("time_limit", highs.getRunTime() + self._deadline.left)
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            plane, known = self._plane(np.array(highs.getSolution().row_dual)), len(self._columns)
            reached = plane.bound(self._room) + sum(
                self._network.points[depth][option] @ plane.slopes[depth] - plane.least_terms[depth]
                for depth, option in fixed.items()
            )
            if reached > highs.getObjectiveValue() - tuned.CLOSE:
                break
            for depth in free:
                self._column(depth, plane.best_options[depth])
            if len(self._columns) == known:
                break
        highs.changeColsBounds(len(held), held, 0 * ones, _INFINITY * ones)
        return plane

    def _plane(self, duals: Floats) -> Plane:
        shares = []
        for (nodes, rows), if_up in zip(self._tangents, self._network.diagram.if_up, strict=True):
            weights, share = np.maximum(duals[rows], 0) + 1e-30, np.ones(len(if_up))
            share[nodes] = np.minimum(weights @ _SHARES / weights.sum(axis=1), 1)
            shares.append(share)
        return self._network.plane(shares, np.maximum(-duals[self._limit_rows], 0) / self._units)

    def _add_free_columns(self, count: int) -> Ints:
        first = self._highs.getNumCol()
        self._highs.addVars(count, np.full(count, -_INFINITY), np.full(count, _INFINITY))
        return np.arange(first, first + count)

    def _add_nodes(self) -> None:
        """Work up from the ends. A node whose branches meet shares the column of where they do."""
        network, highs = self._network, self._highs
        # The v of DOWN is 0. That of UP is never used, as no flow goes there.
        columns = self._add_free_columns(1)[[DOWN, DOWN]]
        highs.changeColBounds(int(columns[DOWN]), 0, 0)
        for depth, (_, if_up, if_down) in reversed(list(enumerate(network.diagram.levels))):
            asks, after = if_up != if_down, columns
            columns = after[if_up]
            columns[asks] = self._add_free_columns(int(asks.sum()))
            figures = np.full((len(if_up), 2), [2 * depth, 2 * depth + 1])
            terms = np.column_stack([columns, figures, after[if_down], after[if_up]])
            is_safe_if_up = if_up == network.settled[depth + 1][UP]
            self._add_tangents(terms[asks & is_safe_if_up], np.ones(1))
            nodes = np.flatnonzero(asks & ~is_safe_if_up)
            self._tangents.insert(0, (nodes, self._add_tangents(terms[nodes], _SHARES)))
        highs.changeColCost(int(columns[0]), 1)

    def _add_tangents(self, terms: Ints, shares: Floats) -> Ints:
        """v >= s·(ln U + v_down) + (1 - s)·(ln A + v_up) + entropy, for each node and share s."""
        rest, first = 1 - shares, self._highs.getNumRow()
        entropy = np.tile(-shares * log(shares) - rest * log(rest), len(terms))
        factors = np.column_stack([np.ones(len(shares)), -shares, -rest, -shares, -rest])
        factors, columns = np.tile(factors, (len(terms), 1)), terms.repeat(len(shares), axis=0)
        used, count = factors != 0, len(entropy)
        starts = np.cumsum(used.sum(axis=1)) - used.sum(axis=1)
        tops = np.full(count, _INFINITY)
        self._highs.addRows(count, entropy, tops, used.sum(), starts, columns[used], factors[used])
        return np.arange(first, first + count).reshape(len(terms), len(shares))

    def _column(self, depth: int, option: int) -> int:
        """The column of an option's weight, which is added if it is new."""
        if (depth, option) not in self._columns:
            point = self._network.points[depth][option]
            rows = np.append(3 * depth + np.arange(3), self._limit_rows)
            factors = np.concatenate([point[:2], [1], point[2:] / self._units])
            self._columns[depth, option] = self._highs.getNumCol()
            self._highs.addCol(0, 0, _INFINITY, len(rows), rows, factors)
        return self._columns[depth, option]
