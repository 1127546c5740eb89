"""The least load that some options put on a pool, and the least terms that follow from it.

A joint state weighs ∏ w_j(i_j) · q(Σ i_j), where i_j of subsystem j are in repair, and
q(I) = I! / ∏ min(m, R). q is log-convex. So by Holley's inequality, if the *steps* w(i + 1) / w(i)
of any subsystem fall, or the pool R grows, fewer are in repair in every subsystem. That holds
whatever the shape of the w, and so with all behaviours. Weights are held as logarithms.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided

from rap_problems._core import NEGLIGIBLE, NEVER, Bools, Floats, Ints, log_queueing
from rap_problems._models import PooledOptions
from rap_problems._structures import most_that_matter

from ..._core import Deadline
from . import _tuned as tuned

# Terms come from sums of logarithms in the thousands. They give this share away for the rounding.
_ROUNDING = 2e-11
# Steps within this of each other are not worth telling apart in a branch.
_SAME_STEP = 1e-12


class OptionLoads:
    """One subsystem's options (columns), by their number in repair (rows)."""

    def __init__(self, options: PooledOptions) -> None:
        log_weight, up, down = options.load
        is_possible = log_weight > NEVER / 2
        with np.errstate(divide="ignore", invalid="ignore"):
            weights = np.where(is_possible, log_weight, -np.inf)
            # The steps in all states, and in those in which the subsystem is up.
            steps = np.diff([weights, weights + np.log(up)], axis=1)
            self._steps: Floats = np.where(np.isfinite(steps), steps, -np.inf)
            # The bound needs a chance of being down that never falls as more are in repair.
            up = np.maximum.accumulate(np.where(is_possible, up, 0)[::-1])[::-1]
            down = np.minimum.accumulate(np.where(is_possible, down, 1)[::-1])[::-1]
            if options.floor is not None:
                up[:, -1], down[:, -1] = 1 - options.floor, options.floor
            self._up_and_down: Floats = weights + np.log([up, down])
        self._lengths: Ints = len(weights) - is_possible[::-1].argmax(axis=0)
        # The mean number in repair with ample crews.
        chances = np.exp(weights - weights.max(axis=0))
        self.means: Floats = np.arange(len(chances)) @ chances / chances.sum(axis=0)

    def least(self, options: Ints) -> list[Floats]:
        """Weights whose steps none of the options falls below: in all states, and while up."""
        steps = self._steps[:, : self._lengths[options].min() - 1, options].min(axis=2)
        weights = np.cumsum(np.hstack([np.zeros((2, 1)), steps]), axis=1)
        return [logs[np.isfinite(logs)] for logs in weights]

    def as_heavy_as(self, option: int, options: Ints) -> Bools:
        """Which of the options load the pool at least as much as this one does, in every state."""
        steps = self._steps[:, :, options] >= self._steps[:, :, [option]] - _SAME_STEP
        return np.asarray(steps.all(axis=(0, 1)))

    def length(self, options: Ints) -> int:
        """One more than the most that any of the options can have in repair."""
        return int(self._lengths[options].max())

    def weights(self, options: Ints, crowding: Floats) -> Floats:
        """The weights of being up (row 0) and down, with that of i in repair times `crowding`."""
        return _log_sum(self._up_and_down[:, : len(crowding), options] + crowding[:, None], axis=1)

    def terms(self, options: Ints, crowding: Floats) -> Floats:
        """-ln A of the options, under that crowding."""
        up, down = self.weights(options, crowding)
        terms: Floats = np.logaddexp(0, down - up)
        return terms


class Places(NamedTuple):
    """For each subsystem: whether it is in series with all the rest, and how often it is built."""

    in_line: Bools
    copies: Ints


