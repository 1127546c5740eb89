"""A bound for networks: the best each diagram node could do if its branches chose freely.

Dynamic programming gives that for each amount of budget left. A budget is one resource or a
blend of all, on a grid with uses rounded down, so the tables stay small for any number of limits.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._structures import Diagram

from ..._core import Deadline
from . import _tuned as tuned

# In cells: uses are rounded down and what is left up, so that rounding only lowers the bound.
_USE_MARGIN, _LEFT_MARGIN = 1e-9, 1e-7


class Level(NamedTuple):
    """One subsystem's options, which one level of the diagram decides among.

    `rows` are their places in the table, `usage` is beyond the subsystem's least, and `charge`
    adds to the value. `costs` only break ties.
    """

    rows: Ints
    up: Floats
    down: Floats
    usage: Floats
    charge: Floats
    costs: Floats

    def take(self, options: Bools) -> "Level":
        return Level._make(field[options] for field in self)


class GridBound:
    """A lower bound for each diagram node and each amount left of one budget.

    `weights` turn the use of each limit into cells of that budget.
    """

    def __init__(self, diagram: Diagram, levels: Sequence[Level], weights: Floats, cells: int):
        self._diagram, self._levels, self._weights, self._cells = diagram, levels, weights, cells
        # Types may be light in different resources, so the least blend can be above 0.
        self._least = [(level.usage @ weights).min() for level in levels]
        self._reserved = np.append(np.cumsum(self._least[::-1])[::-1], 0)
        self._tables: list[Floats] = []

    def fill(self, terminal_values: Floats, deadline: Deadline) -> None:
        """Work back from the values of DOWN and UP."""
        cells = self._cells + 1
        tables = [np.tile(terminal_values, (cells, 1))]
        for index in reversed(range(len(self._levels))):
            deadline.check()
            level = self._levels[index]
            if_up = tables[-1][:, self._diagram.if_up[index]]
            if_down = tables[-1][:, self._diagram.if_down[index]]
            blend = level.usage @ self._weights - self._least[index]
            steps = np.clip(blend - _USE_MARGIN, 0, cells).astype(np.int64)
            table = np.full(if_up.shape, np.inf)
            best_down = best_charge = np.inf
            for option in np.lexsort([level.down, steps]):
                step, down, charge = steps[option], level.down[option], level.charge[option]
                if step >= cells or (down > best_down and charge >= best_charge):
                    continue
                best_down, best_charge = down, charge
                value = level.up[option] * if_up[: cells - step]
                value += down * if_down[: cells - step] + charge
                np.minimum(table[step:], value, out=table[step:])
            tables.append(table)
        self._tables = tables[::-1]

    def __call__(self, depth: int, reach: Floats, left: Floats) -> Floats:
        """The least value to come, from the chances of reaching a level's nodes and what's left."""
        cell = left @ self._weights - self._reserved[depth] + _LEFT_MARGIN
        rows = np.clip(cell, 0, self._cells).astype(np.int64)
        bound: Floats = np.einsum("pn,pn->p", reach, self._tables[depth].take(rows, axis=0))
        bound[cell < 0] = np.inf
        return bound


class SpendingBound(GridBound):
    """A bound for options that are charged for, from the best amount to spend, up to `most`.

    Without it each branch would pay only for what it needs, and nothing once it has failed.
    """

    def __init__(self, diagram: Diagram, levels: Sequence[Level], most: float) -> None:
        cells = int(np.clip(tuned.MOST_ENTRIES / diagram.size, tuned.SPANS, tuned.SPENDING_CELLS))
        cells -= cells % tuned.SPANS
        spendable = most - sum(level.charge.min() for level in levels)
        self._unit = max(spendable, 1e-6 * most) / (cells - 1)
        budgeted = [
            level._replace(usage=level.charge[:, None], charge=0 * level.charge) for level in levels
        ]
        super().__init__(diagram, budgeted, np.array([1 / self._unit]), cells - 1)

    def __call__(self, depth: int, reach: Floats, left: Floats) -> Floats:
        # An amount in a span of cells buys no more than the span's last, and costs its first.
        span = (self._cells + 1) // tuned.SPANS
        spent = (self._reserved[depth] + span * np.arange(tuned.SPANS)) * self._unit * (1 - 1e-12)
        bound: Floats = (reach @ self._tables[depth][span - 1 :: span].T + spent).min(axis=1)
        return bound


def grid_bounds(diagram: Diagram, levels: Sequence[Level], room: Floats) -> list[GridBound]:
    """The bounds to try in turn: on a blend of all limits, then on each of the tightest."""
    shares = np.diag(1 / np.maximum(room, 1e-300))
    demand = shares @ sum(level.usage.mean(axis=0) for level in levels)
    budgets = [shares.sum(axis=0) / max(len(room), 1)]
    if len(room) > 1:
        budgets += list(shares[np.argsort(-demand)[: tuned.MOST_SINGLE_BUDGETS]])
    cells = int(
        np.clip(
            tuned.MOST_ENTRIES / (diagram.size * len(budgets)),
            tuned.FEWEST_GRID_CELLS,
            tuned.MOST_GRID_CELLS,
        )
    )
    return [GridBound(diagram, levels, weights * cells, cells) for weights in budgets]
