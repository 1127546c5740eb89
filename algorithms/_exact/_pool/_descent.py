"""Improve a pooled line's design by knapsacks of what each single change would do to its loss.

The least terms leave out what an option's load does to the others. With a busy pool that is most of
its effect, so the choices that they suggest have too many spares.
"""

from dataclasses import replace

import numpy as np

from rap_problems._core import Ints
from rap_problems._structures import Series

from .._series._solver import SeriesSearch
from . import _tuned as tuned
from ._rating import Rater
from ._table import PoolTable, TermTable


def descend(table: PoolTable, choice: Ints, pool: int, rater: Rater) -> None:
    """Offer ever better designs with this pool, from a choice that need not fit with it."""
    rows = np.flatnonzero(~table.stand_in)
    subsystem, starts = table.options.subsystem[rows], rows.searchsorted(table.starts)
    goal, value = replace(rater.goal, target=None, effort=tuned.DESCENT_EFFORT), np.inf
    while not rater.reaches_target:
        loss = float(rater.scorer.figures(table.design_with(choice, pool)[None]).loss[0])
        losses = table.losses_after_one_change(rows, choice, pool)
        for charge in tuned.CHARGES:
            terms = losses + charge * loss / len(choice) * (rows != choice[subsystem])
            terms -= np.minimum.reduceat(terms, starts)[subsystem]
            # So that the terms of the choice add up to its loss, as a total cost needs.
            terms += max(loss - terms[rows.searchsorted(choice)].sum(), 0) / len(choice)
            chosen, _ = SeriesSearch(Series(), TermTable(table, rows, terms, pool)).minimise(goal)
            if chosen is None:
                return
            if (reached := rater.offer(table.design_with(rows[chosen], pool))) < value:
                choice, value = rows[chosen], reached
                break
            if (rows[chosen] == choice).all():
                return
        else:
            return
