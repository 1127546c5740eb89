"""A pooled line of modules, as a table in which each module is one subsystem."""

from collections.abc import Sequence

import numpy as np

from rap_problems._core import Bools, Ints, TooLargeError
from rap_problems._models import Options, PooledOptions, RepairLoad
from rap_problems._structures import Gate, Tree, event_loads, node_loads

from ..._core import Deadline
from . import _tuned as tuned
from ._table import ListedPoolTable, PoolTable


class ModulesTable(PoolTable):
    """`ways` has a matrix for each module of the `line`, with some rows of `whole` in each way.

    A module that is a single subsystem keeps all its options, and its stand-in. So only the
    table's `rows` are to be searched.
    """

    def __init__(
        self, whole: ListedPoolTable, line: Tree, ways: Sequence[Ints], deadline: Deadline
    ) -> None:
        self._whole, self._modules = whole, line.root.inputs
        self._ways, listed, kept = [], [], []
        for number, (module, its_ways) in enumerate(zip(self._modules, ways, strict=True)):
            deadline.check()
            if isinstance(module, Gate):
                load, floor = _load_of(module, its_ways, whole, line), None
                self._ways.append(its_ways)
                kept.append(np.arange(len(its_ways)))
            else:
                load, floor = whole.listed[module].load, whole.listed[module].floor
                self._ways.append(whole.starts[module] + np.arange(whole.sizes[module])[:, None])
                kept.append(np.sort(its_ways[:, 0]) - whole.starts[module])
            usage = whole.options.usage[self._ways[-1]].sum(axis=1)
            options = Options(
                np.full(len(usage), number), np.zeros((len(usage), 0), np.int64), usage
            )
            listed.append(PooledOptions(options, load, floor))
        super().__init__(whole.space, listed, deadline)
        self.rows: Ints = np.concatenate([*map(np.add, self.starts, kept)])

    def design(self, choice: Ints) -> Ints:
        rows = [ways[way] for ways, way in zip(self._ways, choice - self.starts, strict=True)]
        return self._whole.design(np.sort(np.concatenate(rows)))

    def subsystems_among(self, modules: Bools) -> Bools:
        """Which subsystems are these modules, each of which must be a single one."""
        chosen = [self._modules[number] for number in np.flatnonzero(modules)]
        return np.isin(np.arange(self.space.size), chosen)  # type: ignore[arg-type]


def _load_of(module: Gate, ways: Ints, whole: ListedPoolTable, line: Tree) -> RepairLoad:
    """What each way (column) to build a module asks of the pool."""
    events = event_loads(line.event_downs, len(ways))
    loads, most = dict(enumerate(events, whole.space.size)), 0
    for rows in ways.T:
        subsystem = int(whole.options.subsystem[rows[0]])
        places = rows - whole.starts[subsystem]
        length = whole.loads[subsystem].length(places)
        if (most := most + (length - 1) * whole.space.copies[subsystem]) * len(
            ways
        ) > tuned.MOST_CELLS:
            raise TooLargeError("a group can be built in too many ways for a proof.")
        load = whole.listed[subsystem].load
        loads[subsystem] = RepairLoad._make(field[:length, places] for field in load)
    return node_loads([module], loads, most)[0]
