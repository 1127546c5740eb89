"""One option's chain and steady state, as the figures over time need them."""

import math

import numpy as np

from ..._description._component import mean_times
from ..._description._design import Decisions
from ..._description._subsystem import Subsystem, component_types, type_names
from .._markov import chain_of
from .._states import LongRun, long_run_of
from ._birth_death import lumped_long_run
from ._chains import log
from ._figures import chains_of
from ._layout import Layout
from ._maintenance import phases_of
from ._model import KOutOfN

# Mixed types multiply a chain's states. Past this many, the long run is found in lumps.
_MOST_UNLUMPED = 200


def long_run(
    layout: Layout, member: int, subsystem: Subsystem, suspends: bool, decisions: Decisions
) -> LongRun:
    """The steady state of the option's chain, over all the phases of its calendar."""
    counts = np.zeros((1, layout.most_types), dtype=np.int64)
    own = [decisions["types"].get(name, 0) for name in type_names(subsystem)]
    counts[0, : max(len(own), 1)] = own or decisions["components"]
    is_large_mix = np.count_nonzero(own) > 1 and math.prod(n + 1 for n in own) > _MOST_UNLUMPED
    if is_large_mix and not layout.has_behaviours[member]:
        crew = np.array([decisions.get("repairmen", decisions["components"])])
        option = layout.of_one_type(layout.first_count[[member]], crew, crew)._replace(
            counts=counts
        )
        failure_rates = np.zeros(layout.most_types)
        for kind, times in enumerate(map(mean_times, component_types(subsystem))):
            failure_rates[kind] = 1 / times[0] if times else 0
        return lumped_long_run(chains_of(layout, option), failure_rates)
    if not layout.outage_share[member]:
        return long_run_of(chain_of(KOutOfN(subsystem, suspends), decisions))

    runs, phases = [], phases_of(counts, layout.outage_share[[member]])
    for away, log_share in zip(counts - phases.counts, log(phases.share), strict=True):
        model = KOutOfN(subsystem, suspends, short=int(away.argmax()) if away.any() else None)
        run = long_run_of(chain_of(model, decisions))
        weights = run.log_weight - np.logaddexp.reduce(run.log_weight) + log_share
        runs.append((weights, run.up, run.failed, run.in_repair, run.failure_rate))
    return LongRun(*map(np.concatenate, zip(*runs, strict=True)))
