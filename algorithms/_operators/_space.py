"""What the moves need to know of a problem: its rules, bounds and limits, as arrays."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._arrays import Bools, Floats, Ints


class Space:
    def __init__(self, problem: RedundancyProblem) -> None:
        self._resources = resources = problem._resources
        self._cost_column = problem._cost_column
        self.layout = layout = problem._layout
        self.n_var = layout.n_var
        bounds = problem._bounds
        self.low, self.high, self._most = bounds.low, bounds.high, bounds.most
        self.units = np.ascontiguousarray(resources.units[:, resources.limited])
        self._limits = resources.limits[resources.limited]
        # Spare resources are worth spending only where availability is all that counts.
        self.spends = problem._minimised is None and problem.n_obj == 1
        # The subsystem of each variable; the pool counts with the first.
        self.subsystem = np.append(layout.owner, np.arange(layout.n_var - layout.n_counts))
        self.crew_of = layout.n_counts + self.subsystem
        self._counts, self._crews = slice(layout.n_counts), slice(layout.n_counts, None)

    def valid(self, vectors: Floats | Ints) -> Ints:
        """The nearest valid designs within the bounds, whatever they use."""
        return self.layout.normalise(np.minimum(np.maximum(vectors, self.low), self.high))

    def room(self, designs: Ints) -> Floats:
        room: Floats = self._limits - designs @ self.units
        return room

    def fitting(self, room: Floats) -> Bools:
        """For each design and variable, whether one more fits in `room`."""
        fits = np.ones((len(room), self.n_var), dtype=bool)
        for left, units in zip(room.T, self.units.T, strict=True):
            fits &= units <= left[:, None]
        return fits

    def addable(self, designs: Ints) -> Bools:
        layout, totals = self.layout, self.layout.totals(designs)
        allowed: Bools = designs < self.high
        if layout.dedicated:
            allowed[:, self._crews] &= designs[:, self._crews] < totals - layout.idle
        if layout.typed:
            allowed[:, self._counts] &= (totals < self._most)[:, layout.owner]
            if not layout.mixing:
                allowed &= designs > 0
        return allowed

    def removable(self, designs: Ints) -> Bools:
        layout = self.layout
        allowed: Bools = designs > self.low
        if layout.typed:
            allowed[:, self._counts] &= (layout.totals(designs) > layout.fewest)[:, layout.owner]
        return allowed

    def trim_crews(self, designs: Ints) -> None:
        """Keep each dedicated crew within its bounds, with nobody idle."""
        crews = designs[:, self._crews]
        busy = self.layout.totals(designs) - self.layout.idle
        np.minimum(crews, np.minimum(busy, self.high[self._crews]), out=crews)
        np.maximum(crews, self.low[self._crews], out=crews)

    def need(self, unavailability: Floats) -> Floats:
        """How weak each variable's subsystem is in evaluated designs, for the variable's price."""
        need: Floats = np.log(unavailability + 1e-300)[:, self.subsystem] - self._log_prices
        return need

    @cached_property
    def smallest(self) -> Ints:
        return self._resources.smallest_design()

    @cached_property
    def _log_prices(self) -> Floats:
        resources = self._resources
        prices = resources.units[:, self._cost_column]
        if self.spends:
            slack = np.maximum(resources.limits - resources.least_total, 1e-100)
            shares = np.minimum(resources.units, slack) / slack
            # A limit counts for more the sooner that growing everything would use it up.
            demand = shares.sum(axis=0)
            prices = shares @ (demand / (demand.max() or 1)) ** 2
        logs: Floats = np.log(np.maximum(prices, 1e-3 * prices.mean() + 1e-300))
        return logs


_spaces: WeakKeyDictionary[RedundancyProblem, Space] = WeakKeyDictionary()


def space_of(problem: RedundancyProblem) -> Space:
    """The problem's `Space`, made once, since pymoo's operators keep no state of a run."""
    if problem not in _spaces:
        _spaces[problem] = Space(problem)
    return _spaces[problem]
