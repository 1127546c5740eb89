"""The long-run distribution of what a part of the system carries, and how parts combine.

This is the universal generating function of multi-state systems, for many designs at once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._core import NEVER, Floats, Ints, TooLargeError, log_queueing
from .._keys._sizes import MAX_AMOUNTS

# The most pairs of amounts that two parts may bring to one sum, and the most chances to hold.
_MOST_PAIRS, _MOST_CHANCES = 20_000_000, 50_000_000
# The share that a bound gives away for the rounding of its sums.
_ROUNDING = 2e-11


@dataclass(frozen=True)
class Carried:
    """The chance of each of `amounts`, in each of several cases, such as designs.

    A crew that is shared needs the number of components in repair too. So `log_weight[i, case]`
    is ln of the weight of i in repair with ample crews, and `chances[i, case, amount]` is given i.
    Where no crew is shared, the first axis has one entry.
    """

    amounts: Ints
    log_weight: Floats
    chances: Floats

    @classmethod
    def certain(cls, amount: int, cases: int = 1) -> "Carried":
        return cls(np.array([amount]), np.zeros((1, cases)), np.ones((1, cases, 1)))

    @classmethod
    def all_or_nothing(cls, top: int, down: float, cases: int = 1) -> "Carried":
        chances = np.tile([down, 1 - down], (1, cases, 1))
        return cls(np.array([0, top]), np.zeros((1, cases)), chances)

    @classmethod
    def of_states(cls, log_weights: Floats, amounts: Ints) -> "Carried":
        """From the weight and the amount of each state, by number in repair, state and case."""
        repairs, _, cases = log_weights.shape
        log_weights = np.maximum(log_weights, NEVER)
        log_weight = np.logaddexp.reduce(log_weights, axis=1)
        grid, places = np.unique(amounts, return_inverse=True)
        cells = np.arange(repairs * cases).reshape(repairs, 1, cases) * len(grid)
        cells = np.broadcast_to(cells + places.reshape(amounts.shape), log_weights.shape)
        weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        chances = _no_chances(repairs, cases, len(grid))
        np.add.at(chances.reshape(-1), cells.ravel(), weights.ravel())
        return cls(grid, log_weight - np.logaddexp.reduce(log_weight, axis=0), chances)

    @classmethod
    def stacked(cls, parts: Sequence["Carried"]) -> "Carried":
        """The cases of all the parts, one after another."""
        if len(parts) == 1:
            return parts[0]
        grids = {id(part.amounts): part.amounts for part in parts}
        grid = np.unique(np.concatenate(list(grids.values())))
        places = {key: grid.searchsorted(amounts) for key, amounts in grids.items()}
        repairs, cases = max(len(part.chances) for part in parts), sum(map(len, parts))
        log_weight, chances = (
            np.full((repairs, cases), NEVER),
            _no_chances(repairs, cases, len(grid)),
        )
        start = 0
        for part in parts:
            rows = slice(len(part.chances)), slice(start, start := start + len(part))
            log_weight[rows] = part.log_weight
            chances[rows][..., places[id(part.amounts)]] = part.chances
        return cls(grid, log_weight, chances)

    def __len__(self) -> int:
        return len(self.log_weight[0])

    def take(self, cases: Ints | slice) -> "Carried":
        return Carried(self.amounts, self.log_weight[:, cases], self.chances[:, cases])

    def mixed(self, shares: Floats, into: Ints) -> "Carried":
        """Cases that each hold for a share of the time, gathered into those numbered `into`."""
        with np.errstate(divide="ignore"):
            logs = np.maximum(self.log_weight + np.log(shares), NEVER)
        log_weight = np.full((len(logs), into.max() + 1), -np.inf)
        np.logaddexp.at(log_weight.T, into, logs.T)
        chances = _no_chances(len(logs), len(log_weight[0]), len(self.amounts))
        weighted = self.chances * np.exp(logs - log_weight[:, into])[..., None]
        np.add.at(chances.swapaxes(0, 1), into, weighted.swapaxes(0, 1))
        return Carried(self.amounts, log_weight, chances)

    def lumped(self, chance_of_repairs: Floats) -> "Carried":
        """The same without the number in repair, given its chances."""
        chances = np.einsum("ic,ica->ca", chance_of_repairs, self.chances)
        return Carried(self.amounts, np.zeros((1, len(self))), chances[None])

    def served_by(self, crews: Ints) -> "Carried":
        """The long run with so many repairmen, who multiply a weight by I! / ∏ min(m, R)."""
        if len(self.chances) == 1:
            return self
        logs = self.log_weight + log_queueing(len(self.chances), crews)
        weights = np.exp(logs - logs.max(axis=0))
        return self.lumped(weights / weights.sum(axis=0))

    def at_best_with(self, pool: int) -> "Carried":
        """What is no worse than this part's long run, if it shares a pool with any others.

        Others can only make it have more in repair, by Holley's inequality. So the chance of
        carrying less than an amount is first lowered until it never falls with one more in repair.
        """
        is_possible = self.log_weight[..., None] > NEVER / 2
        up_to = np.where(is_possible, np.cumsum(self.chances, axis=2), 1)
        up_to = np.minimum.accumulate(up_to[::-1])[::-1] * (1 - _ROUNDING)
        up_to[..., -1] = 1
        chances = np.diff(up_to, axis=2, prepend=0)
        return Carried(self.amounts, self.log_weight, chances).served_by(np.full(len(self), pool))

    def plus(self, other: "Carried", top: int) -> "Carried":
        """Two parts side by side, which carry their sum, up to `top`."""
        if len(self.amounts) * len(other.amounts) > _MOST_PAIRS:
            raise too_many_amounts()
        if len(other.amounts) > len(self.amounts):
            return other.plus(self, top)
        sums = np.minimum(other.amounts[:, None] + self.amounts, top)
        grid = np.unique(sums)
        places, below_top = grid.searchsorted(sums), (sums < top).sum(axis=1)

        def add(mine: Floats, theirs: Floats, result: Floats) -> None:
            for column in np.flatnonzero(theirs.any(axis=0)).tolist():
                cases = np.flatnonzero(theirs[:, column])
                terms, short = mine[:, cases] * theirs[cases, column, None], below_top[column]
                result[:, cases[:, None], places[column, :short]] += terms[..., :short]
                result[:, cases, -1] += terms[..., short:].sum(axis=-1)

        return self._joined(other, grid, add)

    def least(self, other: "Carried") -> "Carried":
        """Two parts in a line, which carry the smaller of their amounts."""
        grid = np.union1d(self.amounts, other.amounts)

        def add(mine: Floats, theirs: Floats, result: Floats) -> None:
            # P(least = c) = P(mine = c) · P(theirs >= c) + P(mine > c) · P(theirs = c)
            result += mine * _at_least(theirs)
            result[..., :-1] += _at_least(mine)[..., 1:] * theirs[..., :-1]

        return self._on(grid)._joined(other._on(grid), grid, add)

    def around(self, thresholds: Ints) -> tuple[Floats, Floats]:
        """For each case (row), the chances of carrying at least each threshold, and less."""
        (chances,), places = self.chances, self.amounts.searchsorted(thresholds)
        at_least = np.pad(_at_least(chances), [(0, 0), (0, 1)])
        less = np.pad(np.cumsum(chances, axis=1), [(0, 0), (1, 0)])
        return at_least[:, places], less[:, places]

    def _on(self, grid: Ints) -> "Carried":
        if len(grid) == len(self.amounts):
            return self
        chances = _no_chances(len(self.chances), len(self), len(grid))
        chances[..., grid.searchsorted(self.amounts)] = self.chances
        return Carried(grid, self.log_weight, chances)

    def _joined(
        self, other: "Carried", grid: Ints, add: Callable[[Floats, Floats, Floats], None]
    ) -> "Carried":
        """Two parts together. `add` adds the chances of their joint amount to its last argument."""
        span = len(self.chances)
        chances = _no_chances(span + len(other.chances) - 1, len(self), len(grid))
        if len(chances) == 1:
            add(self.chances, other.chances[0], chances)
            return Carried(grid, self.log_weight, chances)
        log_weight = np.full(chances.shape[:2], -np.inf)
        for count, logs in enumerate(other.log_weight):
            totals = log_weight[count : count + span]
            np.logaddexp(totals, self.log_weight + logs, out=totals)
        for count, (logs, theirs) in enumerate(zip(other.log_weight, other.chances, strict=True)):
            totals_of = slice(count, count + span)
            share = np.exp(self.log_weight + logs - log_weight[totals_of])
            add(self.chances * share[..., None], theirs, chances[totals_of])
        return Carried(grid, np.maximum(log_weight, NEVER), chances)


def too_many_amounts() -> TooLargeError:
    return TooLargeError(
        f"the capacities add up to too many distinct amounts; the most is {MAX_AMOUNTS:,}, and "
        "fewer with a shared crew. Round the capacities to fewer digits."
    )


def _no_chances(repairs: int, cases: int, amounts: int) -> Floats:
    if amounts > MAX_AMOUNTS or repairs * cases * amounts > _MOST_CHANCES:
        raise too_many_amounts()
    return np.zeros((repairs, cases, amounts))


def _at_least(chances: Floats) -> Floats:
    return np.cumsum(chances[..., ::-1], axis=-1)[..., ::-1]
