"""Improve a pooled line's design by knapsacks of what each single change would do to its loss.

The least terms leave out what an option's load does to the others. With a busy pool that is most of
its effect, so the choices that they suggest have too many spares.
"""

import numpy as np

from rap_problems._core import Ints
from rap_problems._structures import Series

from ..._core import Deadline
from .._search._solver import Query
from .._series._solver import SeriesSolver
from ._rating import Best
from ._table import PoolTable, TermTable

# Changes do not quite add up. So after a step that fails, each change is charged the next of these
# shares of a subsystem's mean loss, which leaves only those that are well worth it.
_CHARGES = (0, 0.03, 0.1, 0.3, 1)
# A step need not prove anything, so its beam is the narrowest.
_EFFORT = 0


def descend(table: PoolTable, choice: Ints, pool: int, best: Best, deadline: Deadline) -> None:
    """Offer `best` ever better designs with this pool, from a choice that need not fit with it."""
    rows, price = np.flatnonzero(~table.stand_in), best.goal.downtime_price
    subsystem, starts = table.options.subsystem[rows], rows.searchsorted(table.starts)
    query, value = Query(best.goal.limits, deadline, effort=_EFFORT), np.inf
    while not best.reaches_target:
        loss = float(best.scorer.figures(table.design(choice, pool)[None]).loss[0])
        losses = table.losses_after_one_change(rows, choice, pool)
        for charge in _CHARGES:
            terms = losses + charge * loss / len(choice) * (rows != choice[subsystem])
            terms -= np.minimum.reduceat(terms, starts)[subsystem]
            # So that the terms of the choice add up to its loss, as a total cost needs.
            terms += max(loss - terms[rows.searchsorted(choice)].sum(), 0) / len(choice)
            solver = SeriesSolver(Series(), price or 0, TermTable(table, rows, terms, pool))
            chosen, _ = solver.least_total_cost(query) if price else solver.least_loss(query)
            if chosen is None:
                return
            if (reached := best.offer(table.design(rows[chosen], pool))) < value:
                choice, value = rows[chosen], reached
                break
            if (rows[chosen] == choice).all():
                return
        else:
            return
