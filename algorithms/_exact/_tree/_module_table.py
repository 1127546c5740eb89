"""The fronts of a tree's top modules, as a table that the series or network solver can search."""

from collections.abc import Sequence

import numpy as np

from rap_problems._core import Bools, Floats, Ints, loss_of
from rap_problems._models import Options

from .._independent._table import Table
from ._fronts import Front


class ModuleTable(Table):
    """A table whose subsystems are modules, and whose options are the rows of their fronts.

    The fronts' usage is that of the resources `columns`, beyond `least`. Other resources play no
    part, and count as unused.
    """

    def __init__(self, table: Table, fronts: Sequence[Front], columns: Ints, least: Floats) -> None:
        self._whole, self._fronts, self.resources = table, fronts, table.resources
        sizes = np.array([len(front) for front in fronts])
        module = np.repeat(np.arange(len(fronts)), sizes)
        usage = np.zeros((len(module), len(table.resources.names)))
        usage[:, columns] = np.concatenate([front.usage for front in fronts])
        self.least = least
        # The first module bears the least of all.
        usage[: sizes[0], columns] += least
        self.options = Options(module, np.zeros((len(module), 0), dtype=np.int64), usage)
        self.down = np.minimum(np.concatenate([front.values[:, 0] for front in fronts]), 1)
        self.up = 1 - self.down
        self.loss = loss_of(self.up, self.down)
        self.costs = usage[:, 0] / table.resources.scale[0]
        self.starts = np.cumsum(sizes) - sizes
        self.stand_in = np.zeros(len(module), dtype=bool)
        if table.stand_in.any():
            for front, start in zip(fronts, self.starts, strict=True):
                for options in front.leaves(np.arange(len(front))):
                    self.stand_in[start : start + len(front)] |= table.stand_in[options]

    def unfolded(self, choice: Ints) -> Ints:
        """The choice in the table of subsystems that a choice of modules' rows is made of."""
        rows = (choice - self.starts)[:, None]
        pairs = zip(self._fronts, rows, strict=True)
        return np.sort(np.concatenate([own for front, row in pairs for own in front.leaves(row)]))

    def cheap_to_deepen(self) -> Bools:
        """None, since only the table of subsystems can be deepened."""
        return np.zeros(len(self.starts), dtype=bool)

    def allows(self, choice: Ints) -> bool:
        resources = self.resources
        return all(resources.whole[resources.limited]) or self._whole.allows(self.unfolded(choice))
