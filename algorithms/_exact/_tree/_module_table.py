"""The fronts of a tree's top modules, as a table that the series or network solver can search."""

from collections.abc import Sequence

import numpy as np

from rap_problems._core import Floats, Ints, loss_of
from rap_problems._models import Options

from .._independent._table import RatedTable
from ._fronts import Front


class ModuleTable(RatedTable):
    """A table whose subsystems are modules, and whose options are the rows of their fronts.

    The fronts' usage is that of the resources `columns`, beyond `least_usage`. Other resources
    play no part, and count as unused.
    """

    def __init__(
        self, table: RatedTable, fronts: Sequence[Front], columns: Ints, least_usage: Floats
    ) -> None:
        self._whole, self._fronts, self.least_usage = table, fronts, least_usage
        module = np.repeat(np.arange(len(fronts)), [len(front) for front in fronts])
        usage = np.zeros((len(module), len(table.resources.names)))
        usage[:, columns] = np.concatenate([front.usage for front in fronts])
        # The first module bears the least of all.
        usage[: len(fronts[0]), columns] += least_usage
        options = Options(module, np.zeros((len(module), 0), dtype=np.int64), usage)
        super().__init__(table.space, options, np.zeros(len(module), dtype=bool), len(fronts))
        self.down = np.minimum(np.concatenate([front.chances[:, 0] for front in fronts]), 1)
        self.up = 1 - self.down
        self.loss = loss_of(self.up, self.down)
        if table.stand_in.any():
            for front, start in zip(fronts, self.starts, strict=True):
                for rows in front.table_options(np.arange(len(front))):
                    self.stand_in[start : start + len(front)] |= table.stand_in[rows]

    def unfolded(self, choice: Ints) -> Ints:
        """The choice in the table of subsystems that a choice of modules' rows is made of."""
        pairs = zip(self._fronts, (choice - self.starts)[:, None], strict=True)
        rows = [option for front, row in pairs for option in front.table_options(row)]
        return np.sort(np.concatenate(rows))

    def refuse_stand_ins(self, best: Ints | None) -> None:
        if best is not None:
            self._whole.refuse_stand_ins(self.unfolded(best))

    def design(self, choice: Ints) -> Ints:
        return self._whole.design(self.unfolded(choice))
