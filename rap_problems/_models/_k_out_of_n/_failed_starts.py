"""Failure to start: after a running component fails, each spare tried fails with chance γ."""

import numpy as np

from ..._core import Floats
from ._birth_death import loads
from ._chains import Chains


def steps_with_failed_starts(chains: Chains, start_failure: Floats) -> Floats:
    """w_(i+1)/w_i, where w_i is the long-run weight of i failed components.

    Repairs come one at a time, so they balance all that crosses from i or fewer to more: the
    failures in state i, and the running components' earlier ones whose spares have all failed so
    far. That second flow is carried along, over w_i.
    """
    steps, spares = loads(chains), chains.spares
    running = chains.k * chains.of_its_type(chains.load_ratios)
    carried = np.zeros(len(spares))
    for failed, step in enumerate(steps):
        step += carried
        step /= np.minimum(failed + 1, chains.crew)
        has_spare_to_try = failed < spares
        onward = start_failure * (running + carried) * has_spare_to_try
        carried = onward / np.where(has_spare_to_try, step, 1)
    return steps


def failures_at_once(spares: int, start_failure: float) -> list[float]:
    """The chances that a running component's failure ends with 1, 2 ... components failed."""
    if not start_failure:
        return [1.0]
    one_starts = [start_failure**tried * (1 - start_failure) for tried in range(spares)]
    return [*one_starts, start_failure**spares]
