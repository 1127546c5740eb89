"""Subsystems in series that share one crew.

With I components failed in all, a state has the product of its subsystems' ample-crew weights,
times I! / ∏ min(m, R). Summing over states is then a convolution of polynomials in I, done in
logarithms because the factorials overflow.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._arrays import Floats, Ints
from .._chain import loads, loss_of
from .._errors import InputError, TooLargeError
from .._layout import Layout
from .._lookup import Lookup
from .._problem import Figures
from .._registry import register_structure
from ._series import SeriesProblem

MAX_POOLED_FAILURES = 20_000
# The logarithm of a weight of 0. It is finite, so that differences of it are defined.
_NEVER = -1e200
_CELLS_AT_ONCE = 200_000


@register_structure("pooled")
class PooledProblem(SeriesProblem):
    def _figures(self, designs: Ints, lookup: Lookup | None = None) -> Figures:
        layout = self._layout
        lengths = (layout.totals(designs) - layout.idle).max(axis=0) + 1
        batch = max(1, _CELLS_AT_ONCE // int(lengths.sum() * lengths.max()))
        parts = [_pooled(layout, designs[i : i + batch]) for i in range(0, len(designs), batch)]
        up, down = np.concatenate(parts, axis=1)
        return Figures(up, down, loss_of(up, down))

    def _subsystem_figures(self, design: Ints) -> tuple[Floats, Floats]:
        ends = self._layout.totals(design) - self._layout.k + 1
        states = list(zip(pooled_distributions(self._layout, design), ends, strict=True))
        return (
            np.array([chances[:end].sum() for chances, end in states]),
            np.array([chances[end:].sum() for chances, end in states]),
        )

    def _check_rules(self) -> None:
        super()._check_rules()
        if self.system.crews != "pooled":
            raise InputError("structure 'pooled' needs crews = \"pooled\".")


def _log_weights(layout: Layout, designs: Ints) -> list[Floats]:
    """For each subsystem, ln of the ample-crew weight of each state (row) in each design."""
    lengths = layout.totals(designs) - layout.idle
    if (most := int(lengths.sum(axis=1).max())) > MAX_POOLED_FAILURES:
        raise TooLargeError(
            f"a design lets {most:,} components be failed at once, and a pooled crew takes up to "
            f"{MAX_POOLED_FAILURES:,}; lower max_components or the limits."
        )
    subsystem = np.repeat(np.arange(layout.size), len(designs))
    counts = layout.counts(designs).swapaxes(0, 1).reshape(len(subsystem), -1)
    steps = loads(layout, subsystem, counts)
    logs = np.zeros((len(steps) + 1, len(subsystem)))
    with np.errstate(divide="ignore"):
        logs[1:] = np.log(steps / np.arange(1, len(steps) + 1)[:, None])
    sums = np.maximum(np.cumsum(logs, axis=0), _NEVER).reshape(len(logs), layout.size, -1)
    return [sums[: length + 1, j] for j, length in enumerate(lengths.max(axis=0))]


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


def _pooled(layout: Layout, designs: Ints) -> Floats:
    """A and U of each design."""
    spares = layout.totals(designs) - layout.k
    # For each total I so far: ln of its weight, and the chances that all is up or not, given I.
    log_weight: Floats = np.zeros((1, len(designs)))
    up: Floats = np.ones_like(log_weight)
    down: Floats = np.zeros_like(log_weight)
    for subsystem, own in enumerate(_log_weights(layout, designs)):
        earlier = _shifts(log_weight, len(own), _NEVER)
        was_up, was_down = _shifts(up, len(own), 0), _shifts(down, len(own), 0)
        working = (np.arange(len(own))[:, None] <= spares[:, subsystem]).astype(float)
        log_weight, up, down = (np.empty(earlier.shape[1:]) for _ in range(3))
        step = max(1, _CELLS_AT_ONCE // own.size)
        for part in (slice(start, start + step) for start in range(0, len(up), step)):
            terms = earlier[:, part] + own[:, None]
            peak = terms.max(axis=0)
            np.exp(np.maximum(terms - peak, -700), out=terms)
            whole = terms.sum(axis=0)
            fallen = np.einsum("itd,itd->td", terms, was_down[:, part])
            terms *= was_up[:, part]
            up[part] = np.einsum("itd,id->td", terms, working) / whole
            down[part] = (fallen + np.einsum("itd,id->td", terms, 1 - working)) / whole
            log_weight[part] = peak + np.log(whole)
    log_weight += _log_queueing(len(log_weight), designs[:, -1])
    weight = np.exp(log_weight - log_weight.max(axis=0))
    both = np.array([(weight * up).sum(axis=0), (weight * down).sum(axis=0)])
    return both / both.sum(axis=0)  # type: ignore[no-any-return]


def _log_convolve(first: Floats, second: Floats) -> Floats:
    result = np.full(len(first) + len(second) - 1, -np.inf)
    for shift, value in enumerate(second):
        window = result[shift : shift + len(first)]
        np.logaddexp(window, first + value, out=window)
    return result


def pooled_distributions(layout: Layout, design: Ints) -> list[Floats]:
    """The long-run probability of each number of failed components, for each subsystem."""
    weights = [own[:, 0] for own in _log_weights(layout, design[None])]
    before = [np.zeros(1)]
    for own in weights:
        before.append(_log_convolve(before[-1], own))
    # after[I]: ln of the weight of all that the later subsystems can add to I failures.
    after = _log_queueing(len(before.pop()), design[-1:])[:, 0]
    distributions = []
    for own in reversed(weights):
        earlier = before.pop()
        logs, next_after = np.empty(len(own)), np.full(len(earlier), -np.inf)
        for failed, value in enumerate(own):
            onward = after[failed : failed + len(earlier)] + value
            logs[failed] = np.logaddexp.reduce(earlier + onward)
            np.logaddexp(next_after, onward, out=next_after)
        chances = np.exp(logs - logs.max())
        distributions.append(chances / chances.sum())
        after = next_after
    return distributions[::-1]
