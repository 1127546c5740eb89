"""List and search the options of a plant under a demand, with its stand-ins and without."""

import numpy as np

from rap_problems._core import Bools, Floats
from rap_problems._models import MAX_OPTIONS, CarryingOptions
from rap_problems._problem import Scorer
from rap_problems._structures import Throughput

from ..._core import Deadline
from .._search._incumbent import Incumbent
from .._search._solver import Goal, Shallow, Solver
from .._search._table import NoOptionError
from . import _tuned as tuned
from ._blocks import Blocks, Service
from ._branching import Branching
from ._rating import Rater
from ._table import AllowanceTable, full_allowances


class DemandSolver(Solver[AllowanceTable]):
    # A target is one more limit of the knapsack, on U.
    minimises_use = True

    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        super().__init__(scorer, deadline)
        assert isinstance(scorer.structure, Throughput)
        self._structure = scorer.structure
        self._blocks: dict[Service, Blocks] = {}

    @staticmethod
    def takes(scorer: Scorer) -> bool:
        return isinstance(scorer.structure, Throughput) and not scorer.space.pool

    def blocks_of(self, table: AllowanceTable, service: Service) -> Blocks:
        known = self._blocks.get(service)
        if known is None or known.table is not table:
            self._blocks[service] = Blocks(self._structure, table, service, self.deadline, known)
        return self._blocks[service]

    def first_table(self, goal: Goal) -> AllowanceTable:
        space, structure, full = self.space, self._structure, full_allowances(self.space)
        if (space.least_usage > goal.limits).any():
            raise NoOptionError
        # Each subsystem starts with its smallest step in each resource that is limited or paid for.
        is_charged = np.isfinite(space.resources.limits)
        is_charged[self.scorer.cost_column] |= self.scorer.objective.charges
        steps = np.where(is_charged & (space.step_usage > 0), space.step_usage, np.inf)
        allowances = full.copy()
        np.minimum.at(allowances, space.subsystem, steps)
        # A group's ways are the products of its members' options.
        in_line = np.isin(
            np.arange(space.size), [b for b in structure.blocks if isinstance(b, int)]
        )
        enough = np.where(in_line, tuned.FIRST_OPTIONS, tuned.FIRST_OPTIONS_IN_A_GROUP)
        while True:
            listed = self._listed(allowances)
            sizes = np.array([len(carrying.options) for carrying in listed])
            is_short = (sizes < enough)[:, None] & (allowances < full)
            if not is_short.any():
                return AllowanceTable(space, listed, allowances)
            allowances = np.minimum(allowances * np.where(is_short, tuned.FIRST_GROWTH, 1), full)

    def deepened(self, table: AllowanceTable, where: Bools) -> AllowanceTable:
        """Raise the allowances of some subsystems (rows) and resources (columns)."""
        grown = table.allowances * np.where(where, tuned.GROWTH, 1)
        grown = np.minimum(grown, full_allowances(self.space))
        deeper = AllowanceTable(self.space, self._listed(grown), grown)
        # If its blocks are too large, that must show now, while the last table can still be used.
        self.blocks_of(deeper, next(iter(self._blocks)))
        return deeper

    def _listed(self, allowances: Floats) -> list[CarryingOptions]:
        self.deadline.check()
        return self.space.options_within(allowances, MAX_OPTIONS)

    def search(self, table: AllowanceTable, goal: Goal, best: Incumbent) -> Shallow | None:
        def step(branching: Branching) -> None:
            """Take one step, and hand on a better design if it can be built."""
            branching.step()
            found = branching.best
            if found.choice is not None and not table.stand_in[found.choice].any():
                best.offer(table.design(found.choice), found.value, found.tie)

        blocks = self.blocks_of(table, Service())
        real_rows = [
            rows.take(table.stand_in[rows.places].sum(axis=1) == 0) for rows in blocks.rows
        ]
        real = Branching(real_rows, Rater(blocks, goal, best.rival(table.allows)))
        for _ in range(tuned.QUICK_STEPS if table.stand_in.any() else 0):
            if not real.is_done:
                step(real)
        whole = Branching(blocks.rows, Rater(blocks, goal, best.rival(table.allows)))

        def last_resort() -> None:
            # The whole search may since have found a better design to prune with.
            real.best.value, real.best.tie, real.best.choice = best.value, best.tie, None
            while not real.is_done:
                step(real)
            while not whole.is_done:
                step(whole)
                best.prove(whole.bound)

        while not whole.is_done:
            step(whole)
            best.prove(whole.bound)
            # Only a choice with stand-ins can be better than the best that can be built.
            if whole.best.choice is not None and whole.best.value < best.good_enough:
                return Shallow(table.exceeded(whole.best.choice), last_resort)
        best.prove(whole.bound)
        return None
