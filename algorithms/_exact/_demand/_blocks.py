"""The ways to build each *block* of the plant's outer line, with their losses at every threshold.

A block is a subsystem, whose ways are its options, or else a group that carries a sum. A group's
ways come from all pairs of its members' ways.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from rap_problems._capacity import Carried
from rap_problems._core import NEGLIGIBLE, Bools, Floats, Ints, TooLargeError, loss_of
from rap_problems._structures import Gate, Node, Throughput, inputs_first, subsystems_under

from ..._core import Deadline
from .._search._pareto import undominated
from . import _tuned as tuned
from ._table import AllowanceTable

_TOO_MANY = (
    "the subsystems can be built in too many ways to list at every level of the demand; set "
    "max_components or tighter limits, or use a metaheuristic."
)


@dataclass(frozen=True)
class Rows:
    """Ways to build one block. The `places` of each are its subsystems' rows in the table.

    `losses` has -ln P(C >= threshold) for each threshold (column).
    """

    places: Ints
    usage: Floats
    losses: Floats

    def __len__(self) -> int:
        return len(self.places)

    def take(self, rows: Ints | Bools) -> "Rows":
        return Rows(self.places[rows], self.usage[rows], self.losses[rows])


@dataclass(frozen=True)
class _Ways:
    """Ways to build part of a group, with what each carries."""

    places: Ints
    carried: Carried

    def take(self, rows: Ints) -> "_Ways":
        return _Ways(self.places[rows], self.carried.take(rows))


@dataclass(frozen=True)
class Service:
    """With a `pool`, each subsystem has all of it to itself, which is no worse than sharing it.

    What the ways carry is then only a bound, so it can matter to keep those that others beat.
    """

    pool: int | None = None
    keeps_beaten: bool = False


class Blocks:
    """The `rows` of each block, and the thresholds' `weights`."""

    def __init__(
        self,
        structure: Throughput,
        table: AllowanceTable,
        service: Service,
        deadline: Deadline,
        earlier: "Blocks | None" = None,
    ) -> None:
        """What `earlier` blocks have worked out for the same allowances is taken over."""
        self.table, self._structure, self._service = table, structure, service
        self._deadline, self._places = deadline, table.rows_by_subsystem()
        self._floors = table.space.carrying.least_unavailabilities()
        groups = {node: self._of_group(node) for node in structure.blocks if isinstance(node, Gate)}
        same = set() if earlier is None else set(table.same_as(earlier.table)) - groups.keys()

        # For each block, all the amounts that its ways can carry.
        self._amounts: dict[Node, Ints] = {}
        for block in structure.blocks:
            if isinstance(block, Gate):
                self._amounts[block] = groups[block].carried.amounts
            elif earlier and block in same:
                self._amounts[block] = earlier._amounts[block]
            else:
                self._amounts[block] = table.listed[block].amounts()
        amounts = np.concatenate(list(self._amounts.values()))
        self._thresholds, self.weights = structure.curve.steps(amounts, structure.measure)
        count = len(table.options) + sum(len(ways.places) for ways in groups.values())
        if count * len(self._thresholds) > tuned.MOST_LOSSES:
            raise TooLargeError(_TOO_MANY)

        self.rows: list[Rows] = []
        for number, block in enumerate(structure.blocks):
            if isinstance(block, Gate):
                places, losses = groups[block].places, self._losses(groups[block].carried)
            elif (
                earlier and block in same and np.array_equal(self._thresholds, earlier._thresholds)
            ):
                places, losses = self._places[block][:, None], earlier.rows[number].losses
            else:
                places = self._places[block][:, None]
                losses = np.concatenate([*map(self._losses, self._carried(block))])
            self.rows.append(Rows(places, table.options.usage[places].sum(axis=1), losses))

    def _carried(self, subsystem: int) -> Iterator[Carried]:
        """What a subsystem's options carry, a few at a time. Its stand-ins come last."""
        pool = self._service.pool
        for carried in self.table.listed[subsystem].carried(pool is not None):
            self._deadline.check()
            yield carried if pool is None else carried.at_best_with(pool)
        stand_ins = int(self.table.stand_in[self._places[subsystem]].sum())
        yield Carried.all_or_nothing(self._structure.curve.top, self._floors[subsystem], stand_ins)

    def _losses(self, carried: Carried) -> Floats:
        up, down = carried.around(self._thresholds)
        return loss_of(up, np.maximum(down, NEGLIGIBLE))

    def _of_group(self, root: Gate) -> _Ways:
        structure, top, ways = self._structure, self._structure.curve.top, dict[Node, _Ways]()
        for node in subsystems_under(root):
            if node < len(self._places):
                carried = Carried.stacked(list(self._carried(node)))
                ways[node] = self._worth_keeping(_Ways(self._places[node][:, None], carried))
            else:
                event = structure.of_event(node - len(self._places))
                ways[node] = _Ways(np.zeros((1, 0), dtype=np.int64), event)
        for gate in inputs_first([root]):
            inputs = [ways.pop(node) for node in gate.inputs]
            if gate.has_copies:
                copies = [inputs[0].carried] * len(gate.with_copies)
                ways[gate] = _Ways(inputs[0].places, reduce(partial(Carried.plus, top=top), copies))
            else:
                ways[gate] = reduce(partial(self._paired, gate.needs_all), inputs)
        return ways[root]

    def _paired(self, in_line: bool, one: _Ways, other: _Ways) -> _Ways:
        self._deadline.check()
        if len(one.places) * len(other.places) > tuned.MOST_PAIRS_IN_A_GROUP:
            raise TooLargeError(_TOO_MANY)
        firsts, seconds = np.indices((len(one.places), len(other.places))).reshape(2, -1)
        places = np.hstack([one.places[firsts], other.places[seconds]])
        fit = np.flatnonzero(self.table.leaves_room(places))
        first, second = one.carried.take(firsts[fit]), other.carried.take(seconds[fit])
        both = first.least(second) if in_line else first.plus(second, self._structure.curve.top)
        return self._worth_keeping(_Ways(places[fit], both))

    def _worth_keeping(self, ways: _Ways) -> _Ways:
        """A way is beaten by one that uses no more, and is short of each amount no more often."""
        if self._service.keeps_beaten:
            return ways
        usage = self.table.options.usage[ways.places].sum(axis=1)
        _, short = ways.carried.around(ways.carried.amounts[1:])
        return ways.take(undominated([*usage.T, *short.T], self._deadline))
