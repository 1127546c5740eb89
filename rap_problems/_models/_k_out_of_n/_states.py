"""The long run of an option whose one chain does not give it, or is too large to."""

import math

import numpy as np

from ..._description import component_types, mean_times, type_names
from ..._description._design import Decisions
from ..._description._subsystem import Subsystem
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


def special_long_run(
    layout: Layout, member: int, subsystem: Subsystem, suspends: bool, decisions: Decisions
) -> LongRun | None:
    """The long run over all the phases of a calendar, or that of a large mix of types in lumps."""
    own = [decisions["types"].get(name, 0) for name in type_names(subsystem)]
    is_mix = sum(map(bool, own)) > 1
    is_large_mix = is_mix and math.prod(count + 1 for count in own) > _MOST_UNLUMPED
    if not (is_large_mix or subsystem.maintenance_time):
        return None
    counts = np.zeros((1, layout.most_types), dtype=np.int64)
    counts[0, : max(len(own), 1)] = own or decisions["components"]
    if is_large_mix and not layout.has_behaviours[member]:
        crew = np.array([decisions.get("repairmen", decisions["components"])])
        option = layout.of_one_type(layout.first_count[[member]], crew, crew)._replace(
            counts=counts
        )
        failure_rates = np.zeros(layout.most_types)
        for kind, times in enumerate(map(mean_times, component_types(subsystem))):
            failure_rates[kind] = 1 / times[0] if times else 0
        return lumped_long_run(chains_of(layout, option), failure_rates)

    runs, phases = [], phases_of(counts, layout.outage_share[[member]])
    for away, log_share in zip(counts - phases.counts, log(phases.share), strict=True):
        model = KOutOfN(subsystem, suspends, short=int(away.argmax()) if away.any() else None)
        run = long_run_of(chain_of(model, decisions))
        weights = run.log_weight - np.logaddexp.reduce(run.log_weight) + log_share
        runs.append((weights, run.up, run.failed, run.in_repair, run.failure_rate))
    return LongRun(*map(np.concatenate, zip(*runs, strict=True)))
