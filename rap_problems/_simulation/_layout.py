"""What is simulated, and how it makes up the plant: each copy of a subsystem, then the events."""

import numpy as np

from .._core import Floats, Ints
from .._description._demand import AVAILABILITY, MEASURES
from .._description._unfolded import unfolded
from .._problem import RedundancyProblem, scorer_of, structure_with_events, written_out
from .._structures import Formula, Throughput
from ._gauges import Gauge, UpOrDown
from ._independent import IndependentLevels, IndependentSubsystems, levels_of
from ._planning import make_plan
from ._shortfall import Shortfall


class Layout:
    """The `plan` of a design with its copies written out, and a gauge for each measure.

    `scorer` and `design` are of that plant too, and `system` is the one that was given.
    """

    def __init__(self, problem: RedundancyProblem, design: Ints) -> None:
        self.system, self._origins = problem.system, np.array(unfolded(problem.system).origins)
        problem, self.design = written_out(problem, design)
        self.scorer = scorer_of(problem)
        self.plan = make_plan(problem.system, self.scorer.space.decode(self.design))
        self.gauges = self._gauges()

    def subsystems(self, parts: Floats) -> tuple[float, ...]:
        """From the figures of a gauge's parts, each given subsystem's: the mean of its copies'."""
        return tuple((self._summed(parts) / np.bincount(self._origins)).tolist())

    def events(self, parts: Floats) -> tuple[float, ...]:
        return tuple(parts[len(self._origins) : len(self.plan.subsystems)].tolist())

    def groups(self, parts: Floats) -> tuple[float, ...]:
        return tuple(parts[len(self.plan.subsystems) :][: len(self.system.groups)].tolist())

    def shares(self, measure: str, parts: Floats) -> tuple[float, ...]:
        """The shares of what is lost, of each subsystem in all its copies, and then each event."""
        weights = self.gauges[measure].lost_to(parts) if not np.isnan(parts).any() else parts
        weights = np.append(self._summed(weights), self.events(weights))
        # There are no shares of nothing.
        return tuple((weights / (weights.sum() or np.nan)).tolist())

    def _summed(self, parts: Floats) -> Floats:
        return np.bincount(self._origins, parts[: len(self._origins)]).astype(float)

    def _gauges(self) -> dict[str, Gauge]:
        scorer, plan, structure = self.scorer, self.plan, structure_with_events(self.scorer)
        nodes = scorer.grouping.nodes if scorer.grouping else {}
        groups = [nodes[group.name or ""] for group in self.system.groups]
        # A line fails as often as its parts do, so its formula would save no time.
        if isinstance(structure, Throughput):
            top = structure.curve.top
            full = np.append(scorer.space.full_amounts(self.design), [top] * plan.events).astype(
                int
            )
            if not (plan.pooled or structure.is_line) and (levels := levels_of(plan, top)):
                return {m: IndependentLevels(structure, m, full, groups, levels) for m in MEASURES}
            return {measure: Shortfall(structure, measure, full, groups) for measure in MEASURES}
        # A user's formula need not be a chance.
        is_of_use = not (plan.pooled or structure.is_series or isinstance(structure, Formula))
        gauge = IndependentSubsystems if is_of_use else UpOrDown
        stops = [len(self._origins) + number for number in scorer.events.plant_wide]
        return {AVAILABILITY: gauge(structure, len(plan.subsystems), groups, stops)}
