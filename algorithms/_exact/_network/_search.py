"""The stages of a network's search: narrow beams, then planes or grids, then depth first.

Each beam raises the proved bound to that of the best partial choice that it had no room for. With
many nines the grids' bound is far too low, so planes join it. Where the grids are the closer, other
orders of the subsystems are tried instead, and the best design is improved by choosing afresh for a
few subsystems at a time. When a beam can grow no more, a depth-first search ends the proof in
bounded memory.
"""

import copy
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial

import numpy as np

from rap_problems._core import Floats, Ints, TooLargeError
from rap_problems._problem import Scorer
from rap_problems._structures import DOWN, UP, Diagram, Network, build_diagram

from ..._core import TIE, Deadline
from .._independent._solver import Found, TableSearch
from .._independent._table import RatedTable
from .._search._incumbent import Incumbent
from .._search._pareto import unmatched_by_earlier
from .._search._solver import Goal
from . import _tuned as tuned
from ._branching import Branching, Instance
from ._grid_bound import Level
from ._narrowing import narrowed

# The values of ending DOWN and UP whose expectations are U, and -A.
_UNAVAILABILITY, _MINUS_AVAILABILITY = np.array([1.0, 0.0]), np.array([0.0, -1.0])
# Below this availability, 1 - U has too few digits for a proof.
_LOW_AVAILABILITY = 1e-3

# Gives the diagram in an order of the subsystems, or gives up after a number of steps.
Rebuild = Callable[[Sequence[int], int], Diagram]


