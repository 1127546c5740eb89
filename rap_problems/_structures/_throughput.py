"""A system that is judged by how much of a demand it can carry."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from typing import TypeVar

import numpy as np

from .._capacity import Carried, curve_of
from .._core import Figures, Floats, InputError, Ints, look_at_clock, loss_of
from .._description._demand import AVAILABILITY
from .._description._system import System
from .._keys._sizes import MAX_AMOUNTS
from .._space import Space
from ._base import Structure
from ._gates import Gate, Node, copies_under, inputs_first
from ._pool_weights import pooled_distributions

_CHANCES_AT_ONCE = 1_000_000

Flow = TypeVar("Flow")


class Throughput(Structure):
    """Lines, which carry the least of their members, and groups of one, which carry their sum.

    Its figures are those of the system's measure. It serves a pooled crew itself.
    """

    serves_pool = True

    def __init__(self, system: System, root: Node | None, event_downs: Floats) -> None:
        self.event_downs = event_downs
        self.curve, self.measure = curve_of(system), system.measure
        self._size = size = len(system.subsystems)
        self.root = Gate(tuple(range(size)), size) if root is None else root
        # The members of the outer line, each of which must carry the whole demand.
        is_line = isinstance(self.root, Gate) and self.root.needs_all
        self.blocks = self.root.inputs if isinstance(self.root, Gate) and is_line else (self.root,)
        self.is_line = not any(isinstance(block, Gate) for block in self.blocks)

    def combine(self, up: Floats, down: Floats) -> Figures:
        raise InputError("with a demand, the subsystems' availabilities do not give the system's.")

    def as_diagram(self, size: int) -> None:
        return None

    def figures(self, space: Space, designs: Ints, remember: bool = False) -> Figures:
        distinct = space.carried(designs, remember)
        built = [distinct[position][0] for position in space.every_copy]
        amounts = math.prod(len(part.amounts) for part in built)
        repairs = sum(len(part.chances) - 1 for part in built) + 1
        at_once = _CHANCES_AT_ONCE // (min(amounts, self.curve.top + 1, MAX_AMOUNTS) * repairs) + 1
        found = []
        for start in range(0, len(designs), at_once):
            look_at_clock()
            some = slice(start, start + at_once)
            carried = self.carried(
                self.root, {j: part.take(places[some]) for j, (part, places) in enumerate(distinct)}
            )
            if space.pool_column is not None:
                carried = carried.served_by(designs[some, space.pool_column])
            found.append(self.outcome(carried, self.measure))
        up, down = np.concatenate(found, axis=1)
        return Figures(up, down, loss_of(up, down))

    def outcome(self, carried: Carried, measure: str) -> tuple[Floats, Floats]:
        """A and U by one measure, in each case."""
        up, down = (
            carried.chances[0] @ shares for shares in self.curve.outcome(carried.amounts, measure)
        )
        return up / (up + down), down / (up + down)

    def carried(self, node: Node, subsystems: Mapping[int, Carried]) -> Carried:
        """What a node carries, from what its subsystems do."""
        top = self.curve.top

        def of_input(position: int) -> Carried:
            if position < self._size or position in subsystems:
                return subsystems[position]
            return self.of_event(position - self._size, len(next(iter(subsystems.values()))))

        return _through(node, of_input, Carried.least, lambda one, other: one.plus(other, top))

    def of_event(self, number: int, cases: int = 1) -> Carried:
        """An event lets anything through, or nothing."""
        return Carried.all_or_nothing(self.curve.top, self.event_downs[number], cases)

    def amounts(self, node: Node, subsystems: Mapping[int, Ints] | Ints) -> Ints:
        """What a node carries while each subsystem (row) carries a given amount."""
        top, is_mapping = self.curve.top, isinstance(subsystems, Mapping)

        def of_input(position: int) -> Ints:
            # An event that is not given lets anything through.
            is_given = position < self._size or (is_mapping and position in subsystems)
            amount: Ints = subsystems[position] if is_given else np.array(top)
            return amount

        return _through(node, of_input, np.minimum, lambda one, other: np.minimum(one + other, top))

    def on_their_own(self, space: Space, design: Ints, nodes: Sequence[Node]) -> list[Carried]:
        """What some nodes carry in one design. With a pool, they must share no subsystem."""
        subsystems = {j: part for j, (part, _) in enumerate(space.carried(design[None], True))}
        found = [self.carried(node, subsystems) for node in nodes]
        if (pool := space.pool_size(design)) is None:
            return found
        outside = Counter(space.every_copy)
        for node in nodes:
            outside.subtract(copies_under(node))
        others = [subsystems[position] for position in outside.elements()]
        chances = pooled_distributions([part.log_weight[:, 0] for part in found + others], pool)
        return [part.lumped(chance[:, None]) for part, chance in zip(found, chances, strict=False)]

    def asked_of(self, node: Node, full: Ints) -> int:
        """The most that a node is expected to carry, given each subsystem's `full` amount.

        Beside others that share the load, that is its own full amount, and else the whole demand.
        """
        is_alone = node is self.root or node in self.blocks
        if isinstance(node, Gate) and node.needs_all:
            is_alone = is_alone or all(child in self.blocks for child in node.inputs)
        return self.curve.top if is_alone else int(self.amounts(node, full))

    def time_short(self, amounts: Ints, asked: int) -> tuple[Floats, Floats]:
        """For each amount, the shares of time in which it is, and is not, all that is asked."""
        return self.curve.outcome(np.where(amounts >= asked, self.curve.top, amounts), AVAILABILITY)

    def own_figures(self, carried: Carried, asked: int) -> tuple[float, float]:
        """A and U of a node of which up to `asked` is expected."""
        up, down = (
            float(carried.chances[0, 0] @ shares)
            for shares in self.time_short(carried.amounts, asked)
        )
        return up / (up + down), down / (up + down)

    def subsystem_figures(self, space: Space, design: Ints) -> tuple[Floats, Floats]:
        full, each = space.full_amounts(design), self.on_their_own(space, design, range(space.size))
        rows = [self.own_figures(part, self.asked_of(j, full)) for j, part in enumerate(each)]
        up, down = np.array(rows).T
        return up, down

    def assumptions(self) -> Iterator[str]:
        yield (
            "A subsystem carries the sum of its good components' capacities. One without a "
            "capacity carries anything while it is up."
        )
        beside = ", and copies, or a group that needs one member, carry their sum" * (
            not self.is_line
        )
        yield f"A line carries the least of what its members carry{beside}."
        yield (
            "The demand does not depend on the plant's state, and what is not delivered is lost: "
            "there is no storage, and no catching up."
        )


def _through(
    root: Node,
    of_input: Callable[[int], Flow],
    in_line: Callable[[Flow, Flow], Flow],
    side_by_side: Callable[[Flow, Flow], Flow],
) -> Flow:
    flows: dict[Node, Flow] = {}

    def flow(node: Node) -> Flow:
        return flows.pop(node) if isinstance(node, Gate) else of_input(node)

    for gate in inputs_first([root]):
        inputs = {node: flow(node) for node in gate.inputs}
        built = (inputs[node] for node in gate.with_copies)
        flows[gate] = reduce(in_line if gate.needs_all else side_by_side, built)
    return flow(root)
