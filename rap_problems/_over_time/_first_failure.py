"""R(t), the chance of no system failure up to t; and its integral, the mean time to the first."""

import math

import numpy as np

from .._chains import Chain
from .._core import Floats, NoFigureError, loss_of
from ._effort import OUT_OF_RANGE, SMALLEST
from ._joint import joint_chain
from ._structure_function import StructureFunction
from ._subsystems import Subsystems
from ._transient import Transient

# A share of the integral that may be left out, since it is far below the agreement asked for.
_NEGLIGIBLE = 1e-13
# The step is halved until two integrals in a row agree to this share.
_AGREEMENT = 1e-9
# The times that are solved for in one call, which bounds the memory.
_TIMES_AT_ONCE = 64


def reliability_losses(
    structure: StructureFunction, subsystems: Subsystems, times: Floats
) -> Floats:
    """-ln R(t) at each time."""
    transient = Transient(_chains_until_failure(structure, subsystems), float(times.max()))
    losses: Floats = loss_of(*transient(times)).sum(axis=0)
    return losses


def _chains_until_failure(structure: StructureFunction, subsystems: Subsystems) -> list[Chain]:
    """Independent chains, of which the first to end does so at the system's first failure."""
    if not structure.is_series:
        options, chains = subsystems.chains(), []
        for within, block in structure.blocks_in_series():
            chain = joint_chain([options[j] for j in within], subsystems.pool, stops_system=False)
            up = np.ones((len(options), chain.size), dtype=bool)
            up[within] = chain.up
            chains.append(chain.until_down(block.works(up)))
        return chains
    # Nothing after the first subsystem's failure matters, so neither does the shut-off rule.
    options = subsystems.chains(past_failure=False)
    most_in_repair = sum(option.in_repair[option.chain.up[0]].max() for option in options)
    if pool := subsystems.contended_pool(most_in_repair):
        ending = [option.ending_at_failure() for option in options]
        return [_until_any_down(joint_chain(ending, pool, stops_system=True))]
    return [_until_any_down(option.chain) for option in options]


def mean_time_to_first_failure(structure: StructureFunction, subsystems: Subsystems) -> float:
    """The mean time from all good until the system is first down."""
    chains = _chains_until_failure(structure, subsystems)
    alone = list(map(_passage_time, chains))
    least = min(filter(None, alone), default=math.inf)
    # A passage has a rising hazard, so its chance of ending by t is below t over its mean.
    chains = [
        chain
        for chain, mean in zip(chains, alone, strict=True)
        if mean is None or mean * _NEGLIGIBLE < least
    ]
    if len(chains) <= 1 and None not in alone:
        return least
    return _integral(Transient(chains))


def _passage_time(chain: Chain) -> float | None:
    """The mean time to absorption of a birth-death chain, or None for any other chain.

    It is Σ τ_i, where τ_i = (1 + μ_i·τ_(i-1))/λ_i is the mean time from state i to i + 1.
    """
    steps = chain.target - chain.source
    if (np.abs(steps) != 1).any():
        return None
    births, deaths = (
        np.bincount(chain.source, chain.rate * (steps == way), chain.size - 1) for way in (1, -1)
    )
    total = step = 0.0
    for birth, death in zip(births.tolist(), deaths.tolist(), strict=True):
        step = (1 + death * step) / birth if birth else math.inf
        total += step
    return total


def _until_any_down(chain: Chain) -> Chain:
    return chain.until_down(np.logical_and.reduce(chain.up))


def _integral(transient: Transient) -> float:
    """∫ R(t)·t d(ln t) by the trapezoid rule, whose error falls exponentially with the nodes."""

    def losses(logs: Floats) -> Floats:
        batches = np.array_split(np.exp(logs), len(logs) // _TIMES_AT_ONCE + 1)
        return np.concatenate([loss_of(*transient(times)).sum(axis=0) for times in batches])

    step, loss = 1.0, np.zeros(0)
    logs = np.arange(math.log(_NEGLIGIBLE / transient.fastest), math.log(transient.longest), step)
    while not len(loss) or loss[-1] < -2 * math.log(_NEGLIGIBLE):
        if len(loss) == len(logs) or logs[len(loss)] > -math.log(SMALLEST * transient.fastest):
            raise NoFigureError(OUT_OF_RANGE)
        loss = np.append(loss, losses(logs[len(loss) : len(loss) + _TIMES_AT_ONCE]))
    logs = logs[: len(loss)]

    # Leave out the times at which R is as good as 1, and those at which it is as good as 0.
    areas = np.exp(logs - loss)
    least = _NEGLIGIBLE * areas.sum()
    first = max(0, int(np.argmax(-np.expm1(-loss) * np.exp(logs) > least)) - 1)
    last = int(np.flatnonzero(areas > least)[-1]) + 2
    logs, total = logs[first:last], float(areas[first:last].sum())
    previous = math.inf
    while True:
        # The nodes before the first, where R is 1, are a geometric series.
        value = step * (total + math.exp(logs[0]) / math.expm1(step))
        if abs(value - previous) <= _AGREEMENT * value:
            return value
        step, previous = step / 2, value
        between = logs + step
        total += float(np.exp(between - losses(between)).sum())
        logs = np.append(logs, between)
