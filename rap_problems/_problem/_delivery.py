"""What one design delivers of a demand, and which subsystems the rest is lost to."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from .._capacity import Carried
from .._core import Floats, Ints
from .._description._demand import AVAILABILITY, PRODUCTION
from .._structures import Node, Throughput, subsystems_under
from ._downtime import downtime_shares
from ._scorer import Scorer

_SUBSYSTEMS_AT_ONCE = 100


@dataclass(frozen=True)
class Delivery:
    """A design's figures by both measures, and the distribution of its capacity.

    `capacities` are those that the system can have, up to the highest demand, with their `chances`.
    `full_capacity` is the one with all components good.
    """

    availability: float
    unavailability: float
    production_availability: float
    production_unavailability: float
    capacities: tuple[float, ...]
    chances: tuple[float, ...]
    full_capacity: float


def delivery_of(scorer: Scorer, design: Ints, absent: Collection[int] = ()) -> Delivery | None:
    """None without a demand. The subsystems that are `absent` carry nothing."""
    structure, space = scorer.structure, scorer.space
    if not isinstance(structure, Throughput):
        return None
    subsystems = {j: carried for j, (carried, _) in enumerate(space.carried(design[None]))}
    full = space.full_amounts(design)
    for position in absent:
        subsystems[position], full[position] = Carried.certain(0), 0
    carried = structure.carried(structure.root, subsystems)
    if space.pool_column is not None:
        carried = carried.served_by(design[[space.pool_column]])
    if stops := scorer.events.stops(AVAILABILITY):
        phases = Carried.stacked([carried, Carried.certain(0)])
        carried = phases.mixed(np.array([1 - stops.stopped, stops.stopped]), np.array([0, 0]))
    figures = [structure.outcome(carried, measure) for measure in (AVAILABILITY, PRODUCTION)]
    (up, down), (delivered, missed) = np.array(figures)[..., 0].tolist()
    chances, capacities = carried.chances[0, 0], structure.curve.capacities
    return Delivery(
        up,
        down,
        delivered,
        missed,
        tuple(capacities(carried.amounts[chances > 0]).tolist()),
        tuple(chances[chances > 0].tolist()),
        float(capacities(structure.amounts(structure.root, full))),
    )


def shortfall_shares(scorer: Scorer, design: Ints, measure: str) -> Floats:
    """Each subsystem's share of the downtime, or of the lost output, and then each event's.

    Each block of the outer line counts with what it would miss on its own. Within a block, that is
    split by how much would go if one subsystem never failed.
    """
    structure, space = scorer.structure, scorer.space
    assert isinstance(structure, Throughput)
    events = range(len(structure.event_downs))
    alone = structure.on_their_own(space, design, range(space.size))
    each = dict(enumerate([*alone, *map(structure.of_event, events)]))
    full = np.append(space.full_amounts(design), np.full(len(events), structure.curve.top))
    weights = np.zeros(len(each))
    for block in structure.blocks:
        within = subsystems_under(block)
        missed = float(structure.outcome(structure.carried(block, each), measure)[1][0])
        gains = np.zeros(len(within))
        if len(within) > 1:
            gains = missed - _missed_with_one_perfect(structure, block, each, full, measure)
        # What is only rounding is no gain. A block that is too small for anything has none.
        gains = np.where(gains > 1e-12 * missed, gains, 0)
        weights[within] = missed * (gains / gains.sum() if gains.any() else 1 / len(within))
    between_stops = 0.0
    if scorer.stops:
        (whole,) = structure.on_their_own(space, design, [structure.root])
        between_stops = float(structure.outcome(whole, measure)[1][0])
    return downtime_shares(scorer, weights, between_stops, measure)


def _missed_with_one_perfect(
    structure: Throughput, block: Node, each: Mapping[int, Carried], full: Ints, measure: str
) -> Floats:
    within, found = np.array(subsystems_under(block)), []
    either = {j: Carried.stacked([each[j], Carried.certain(full[j])]) for j in within.tolist()}
    for perfect in np.split(within, range(_SUBSYSTEMS_AT_ONCE, len(within), _SUBSYSTEMS_AT_ONCE)):
        cases = {j: carried.take(1 * (perfect == j)) for j, carried in either.items()}
        found.append(structure.outcome(structure.carried(block, cases), measure)[1])
    return np.concatenate(found)
