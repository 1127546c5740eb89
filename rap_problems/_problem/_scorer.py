"""What a design scores: its value, its constraints, and what breaks a tie."""

import copy
from typing import NamedTuple

import numpy as np

from .._core import Figures, Floats, Ints
from .._description._system import objective_of
from .._space import Space
from .._structures import Events, Gate, Pooled, Series, Structure, Throughput, Tree, vote
from .._structures._grouping import Grouping
from ._constraints import Constraints


class Scores(NamedTuple):
    """What a search learns of each design. Among equal values, the smaller `tie` wins.

    The constraints are met at 0 or below. They are the limits', then the structure's own, and last
    the target's, if there is one.
    """

    designs: Ints
    value: Floats
    constraints: Floats
    tie: Floats


class Scorer:
    """A space of designs, with the structure and the objective that score them."""

    def __init__(
        self,
        space: Space,
        structure: Structure,
        constraints: Constraints,
        grouping: Grouping | None,
        events: Events,
    ) -> None:
        self.space, self.structure, self.constraints = space, structure, constraints
        # The gates of the system's groups, if it has any.
        self.grouping = grouping
        # The structure gives the figures between the events that stop the whole plant.
        self.events, self.stops = events, events.stops(space.system.measure)
        self.objective = objective_of(space.system)
        resources = space.resources
        # The column of the objective's resource.
        self.cost_column = resources.columns.of_objective(self.objective.resource)
        # What each limit's overrun is divided by.
        stated = resources.stated[resources.limited]
        self.limit_sizes = np.where(stated > 0, stated, 1.0)

    def figures(self, designs: Ints, remember: bool = False) -> Figures:
        return self.with_stops(self.structure.figures(self.space, designs, remember))

    def with_stops(self, figures: Figures) -> Figures:
        """The plant's figures, from the structure's."""
        return self.stops.added_to(figures) if self.stops else figures

    def between_stops(self) -> "Scorer":
        """The scorer of the plant without its stops, which ranks all designs as this one does."""
        if self.stops is None:
            return self
        plain = copy.copy(self)
        plain.stops, plain.objective = None, copy.copy(self.objective)
        plain.objective.downtime_price *= 1 - self.stops.stopped
        return plain

    def score(self, designs: Ints, remember: bool = False) -> Scores:
        return self.scores_from(designs, self.figures(designs, remember))

    def score_without_own_constraints(self, designs: Ints) -> Scores:
        return self._scores(designs, self.figures(designs, remember=True))

    def scores_from(self, designs: Ints, figures: Figures) -> Scores:
        scores = self._scores(designs, figures)
        if not self.constraints.apply():
            return scores
        limits, target = np.hsplit(scores.constraints, [len(self.limit_sizes)])
        of_structure = self.own_constraints(designs)
        return scores._replace(constraints=np.hstack([limits, of_structure, target]))

    def _scores(self, designs: Ints, figures: Figures) -> Scores:
        space, objective = self.space, self.objective
        usage = space.usage(designs)
        used = usage[:, self.cost_column] / space.resources.scale[self.cost_column]
        constraints = space.overrun(designs, usage) / self.limit_sizes
        if objective.target is not None:
            constraints = np.hstack([constraints, objective.constraints(figures)])
        return Scores(
            designs, objective.value(figures, used), constraints, objective.tie(figures, used)
        )

    def count_constraints(self) -> int:
        of_structure = self.own_constraints(self.space.smallest_design()[None]).shape[1]
        return len(self.limit_sizes) + int(of_structure) + (self.objective.target is not None)

    def own_constraints(self, designs: Ints) -> Floats:
        """The structure's constraints (column) for each design (row)."""
        if not self.constraints.apply():
            return np.empty((len(designs), 0))
        return np.array([self.constraints.of(self.space.decode(x)) for x in designs])


def structure_with_events(scorer: Scorer) -> Structure:
    """The structure over the subsystems and then all the events."""
    structure, size = scorer.structure, scorer.space.size
    if not len(scorer.events.down):
        return structure
    stops = [size + number for number in scorer.events.plant_wide]
    if isinstance(structure, Throughput):
        root = vote(1 + len(stops), [structure.root, *stops])
        return Throughput(scorer.space.system, root, scorer.events.down)
    rule: Structure = Series()
    if not structure.is_series:
        root = structure.as_gate() or Gate(tuple(range(size)), rule=structure.as_diagram(size))
        rule = Tree(vote(1 + len(stops), [root, *stops]))
    return Pooled(rule) if scorer.space.pool else rule
