"""The steady state of a chain, by the state reduction of Grassmann, Taksar and Heyman (1985).

The method never subtracts, so a chance of 1e-200 keeps its digits. States are taken out from the
last to the first, and each hands its moves on to those that lead to it.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .._core import Floats, Ints, NoFigureError, look_at_clock
from ._chain import Chain

# In states · band², which is about the number of multiplications; and in numbers held at once.
_MOST_WORK, _MOST_CELLS = 2e10, 4e7
# Where the band is wide, so many states are taken out together.
_BLOCK = 16


def log_steady_state(chain: Chain) -> Floats:
    """The logarithm of each state's long-run chance, up to a constant. The largest is about 0."""
    logs = _by_reduction(chain.source, chain.target, chain.rate, chain.size)
    if logs is not None:
        return logs
    # Some state never leads back to the start, so only the states that are kept to count.
    kept = _closed_class(chain)
    moves = np.isin(chain.source, kept)
    source, target = (kept.searchsorted(ends[moves]) for ends in (chain.source, chain.target))
    within = _by_reduction(source, target, chain.rate[moves], len(kept))
    if within is None:
        raise NoFigureError("its chain's rates lie beyond the range of double precision")
    logs = np.full(chain.size, -np.inf)
    logs[kept] = within
    return logs


def _by_reduction(source: Ints, target: Ints, rate: Floats, size: int) -> Floats | None:
    """None if a state does not lead to an earlier one."""
    band = int(np.abs(source - target).max(initial=1))
    if band == 1:
        return _of_birth_death(source, target, rate, size)
    if size * band**2 > _MOST_WORK or size * 2 * band > _MOST_CELLS:
        raise NoFigureError(f"its Markov chain of {size:,} states is too large to solve")
    rates = _banded_matrix(size, band + _BLOCK)
    np.add.at(rates, (source, target), rate)
    at_once = _BLOCK if band > 4 * _BLOCK else 1
    for end in range(size, 1, -at_once):
        look_at_clock()
        start = max(end - at_once, 1)
        near = slice(max(start - band, 0), end)
        if not _take_out(rates[near, near], end - start):
            return None

    # A long chain's weights overflow, so each is held as mantissa · 2^exponent.
    mantissas, exponents = np.ones(size), np.zeros(size, dtype=np.int64)
    for state in range(1, size):
        near = slice(max(state - band, 0), state)
        largest = exponents[near].max()
        weight = np.ldexp(mantissas[near], exponents[near] - largest) @ rates[near, state]
        mantissas[state], exponent = math.frexp(weight)
        exponents[state] = largest + exponent
    with np.errstate(divide="ignore"):
        logs: Floats = np.log(mantissas) + (exponents - exponents.max()) * math.log(2)
    return logs


def _take_out(rates: Floats, count: int) -> bool:
    """Take out the last states, in place, unless one of them leads to no earlier state.

    Their moves among the others are handed on together, as one product of matrices.
    """
    rest = len(rates) - count
    for state in range(len(rates) - 1, rest - 1, -1):
        if not (leaving := rates[state, :state].sum()):
            return False
        rates[:state, state] /= leaving
        if state > rest:
            rates[rest:state, :state] += rates[rest:state, state, None] * rates[state, :state]
            rates[:rest, rest:state] += rates[:rest, state, None] * rates[state, rest:state]
    rates[:rest, :rest] += rates[:rest, rest:] @ rates[rest:, :rest]
    return True


def _of_birth_death(source: Ints, target: Ints, rate: Floats, size: int) -> Floats | None:
    """Where moves are only to neighbours, the flows across each gap balance: π_i·λ = π_(i+1)·μ."""
    gap, rises = np.minimum(source, target), target > source
    births, deaths = (np.bincount(gap, rate * way, size - 1) for way in (rises, ~rises))
    if not (births.all() and deaths.all()):
        return None
    steps = np.log(births) - np.log(deaths)
    # Summed outwards from the peak, so that the likely states have the least rounding.
    peak = int(np.append(0, np.cumsum(steps)).argmax())
    return np.concatenate([-np.cumsum(steps[:peak][::-1])[::-1], [0], np.cumsum(steps[peak:])])


def _banded_matrix(size: int, band: int) -> Floats:
    """A square matrix of zeros that stores only the entries within `band` of its diagonal."""
    cells = np.zeros(size * (2 * band + 1))
    return as_strided(cells, (size, size), (2 * band * cells.itemsize, cells.itemsize))


def _closed_class(chain: Chain) -> Ints:
    """The states that the chain ends up among."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    moves = csr_array((chain.rate, (chain.source, chain.target)), shape=(chain.size, chain.size))
    count, classes = connected_components(moves, connection="strong")
    leaving = classes[chain.source] != classes[chain.target]
    closed = np.setdiff1d(np.arange(count), classes[chain.source[leaving]])
    if len(closed) > 1:
        raise NoFigureError(
            "its chain can end up in several sets of states that it never leaves, "
            "so it has no one steady state"
        )
    return np.flatnonzero(classes == closed[0])
