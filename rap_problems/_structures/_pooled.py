"""Subsystems in series that share one crew.

With I components in repair in all, a state has the product of its subsystems' ample-crew weights,
times I! / ∏ min(m, R). Summing over states is then a convolution of polynomials in I, done in
logarithms because the factorials overflow.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._arrays import Floats, Ints
from .._errors import TooLargeError
from .._figures import Figures, loss_of
from .._models._states import NEVER, RepairLoad
from .._space import Space
from ._series import Series

MAX_POOLED_FAILURES = 20_000
_CELLS_AT_ONCE = 200_000


class Pooled(Series):
    """A line whose subsystems depend on each other through their wait for the pool."""

    def figures(self, space: Space, designs: Ints, remember: bool = False) -> Figures:
        lengths = space.most_in_repair(designs).max(axis=0) + 1
        at_once = max(1, _CELLS_AT_ONCE // int(lengths.sum() * lengths.max()))
        parts = [
            _line_figures(_repair_loads(space, some), some[:, space.pool_column])
            for some in np.split(designs, range(at_once, len(designs), at_once))
        ]
        up, down = np.concatenate(parts, axis=1)
        return Figures(up, down, loss_of(up, down))

    def subsystem_figures(self, space: Space, design: Ints) -> tuple[Floats, Floats]:
        loads = _repair_loads(space, design[None])
        weights = [load.log_weight[:, 0] for load in loads]
        chances = pooled_distributions(weights, space.pool_size(design) or 1)
        pairs = list(zip(chances, loads, strict=True))
        return (
            np.array([own @ load.up[:, 0] for own, load in pairs]),
            np.array([own @ load.down[:, 0] for own, load in pairs]),
        )


def _repair_loads(space: Space, designs: Ints) -> list[RepairLoad]:
    if (most := int(space.most_in_repair(designs).sum(axis=1).max())) > MAX_POOLED_FAILURES:
        raise TooLargeError(
            f"a design lets {most:,} components be failed at once, and a pooled crew takes up to "
            f"{MAX_POOLED_FAILURES:,}; lower max_components or the limits."
        )
    ((batch, columns),) = space.placed
    loads = batch.repair_loads(designs[:, columns])
    return [load._replace(log_weight=np.maximum(load.log_weight, NEVER)) for load in loads]


def _log_queueing(states: int, pool: Ints) -> Floats:
    """ln of I! / ∏ min(m, R), for each I (row) and pool size."""
    logs: Floats = np.cumsum(np.log(np.maximum(np.arange(states)[:, None] / pool, 1)), axis=0)
    return logs


def _shifts(values: Floats, count: int, fill: float) -> Floats:
    """A view whose entry [i, I] is values[I - i], for i below `count`."""
    padded = np.full((len(values) + 2 * count - 2, *values.shape[1:]), float(fill))
    padded[count - 1 : count - 1 + len(values)] = values
    windows = sliding_window_view(padded, len(values) + count - 1, axis=0)
    return np.moveaxis(windows, -1, 1)[::-1]


def _line_figures(loads: Sequence[RepairLoad], pools: Ints) -> Floats:
    """A and U of each design."""
    # For each total I so far: ln of its weight, and the chances that all is up or not, given I.
    log_weight: Floats = np.zeros((1, len(pools)))
    up: Floats = np.ones_like(log_weight)
    down: Floats = np.zeros_like(log_weight)
    for load in loads:
        own = load.log_weight
        earlier = _shifts(log_weight, len(own), NEVER)
        was_up, was_down = _shifts(up, len(own), 0), _shifts(down, len(own), 0)
        log_weight, up, down = (np.empty(earlier.shape[1:]) for _ in range(3))
        step = max(1, _CELLS_AT_ONCE // own.size)
        for part in (slice(start, start + step) for start in range(0, len(up), step)):
            terms = earlier[:, part] + own[:, None]
            peak = terms.max(axis=0)
            np.exp(np.maximum(terms - peak, -700), out=terms)
            whole = terms.sum(axis=0)
            fallen = np.einsum("itd,itd->td", terms, was_down[:, part])
            terms *= was_up[:, part]
            up[part] = np.einsum("itd,id->td", terms, load.up) / whole
            down[part] = (fallen + np.einsum("itd,id->td", terms, load.down)) / whole
            log_weight[part] = peak + np.log(whole)
    log_weight += _log_queueing(len(log_weight), pools)
    weight = np.exp(log_weight - log_weight.max(axis=0))
    both = np.array([(weight * up).sum(axis=0), (weight * down).sum(axis=0)])
    return both / both.sum(axis=0)  # type: ignore[no-any-return]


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
    after = _log_queueing(len(before.pop()), np.array([pool]))[:, 0]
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
