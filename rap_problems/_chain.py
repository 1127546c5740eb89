"""The steady state of one subsystem: a birth-death chain in the number of failed components.

Every structure and solver gets a subsystem's availability from here. The functions take many
options at once; an option is a subsystem's index, its count of each type and its crew.
"""

from collections.abc import Iterator

import numpy as np

from ._arrays import Floats, Ints
from ._layout import Layout

# A subsystem stops growing once its unavailability is below this.
NEGLIGIBLE = 1e-30
_TINY = 1e-300
_CELLS_AT_ONCE = 15_000


def loss_of(availability: Floats, unavailability: Floats) -> Floats:
    """-ln A, taken from whichever of A and U holds the digits."""
    return np.where(
        unavailability < 0.5,
        -np.log1p(-np.minimum(unavailability, 0.5)),
        -np.log(np.maximum(availability, _TINY)),
    )


def _state_numbers(states: int, options: int) -> Floats:
    """0, 1, 2 ... down each column, with the longer side contiguous, which numpy runs fastest."""
    numbers = np.empty((states, options), order="F" if states > options else "C")
    numbers[:] = np.arange(states)[:, None]
    return numbers


def loads(layout: Layout, subsystem: Ints, counts: Ints) -> Floats:
    """Row i: the rate of failures with i components failed, over one repairman's rate.

    There is one column for each option, which is 0 from its chain's last state on.
    """
    totals = counts.sum(axis=1)
    last = totals - layout.idle[subsystem]
    failed = _state_numbers(int(last.max()), len(last))
    if layout.mixing:
        result = _mixed_loads(layout.ratios[subsystem], counts, len(failed))
    else:
        result = layout.ratios[subsystem, counts.argmax(axis=1)] * (totals - failed)
    ageing = layout.ageing[subsystem]
    if (ageing < 1).any():
        # Of g good components, min(g, k) + α·max(g - k, 0) are ageing.
        good = np.maximum(totals - failed, 1)
        working = np.minimum(good, layout.k[subsystem])
        result *= (working + ageing * (good - working)) / good
    result[failed >= last] = 0
    return result


def _mixed_loads(ratios: Floats, counts: Ints, states: int) -> Floats:
    """i·e_i/e_(i-1) for the elementary symmetric polynomials e of the components' ratios.

    The e overflow, so their quotients q are carried. One more component of ratio ρ turns
    q_i into (q_i + ρ)·q_(i-1)/(q_(i-1) + ρ), with no subtraction to lose digits in.
    """
    ends = np.cumsum(counts, axis=1)
    options = np.arange(len(counts))
    quotients = np.zeros_like(_state_numbers(states, len(counts)))
    for added in range(int(ends[:, -1].max())):
        ratio = ratios[options, (ends[:, :-1] <= added).sum(axis=1)]
        reached = quotients[: added + 1]
        grown = reached + ratio
        grown[1:] *= reached[:-1] / grown[:-1]
        np.copyto(reached, grown, where=ends[:, -1] > added)
    return quotients * np.arange(1, states + 1)[:, None]


def state_weights(layout: Layout, subsystem: Ints, counts: Ints, crews: Ints) -> Floats:
    """Row i: the long-run weight of i failed components, where the likeliest state has 1."""
    steps = loads(layout, subsystem, counts)
    steps /= np.minimum(_state_numbers(*steps.shape) + 1, crews)
    # The steps w_(i+1)/w_i only ever fall, so multiplying outwards from the peak cannot overflow.
    weights = np.ones_like(steps, shape=(len(steps) + 1, len(subsystem)))
    np.cumprod(np.minimum(steps, 1), axis=0, out=weights[1:])
    if steps[0].max() > 1:
        weights[:-1] *= np.cumprod(1 / np.maximum(steps[::-1], 1), axis=0)[::-1]
    return weights


def availabilities(
    layout: Layout, subsystem: Ints, counts: Ints, crews: Ints
) -> tuple[Floats, Floats]:
    """A and U of each option, both to full relative precision."""
    totals = counts.sum(axis=1)
    spares = totals - layout.k[subsystem]
    up, down = np.empty(len(totals)), np.empty(len(totals))
    for batch in _batches(totals - layout.idle[subsystem]):
        weights = state_weights(layout, subsystem[batch], counts[batch], crews[batch])
        working = _state_numbers(*weights.shape) <= spares[batch]
        up[batch] = (weights * working).sum(axis=0)
        down[batch] = (weights * ~working).sum(axis=0)
    whole = up + down
    return up / whole, down / whole


def _batches(lengths: Ints) -> Iterator[Ints]:
    """Groups of options with chains of like length, each small enough to stay in cache."""
    order = np.argsort(lengths.astype(np.int16), kind="stable")
    start = 0
    while start < len(order):
        ahead = lengths[order[start : start + _CELLS_AT_ONCE // lengths[order[start]] + 1]]
        size = max(1, int((ahead * np.arange(1, len(ahead) + 1) <= _CELLS_AT_ONCE).sum()))
        yield order[start : start + size]
        start += size


def design_availabilities(layout: Layout, designs: Ints) -> tuple[Floats, Floats]:
    """A and U of each subsystem (column) of each design (row), each subsystem on its own."""
    subsystem = np.tile(np.arange(layout.size), len(designs))
    counts = layout.counts(designs).reshape(len(subsystem), -1)
    up, down = availabilities(layout, subsystem, counts, layout.crews(designs).ravel())
    return up.reshape(-1, layout.size), down.reshape(-1, layout.size)
