"""The long run of subsystems that share one crew, from what each would do with ample crews.

With I components in repair in all, a state has the product of its subsystems' ample-crew weights,
times I! / ∏ min(m, R). Summing over states is then a convolution of polynomials in I, done in
logarithms because the factorials overflow.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._arrays import Floats, Ints
from .._log_weights import NEVER, log_queueing
from .._models._states import RepairLoad
from ._diagram import Diagram

CELLS_AT_ONCE = 200_000
# exp of anything lower is subnormal, and slow.
_LOWEST_EXPONENT = -700


def pooled_ends(diagram: Diagram, loads: Sequence[RepairLoad], pools: Ints) -> Floats:
    """For each design (column), the chances of the diagram's ends, DOWN and UP."""
    # For each total I so far: ln of its weight, and given I, the chance of each node of the level.
    log_weight: Floats = np.zeros((1, len(pools)))
    reach: Floats = np.ones((1, 1, len(pools)))
    for subsystem, if_up, if_down in diagram.levels:
        load = loads[subsystem]
        earlier = _shifts(log_weight, len(load.up), NEVER)
        reached = _shifts(reach, len(load.up), 0)
        log_weight = np.empty(earlier.shape[1:])
        reach = np.zeros((len(log_weight), max(if_up.max(), if_down.max()) + 1, len(pools)))
        step = max(1, CELLS_AT_ONCE // load.up.size)
        for totals in (slice(start, start + step) for start in range(0, len(reach), step)):
            # The weight of each number in repair here (first axis), given the total.
            terms = earlier[:, totals] + load.log_weight[:, None]
            peak = terms.max(axis=0)
            terms -= peak
            np.exp(np.maximum(terms, _LOWEST_EXPONENT, out=terms), out=terms)
            whole = terms.sum(axis=0)
            log_weight[totals] = peak + np.log(whole)
            for chances, targets in ((load.up, if_up), (load.down, if_down)):
                # Most numbers in repair are only ever up, or only ever down.
                used = np.flatnonzero(chances.any(axis=1))
                rows = slice(used.min(initial=len(chances)), used.max(initial=0) + 1)
                flows = np.einsum(
                    "itd,itnd->ntd", terms[rows] * chances[rows, None], reached[rows, totals]
                )
                for flow, target in zip(flows, targets, strict=True):
                    reach[totals, target] += flow
            reach[totals] /= whole[:, None]
    log_weight += log_queueing(len(log_weight), pools)
    weight = np.exp(log_weight - log_weight.max(axis=0))
    ends: Floats = np.einsum("td,tnd->nd", weight / weight.sum(axis=0), reach)
    return ends


def _shifts(values: Floats, count: int, fill: float) -> Floats:
    """A view whose entry [i, I] is values[I - i], for i below `count`."""
    padded = np.full((len(values) + 2 * count - 2, *values.shape[1:]), float(fill))
    padded[count - 1 : count - 1 + len(values)] = values
    windows = sliding_window_view(padded, len(values) + count - 1, axis=0)
    return np.moveaxis(windows, -1, 1)[::-1]


def _log_convolve(first: Floats, second: Floats) -> Floats:
    result = np.full(len(first) + len(second) - 1, -np.inf)
    for shift, value in enumerate(second):
        window = result[shift : shift + len(first)]
        np.logaddexp(window, first + value, out=window)
    return result


def pooled_distributions(log_weights: Sequence[Floats], pool: int) -> list[Floats]:
    """Each subsystem's long-run chance of each number in repair, from its ample-crew weights."""
    before = [np.zeros(1)]
    for own in log_weights:
        before.append(_log_convolve(before[-1], own))
    # after[I]: ln of the weight of all that the later subsystems can add to I in repair.
    after = log_queueing(len(before.pop()), np.array([pool]))[:, 0]
    distributions = []
    for own in reversed(log_weights):
        earlier = before.pop()
        logs, next_after = np.empty(len(own)), np.full(len(earlier), -np.inf)
        for count, value in enumerate(own):
            onward = after[count : count + len(earlier)] + value
            logs[count] = np.logaddexp.reduce(earlier + onward)
            np.logaddexp(next_after, onward, out=next_after)
        chances = np.exp(logs - logs.max())
        distributions.append(chances / chances.sum())
        after = next_after
    return distributions[::-1]
