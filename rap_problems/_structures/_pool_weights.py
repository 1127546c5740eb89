"""The long run of subsystems that share one crew, from what each would do with ample crews.

With I components in repair in all, a state has the product of its subsystems' ample-crew weights,
times I! / ∏ min(m, R). Summing over states is then a convolution of polynomials in I, done in
logarithms because the factorials overflow.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._core import NEVER, Floats, Ints, log_queueing, look_at_clock
from .._models._states import RepairLoad
from ._diagram import DOWN, UP, Diagram
from ._pool_parts import LOWEST_EXPONENT, Parts, most_that_matter

CELLS_AT_ONCE = 200_000


def pooled_ends(diagram: Diagram, loads: Sequence[RepairLoad], pools: Ints) -> Floats:
    """For each design (column), the chances of the diagram's ends, DOWN and UP."""
    return served_by(pools, *_swept(diagram, loads))


def served_by(pools: Ints, log_weight: Floats, chances: Floats) -> Floats:
    """The long run of `chances` that are given by total in repair, outcome and design."""
    log_weight = log_weight + log_queueing(len(log_weight), pools)
    weight = np.exp(log_weight - log_weight.max(axis=0))
    ends: Floats = np.einsum("td,tnd->nd", weight / weight.sum(axis=0), chances)
    return ends


def load_of_diagram(diagram: Diagram, loads: Sequence[RepairLoad], most: int) -> RepairLoad:
    """The load of a diagram's inputs together, for up to `most` in repair."""
    log_weight, ends = (rows[: most + 1] for rows in _swept(diagram, loads))
    return RepairLoad(np.maximum(log_weight, NEVER), ends[:, UP], ends[:, DOWN])


def _swept(diagram: Diagram, loads: Sequence[RepairLoad]) -> tuple[Floats, Floats]:
    """For each total I in repair: ln of its weight, and given I, the chance of each end."""
    # The same for the subsystems so far, and the nodes of the level.
    designs = loads[0].up.shape[1]
    log_weight: Floats = np.zeros((1, designs))
    reach: Floats = np.ones((1, 1, designs))
    for subsystem, if_up, if_down in diagram.levels:
        look_at_clock()
        load = loads[subsystem]
        earlier = _shifts(log_weight, len(load.up), NEVER)
        reached = _shifts(reach, len(load.up), 0)
        log_weight = np.empty(earlier.shape[1:])
        reach = np.zeros((len(log_weight), max(if_up.max(), if_down.max()) + 1, designs))
        step = max(1, CELLS_AT_ONCE // load.up.size)
        for totals in (slice(start, start + step) for start in range(0, len(reach), step)):
            # The weight of each number in repair here (first axis), given the total.
            terms = earlier[:, totals] + load.log_weight[:, None]
            peak = terms.max(axis=0)
            terms -= peak
            np.exp(np.maximum(terms, LOWEST_EXPONENT, out=terms), out=terms)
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
    return log_weight, reach


def _shifts(values: Floats, count: int, fill: float) -> Floats:
    """A view whose entry [i, I] is values[I - i], for i below `count`."""
    padded = np.full((len(values) + 2 * count - 2, *values.shape[1:]), float(fill))
    padded[count - 1 : count - 1 + len(values)] = values
    windows = sliding_window_view(padded, len(values) + count - 1, axis=0)
    return np.moveaxis(windows, -1, 1)[::-1]


def chances_of_totals(log_weight: Floats, pool: int) -> Floats:
    """The long-run chance of each total in repair, from its ample-crew weight."""
    logs = log_weight + log_queueing(len(log_weight), np.array([pool]))[:, 0]
    weights = np.exp(logs - logs.max())
    chances: Floats = weights / weights.sum()
    return chances


def pooled_distributions(log_weights: Sequence[Floats], pool: int) -> list[Floats]:
    """Each subsystem's long-run chance of each number in repair, from its ample-crew weights."""
    most = most_that_matter([logs[:, None] for logs in log_weights], np.array([pool]))
    parts = Parts(log_weights, most)
    found = parts.split(chances_of_totals(parts.log_weight, pool))
    return [
        chances if len(logs) <= most else np.pad(chances, (0, len(logs) - len(chances)))
        for chances, logs in zip(found, log_weights, strict=True)
    ]
