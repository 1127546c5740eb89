"""Any structure whose subsystems share one crew."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from .._core import Bools, Figures, Floats, InputError, Ints, TooLargeError, loss_of
from .._models._states import RepairLoad
from .._space import Space
from .._uncertainty import Uncertainty, Worlds
from ._base import Structure
from ._diagram import DOWN, UP, Diagram
from ._gates import Gate, Node, subsystems_under
from ._pool_parts import LOWEST_EXPONENT, most_that_matter
from ._pool_weights import CELLS_AT_ONCE, pooled_distributions, pooled_ends, served_by
from ._pooled_gates import event_loads, node_figures, node_loads
from ._truth_table import MAX_TABULATED

MAX_POOLED_FAILURES = 20_000
# A sweep through the diagram takes a step for each subsystem, and each step is as long as all those
# before it. So a line or a tree of more subsystems than this is joined gate by gate.
_MOST_SWEPT = 500
# That can still take half a second, and a search's best design is asked about several times.
_MOST_KEPT = 32
# States that are far less likely than exp of this are left out, unless A or U is as small.
_RARE = -25


class Pooled(Structure):
    """Another structure, whose subsystems depend on each other through their wait for the pool."""

    def __init__(self, rule: Structure) -> None:
        self.rule, self.is_series = rule, rule.is_series
        self.event_downs = rule.event_downs
        self._diagram: Diagram | None = None
        # The ends of the designs that were joined last, by their space and their vector's bytes.
        self._joined: dict[tuple[Space, bytes], Floats] = {}

    def combine(self, up: Floats, down: Floats) -> Figures:
        return self.rule.combine(up, down)

    def as_gate(self) -> Gate | None:
        return self.rule.as_gate()

    def down_in(self, states: Bools) -> Floats:
        return self.rule.down_in(states)

    def downtime_weights(self, up: Floats, down: Floats) -> Floats:
        return self.rule.downtime_weights(up, down)

    def assumptions(self) -> Iterator[str]:
        return self.rule.assumptions()

    def as_diagram(self, size: int) -> Diagram:
        self._diagram = self._diagram or self.rule.as_diagram(size)
        if self._diagram is None:
            raise InputError(
                f'crews = "pooled" needs a structure of up to {MAX_TABULATED} subsystems whose '
                "formula is the chance of being up, or else a network; give its paths, "
                'or use crews = "dedicated".'
            )
        return self._diagram

    def figures(self, space: Space, designs: Ints, remember: bool = False) -> Figures:
        if len(space.every_copy) > _MOST_SWEPT and (root := self._as_one_gate(space.size)):
            batches = [self._joined_ends(root, space, design, remember) for design in designs]
        else:
            batches = list(self._swept_ends(space, designs, remember))
        return _figures_of(np.concatenate(batches, axis=1))

    def figures_in(
        self, space: Space, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> Figures:
        loads = space.repair_loads_in(uncertainty, worlds, design)
        loads += event_loads(self.event_downs, worlds.count)
        pools = np.full(worlds.count, design[space.pool_column])
        if root := self._as_one_gate(space.size):
            return _figures_of(_ends_of(root, loads, space.every_copy, pools))
        return _figures_of(pooled_ends(self.as_diagram(space.size), loads, pools))

    def _swept_ends(self, space: Space, designs: Ints, remember: bool) -> Iterator[Floats]:
        """The chances of DOWN and UP, for some designs (columns) at a time."""
        diagram = self.as_diagram(space.size)
        lengths = space.most_in_repair(designs).max(axis=0) + 1
        cells = (lengths @ space.copies) * max(lengths.max(), *map(len, diagram.if_up))
        at_once = max(1, CELLS_AT_ONCE // int(cells))
        for some in np.split(designs, range(at_once, len(designs), at_once)):
            loads = self._loads(space, some, remember)
            yield pooled_ends(diagram, loads, some[:, space.pool_column])

    def _as_one_gate(self, size: int) -> Gate | None:
        """The rule as a gate over all subsystems, if it is one."""
        if (root := self.as_gate()) and set(subsystems_under(root)).issuperset(range(size)):
            return root
        return Gate(tuple(range(size)), size) if self.is_series else None

    def _joined_ends(self, root: Gate, space: Space, design: Ints, remember: bool) -> Floats:
        """The chances of DOWN and UP for one design, as a column."""
        if (key := (space, design.tobytes())) not in self._joined:
            loads = self._loads(space, design[None], remember)
            ends = _ends_of(root, loads, space.every_copy, design[None, space.pool_column])
            self._joined = dict([*self._joined.items(), (key, ends)][-_MOST_KEPT:])
        return self._joined[key]

    def _loads(self, space: Space, designs: Ints, remember: bool) -> list[RepairLoad]:
        """Those of the subsystems, and then of any events."""
        of_events = event_loads(self.event_downs, len(designs))
        return [*_repair_loads(space, designs, remember), *of_events]

    def subsystem_figures(self, space: Space, design: Ints) -> tuple[Floats, Floats]:
        if (pool := space.pool_size(design)) is None:
            return super().subsystem_figures(space, design)
        loads = _repair_loads(space, design[None], remember=False)
        chances = pooled_distributions([loads[j].log_weight[:, 0] for j in space.every_copy], pool)
        pairs = list(zip(chances, loads, strict=False))
        return (
            np.array([chance @ load.up[:, 0] for chance, load in pairs]),
            np.array([chance @ load.down[:, 0] for chance, load in pairs]),
        )


def _figures_of(ends: Floats) -> Figures:
    up, down = ends[[UP, DOWN]] / ends.sum(axis=0)
    return Figures(up, down, loss_of(up, down))


def _ends_of(root: Gate, loads: Sequence[RepairLoad], built: Sequence[int], pools: Ints) -> Floats:
    """The chances of DOWN and UP in each case (column), by joining the loads gate by gate."""
    log_weights = [loads[position].log_weight for position in built]

    def without_states_below(least_log: float) -> Floats:
        most = most_that_matter(log_weights, pools, least_log)
        (whole,) = node_loads([root], dict(enumerate(loads)), most)
        return served_by(pools, whole.log_weight, np.stack([whole.down, whole.up], axis=1))

    ends = without_states_below(_RARE)
    return ends if ends.min() > math.exp(_RARE) else without_states_below(LOWEST_EXPONENT)


def pooled_node_figures(
    space: Space, design: Ints, nodes: Sequence[Node]
) -> list[tuple[float, float]]:
    """A and U of some nodes in one design that has a pool."""
    loads, pool = _repair_loads(space, design[None], remember=False), space.pool_size(design) or 0
    most = most_that_matter([loads[j].log_weight for j in space.every_copy], np.array([pool]))
    return node_figures(nodes, loads, space.copies.tolist(), pool, most)


def _repair_loads(space: Space, designs: Ints, remember: bool) -> list[RepairLoad]:
    if (most := int((space.most_in_repair(designs) @ space.copies).max())) > MAX_POOLED_FAILURES:
        raise TooLargeError(
            f"a design lets {most:,} components be failed at once, and a pooled crew takes up to "
            f"{MAX_POOLED_FAILURES:,}; lower max_components or the limits."
        )
    return space.repair_loads(designs, remember)
