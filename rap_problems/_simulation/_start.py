"""Where a run starts: with the queues and open orders that are likeliest in the long run."""

from typing import NamedTuple

import numpy as np

from .._core import Floats
from ._plan import SubsystemPlan


class Start(NamedTuple):
    """How many of a subsystem's spares start out failed, and how many parts on order."""

    failed: int
    orders: int


def likeliest_start(subsystem: SubsystemPlan) -> Start:
    """The start of one subsystem. It is up, since a start that is down would be no nearer."""
    backlog = _backlog(subsystem)
    if subsystem.stock is None:
        return Start(backlog, 0)
    (kind,), stock = subsystem.types, subsystem.stock
    # Orders pile up until they arrive as fast as they are placed, which the crew's pace limits.
    orders = np.arange(stock.parts + subsystem.spares)
    placed = _ageing(subsystem)[np.maximum(orders - stock.parts, 0)] / kind.life.mean
    placed = np.minimum(placed, subsystem.crew / kind.repair.mean)
    likeliest = int((placed * stock.lead_time.mean > orders + 1).sum())
    return Start(max(backlog, likeliest - stock.parts), likeliest)


def _backlog(subsystem: SubsystemPlan) -> int:
    """The number failed up to which failures come faster than the crew can mend them.

    It is 0 if they would form no queue.
    """
    load = sum(kind.count * kind.repair.mean / kind.life.mean for kind in subsystem.types)
    # The repairmen that it takes to keep up, with 0, 1, 2 ... failed.
    needed = load * _ageing(subsystem) / subsystem.total
    likeliest = int((needed > subsystem.crew).sum())
    return min(likeliest, subsystem.spares) if likeliest > subsystem.crew else 0


def _ageing(subsystem: SubsystemPlan) -> Floats:
    """With 0, 1, 2 ... failed, how many working components would fail as often as all these do."""
    spares, chance = np.arange(subsystem.spares, -1, -1), subsystem.start_failure
    # A running component's failure brings γ + γ² + ... more, with a term for each spare.
    failures_at_once = (1 - chance ** (spares + 1)) / (1 - chance)
    ageing: Floats = subsystem.k * failures_at_once + spares * subsystem.ageing
    return ageing