class NetworkSearch(TableSearch):
    """Chooses one option for each subsystem of a network, by branch and bound on its diagram."""

    def __init__(
        self, diagram: Diagram, rebuild: Rebuild, table: RatedTable, typical: Floats
    ) -> None:
        """`typical` has a U for each subsystem, by which they are ranked for the search."""
        super().__init__(table)
        self._diagram, self._rebuild = diagram, rebuild
        self._subsystem_rows = table.rows_by_subsystem()
        # The most important subsystems go first, if the diagram stays small in that order.
        order = np.argsort(-diagram.importance(1 - typical, typical) * typical, kind="stable")
        ranked = self._reordered(order.tolist()) or diagram
        self._ranked = diagram if diagram.size <= tuned.MOST_NODES < ranked.size else ranked

    @classmethod
    def of_network(cls, scorer: Scorer, table: RatedTable) -> "NetworkSearch":
        network, space = scorer.structure, scorer.space
        assert isinstance(network, Network)
        typical = network.subsystem_figures(space, space.smallest_design())[1]
        return cls(network.diagram, partial(build_diagram, network.graph), table, typical)

    def minimise(self, goal: Goal) -> Found:
        if goal.downtime_price is None:
            return self._least_loss(goal)
        best = Incumbent(self.table.allows)
        self.so_far = lambda: (best.choice, best.bound)
        self._solve(goal, goal.downtime_price * _UNAVAILABILITY, 1, best)
        return best.choice, max(best.bound, 0)

    def _least_loss(self, goal: Goal) -> Found:
        """Minimise U, or else -A where that holds the digits."""
        target = goal.target
        if target is None or target < -math.log(_LOW_AVAILABILITY):
            most_down = None if target is None else -math.expm1(-target)
            best = Incumbent(self.table.allows, most_down)
            best.value = min(best.value, _most_down(goal.to_beat))
            self.so_far = lambda: (best.choice, _as_loss(best.bound))
            self._solve(goal, _UNAVAILABILITY, 0, best)
            if best.choice is None or best.value < 1 - _LOW_AVAILABILITY or goal.deadline.passed:
                return best.choice, _as_loss(best.bound)
        least_up = None if target is None else -math.exp(-target)
        best = Incumbent(self.table.allows, least_up)

        def so_far() -> Found:
            return best.choice, -math.log(min(max(-best.bound, 1e-300), 1))

        self.so_far = so_far
        self._solve(goal, _MINUS_AVAILABILITY, 0, best)
        return so_far()

    def loss_increase(self, choice: Ints) -> Floats:
        table, diagram = self.table, self._diagram
        up, down, subsystem = table.up[choice], table.down[choice], table.options.subsystem
        rise = diagram.importance(up, down)[subsystem] * (table.down - down[subsystem])
        smaller = min(float(diagram.probability(end, up, down)) for end in (DOWN, UP))
        return rise / max(smaller, 1e-300)

    def _solve(
        self, goal: Goal, terminal_values: Floats, cost_weight: float, best: Incumbent
    ) -> None:
        """Minimise the expected terminal value plus `cost_weight` times the cost."""
        table, limited = self.table, np.isfinite(goal.limits)
        usage = table.options.usage[:, limited]
        least = table.least(usage)
        usage = usage - least[table.options.subsystem]

        def within(limits: Floats) -> None:
            room, levels = limits[limited] - least.sum(axis=0), []
            for listed in self._subsystem_rows:
                rows = listed[(usage[listed] <= room).all(axis=1)]
                if not len(rows):
                    best.prove(math.inf)
                    return
                rows = rows[self._undominated(rows, usage[rows], goal.deadline)]
                up, down, costs = table.up[rows], table.down[rows], table.costs[rows]
                levels.append(Level(rows, up, down, usage[rows], cost_weight * costs, costs))
            binds = sum(level.usage.max(axis=0) for level in levels) > room
            levels = [level._replace(usage=level.usage[:, binds]) for level in levels]
            self._search(Instance(levels, room[binds], terminal_values), best, goal)

        self._run(within, goal, best)

    def _search(self, instance: Instance, best: Incumbent, goal: Goal) -> None:
        """Try narrow beams, then go on with planes or with grids, whichever bound better."""
        branching = Branching(self._ranked, instance, best, goal.deadline)
        overflow = branching.sweep(tuned.FIRST_BEAM)
        if not best.settled:
            overflow = branching.sweep(tuned.FIRST_BEAM * tuned.WIDENING)
        if best.settled:
            branching.finish(overflow)
            return
        suits_planes = (
            instance.terminal_values is _UNAVAILABILITY and self._ranked.size <= tuned.MOST_NODES
        )
        if suits_planes and best.value > tuned.LOOSE * best.bound:
            self.table.refuse_cheap_stand_ins(best.choice)
            if branching.add_planes():
                self._search_with_planes(branching, instance, best, goal)
                return
        if goal.effort >= tuned.RACING_BEAM:
            self._search_with_grids(instance, best, goal)

    def _search_with_planes(
        self, branching: Branching, instance: Instance, best: Incumbent, goal: Goal
    ) -> None:
        """Sweep with ever wider beams. After a better design, drop the options it rules out."""
        diagram, deadline = self._ranked, goal.deadline
        width, narrowed_for = tuned.FIRST_BEAM, math.inf
        while True:
            overflow = branching.sweep(width)
            if best.settled or width >= branching.widest_beam:
                break
            if (width := width * tuned.WIDENING) > goal.effort:
                return
            self.table.refuse_stand_ins(best.choice)
            if best.value < tuned.MUCH_BETTER * narrowed_for and goal.effort == math.inf:
                narrowed_for, levels = best.value, instance.in_order(diagram)
                levels, _, bound = narrowed(diagram, levels, instance.room, best.cutoff, deadline)
                best.prove(bound)
                if bound > best.cutoff:
                    return
                subsystems = [levels[depth] for depth in np.argsort(diagram.order)]
                instance = instance._replace(subsystems=subsystems)
                branching = Branching(diagram, instance, best, deadline)
                branching.add_planes()
        branching.finish(overflow)

    def _search_with_grids(self, instance: Instance, best: Incumbent, goal: Goal) -> None:
        """Sweep with ever wider beams, in the order of subsystems that proves most, then finish."""
        deadline, width = goal.deadline, tuned.RACING_BEAM
        # With a design in hand, costs can be bounded better.
        branching = Branching(self._ranked, instance, best, deadline)
        while True:
            self.table.refuse_stand_ins(best.choice)
            _improve(self._diagram, instance, best, deadline, seed=width)
            overflow = branching.sweep(width)
            for diagram in self._other_diagrams if width == tuned.RACING_BEAM else ():
                if best.settled:
                    break
                rival = Branching(diagram, instance, best, deadline)
                if (reached := rival.sweep(width)) > overflow:
                    branching, overflow = rival, reached
            if best.settled or width >= branching.widest_beam:
                break
            if (width := width * tuned.WIDENING) > goal.effort:
                return
        branching.finish(overflow)

    @cached_property
    def _other_diagrams(self) -> list[Diagram]:
        """The compact diagram, from each end."""
        compact = self._diagram
        both = compact, self._reordered(compact.order[::-1])
        return [diagram for diagram in both if diagram is not None and diagram is not self._ranked]

    def _undominated(self, rows: Ints, usage: Floats, deadline: Deadline) -> Ints:
        """The options that no other matches in loss, cost and every limit, best first."""
        uses = np.column_stack([usage, self.table.costs[rows]])
        order = np.lexsort([*uses.T, self.table.stand_in[rows], self.table.loss[rows]])
        return unmatched_by_earlier(list(uses.T), order, deadline)

    def _reordered(self, order: Sequence[int]) -> Diagram | None:
        """The diagram in another order, unless it is much larger than the compact one."""
        size = self._diagram.size
        with suppress(TooLargeError):
            diagram = self._rebuild(order, min(tuned.STEPS_A_NODE * size, tuned.MOST_STEPS))
            if diagram.size <= tuned.MOST_GROWTH * size:
                return diagram
        return None