def least_terms(
    loads: Sequence[OptionLoads],
    options: Sequence[Ints],
    places: Places,
    pool: int,
    deadline: Deadline,
) -> Floats:
    """A bound on each option's term, if all take one of their `options` and have up to `pool`.

    Those in line come first, and each is asked about only while all before it are up. Any of
    the others may be down, so nothing is assumed of the load of an earlier one.
    """
    order = np.argsort(~places.in_line, kind="stable").tolist()
    if_earlier, if_later = [], []
    for j in order:
        whole, while_up = loads[j].least(options[j])
        if_earlier.append(while_up if places.in_line[j] else np.zeros(1))
        if_later.append(reduce(_convolved, [whole] * places.copies[j]))
    lengths = [loads[j].length(options[j]) for j in order]
    crowdings = dict(
        zip(order, _crowdings(if_earlier, if_later, lengths, pool, deadline), strict=True)
    )
    terms = np.concatenate([load.terms(options[j], crowdings[j]) for j, load in enumerate(loads)])
    # All that is negligible counts alike, so the cheapest such option wins.
    return np.maximum(terms * (1 - _ROUNDING), NEGLIGIBLE)


def losses_after_one_change(
    loads: Sequence[OptionLoads],
    options: Sequence[Ints],
    choice: Sequence[Ints],
    pool: int,
    deadline: Deadline,
) -> Floats:
    """The line's loss if each option alone enters `choice`, less a constant for each subsystem."""
    whole, while_up = zip(*map(OptionLoads.least, loads, choice), strict=True)
    lengths = [load.length(some) for load, some in zip(loads, options, strict=True)]
    by_all, by_up = (
        _crowdings(weights, weights, lengths, pool, deadline) for weights in (whole, while_up)
    )
    losses = [
        np.logaddexp(*load.weights(some, all_states)) - load.weights(some, up_states)[0]
        for load, some, all_states, up_states in zip(loads, options, by_all, by_up, strict=True)
    ]
    return np.concatenate(losses)


def _crowdings(
    if_earlier: Sequence[Floats],
    if_later: Sequence[Floats],
    lengths: Sequence[int],
    pool: int,
    deadline: Deadline,
) -> list[Floats]:
    """For each subsystem, the factor that the others give to each number that it has in repair.

    Those before it have the weights `if_earlier`, and those after it `if_later`. Leaving out
    the states with most in repair can only lower a step.
    """
    totals = sum(map(len, if_later))
    if (most := totals) > tuned.MOST_IN_REPAIR:
        columns = [weights[:, None] for weights in if_later]
        likely = most_that_matter(columns, np.array([pool]), tuned.LEAST_LOG_CHANCE)
        most = min(likely + 1, tuned.MOST_IN_REPAIR + 2 * pool)
    # For each subsystem, the weight of each number in repair before it.
    before = [np.zeros(1)]
    for weights in if_earlier[:-1]:
        deadline.check()
        before.append(_convolved(before[-1], weights)[:most])
    # after[I] weighs all that the later subsystems can add to I in repair, with q of the total.
    after, crowdings = log_queueing(most + max(lengths), np.array([pool]))[:, 0], []
    for earlier, weights, length in reversed(list(zip(before, if_later, lengths, strict=True))):
        deadline.check()
        crowding = _correlated(after[: len(earlier) + length - 1], earlier)
        crowdings.append(crowding - crowding[0])
        left_out = np.full((len(weights) - 1) * (most < totals), -np.inf)
        after = _correlated(np.append(after, left_out), weights)
    return crowdings[::-1]


def _log_sum(logs: Floats, axis: int) -> Floats:
    peak = np.maximum(logs.max(axis=axis, keepdims=True), NEVER)
    sums = np.maximum(np.exp(logs - peak).sum(axis=axis), 1)
    total: Floats = np.log(sums) + peak.squeeze(axis)
    return total


def _correlated(values: Floats, weights: Floats) -> Floats:
    """For each I, ln of the sum over i of exp(values[I + i] + weights[i])."""
    if len(weights) == 1:
        shifted: Floats = values + weights
        return shifted
    shape = len(weights), len(values) - len(weights) + 1
    return _log_sum(as_strided(values, shape, values.strides * 2) + weights[:, None], axis=0)


def _convolved(values: Floats, weights: Floats) -> Floats:
    padding = np.full(len(weights) - 1, -np.inf)
    return _correlated(np.concatenate([padding, values, padding]), weights[::-1])
