"""Each subsystem's options with their losses at every threshold, listed as far as a proof needs.

A subsystem's options are listed up to an allowance of each resource. Those beyond it are stood in
for by one that uses just over the allowance, and fails as seldom as any can.
"""

from dataclasses import dataclass

import numpy as np

from rap_problems._core import NEGLIGIBLE, Bools, Floats, Ints, TooLargeError, loss_of
from rap_problems._models import MAX_OPTIONS, CarryingOptions
from rap_problems._problem import Scorer
from rap_problems._structures import Throughput

from ..._core import Deadline

# The first allowances grow by this factor until a subsystem has so many options.
_FIRST_GROWTH, _FIRST_OPTIONS = 1.5, 150
# With mixed types, this much more allowance can already bring ten times the options.
_GROWTH = 1.25
_MOST_LOSSES = 40_000_000
# The stand-in's entry of an option that can be built.
REAL = -1


@dataclass(frozen=True)
class Rows:
    """Options of one subsystem. `losses` has -ln P(C >= threshold) for each threshold (column).

    `stand_in` is the resource whose allowance a stand-in exceeds, or else REAL.
    """

    values: Ints
    usage: Floats
    losses: Floats
    stand_in: Ints

    def __len__(self) -> int:
        return len(self.usage)

    def take(self, rows: Ints | Bools) -> "Rows":
        return Rows(self.values[rows], self.usage[rows], self.losses[rows], self.stand_in[rows])


class ThresholdTable:
    """The `rows` of each subsystem, and the `weights` of the thresholds."""

    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        assert isinstance(scorer.structure, Throughput)
        self._structure, self._space, self._deadline = scorer.structure, scorer.space, deadline
        self._carrying, resources = scorer.space.carrying, scorer.space.resources
        self._least, most = self._carrying.usage_range()
        slack = resources.limits - scorer.space.least_usage
        self._whole = np.minimum(most - self._least, slack)
        is_charged = np.isfinite(resources.limits)
        is_charged[scorer.cost_column] |= scorer.objective.charges
        steps = np.where(scorer.space.step_usage > 0, scorer.space.step_usage, np.inf)
        smallest_steps = np.full_like(self._least, np.inf)
        np.minimum.at(smallest_steps, scorer.space.subsystem, steps)
        # What each subsystem's listed options may use beyond its least.
        self._allowances = np.minimum(np.where(is_charged, smallest_steps, np.inf), self._whole)
        self._thresholds = np.zeros(0, dtype=np.int64)
        self._known: dict[tuple[int, bytes], tuple[Ints, Floats | None]] = {}
        while True:
            listed = self._listed(self._allowances)
            sizes = np.array([len(own.options) for own in listed])
            is_short = (sizes < _FIRST_OPTIONS)[:, None] & (self._allowances < self._whole)
            if not is_short.any():
                break
            self._allowances = self._grown(is_short, _FIRST_GROWTH)
        self._tabulate(listed, self._allowances)

    def deepen(self, which: Bools) -> None:
        """Raise the allowances of some subsystems (rows) and resources (columns)."""
        allowances = self._grown(which, _GROWTH)
        self._tabulate(self._listed(allowances), allowances)

    def _grown(self, which: Bools, factor: float) -> Floats:
        grown: Floats = np.minimum(self._allowances * np.where(which, factor, 1), self._whole)
        return grown

    def _listed(self, allowances: Floats) -> list[CarryingOptions]:
        self._deadline.check()
        return self._space.options_within(allowances, MAX_OPTIONS)

    def _tabulate(self, listed: list[CarryingOptions], allowances: Floats) -> None:
        keys = [(subsystem, own.tobytes()) for subsystem, own in enumerate(allowances)]
        known = {
            key: self._known.get(key) or (own.amounts(), None)
            for key, own in zip(keys, listed, strict=True)
        }
        amounts = np.concatenate([own for own, _ in known.values()])
        thresholds, weights = self._structure.curve.steps(amounts, self._structure.measure)
        if sum(len(own.options) for own in listed) * len(thresholds) > _MOST_LOSSES:
            raise TooLargeError(
                "the subsystems can be built in too many ways to list at every level of the "
                "demand; set max_components or tighter limits, or use a metaheuristic."
            )
        is_same, rows = np.array_equal(thresholds, self._thresholds), []
        floors = self._carrying.least_unavailabilities()
        for (subsystem, allowance), own in zip(keys, listed, strict=True):
            amounts, losses = known[subsystem, allowance]
            if losses is None or not is_same:
                losses = self._losses(own, thresholds)
                known[subsystem, allowance] = amounts, losses
            real = Rows(own.options.values, own.options.usage, losses, np.full(len(losses), REAL))
            rows.append(self._with_stand_ins(real, subsystem, allowances, floors[subsystem]))
        self.rows, self.weights = rows, weights
        self._known, self._thresholds, self._allowances = known, thresholds, allowances

    def _losses(self, options: CarryingOptions, thresholds: Ints) -> Floats:
        found = [np.zeros((0, len(thresholds)))]
        for carried in options.carried():
            self._deadline.check()
            up, down = carried.around(thresholds)
            found.append(loss_of(up, np.maximum(down, NEGLIGIBLE)))
        return np.concatenate(found)

    def _with_stand_ins(self, real: Rows, subsystem: int, allowances: Floats, floor: float) -> Rows:
        (columns,) = np.nonzero(allowances[subsystem] < self._whole[subsystem])
        beyond = allowances[subsystem, columns]
        beyond = np.where(self._space.resources.whole[columns], np.floor(beyond) + 1, beyond)
        usage = np.tile(self._least[subsystem], (len(columns), 1))
        usage[np.arange(len(columns)), columns] += beyond
        losses = np.full((len(columns), real.losses.shape[1]), -np.log1p(-max(floor, NEGLIGIBLE)))
        return Rows(
            np.pad(real.values, [(0, len(columns)), (0, 0)]),
            np.concatenate([real.usage, usage]),
            np.concatenate([real.losses, losses]),
            np.append(real.stand_in, columns),
        )