def _as_loss(least_down: float) -> float:
    """A bound on the loss from one on U, which is above 1 where no design fits."""
    return -math.log1p(-min(max(least_down, 0), 1 - 1e-16)) if least_down <= 1 else least_down


def _most_down(loss: float) -> float:
    """The U of a loss, with room for rounding. It is infinite where U has too few digits."""
    return -math.expm1(-loss) * (1 + 10 * TIE) if loss < 1 else math.inf


def _improve(
    diagram: Diagram, instance: Instance, best: Incumbent, deadline: Deadline, seed: int
) -> None:
    """Large neighbourhood search: choose afresh for a few subsystems at a time, while that helps.

    In a large network the bound is loose, and so is a poor guide. With most subsystems fixed it is
    close again, which gives a far better design to prune with, and to return at the time limit.
    """
    random, size = np.random.default_rng(seed), len(instance.subsystems)
    places, failed_tries = np.argsort(diagram.order), 0
    while size >= tuned.FEWEST_SUBSYSTEMS and best.choice is not None and failed_tries < size:
        # Two clusters of near neighbours, so that spending can move both within and between them.
        distances = np.abs(places[:, None] - random.integers(size, size=2)).min(axis=1)
        nearest = np.argsort((distances + tuned.DISTANCE_OFFSET) * random.random(size))
        free = np.isin(range(size), nearest[: tuned.FREE])
        subsystems = [
            level if is_free else level.take(level.rows == row)
            for level, row, is_free in zip(instance.subsystems, best.choice, free, strict=True)
        ]
        # What is proved with subsystems fixed says nothing of the whole, so a copy takes it.
        local = copy.copy(best)
        trial = Branching(diagram, instance._replace(subsystems=subsystems), local, deadline)
        trial.sweep(tuned.TRIAL_BEAM)
        failed_tries = 0 if local.value < best.good_enough else failed_tries + 1
        if local.choice is not None:
            best.offer(local.choice, local.value, local.tie)
