"""The built-in model's one claim: the count from which more components cannot help.

With a crew of its own, a subsystem's odds of being down fall with each further component, ever more
slowly, towards a floor that is 0 unless the crew is overloaded. So once a step has shown no change,
or U is negligible, no later step matters. That is false of a subsystem that shares its crew, whose
spares change the others' wait, and of one with behaviours (see `_floors.py`). For those it only
guides a search, and no proof rests on it.
"""

from collections.abc import Callable

import numpy as np

from ..._causes import MAINTENANCE
from ..._core import NEGLIGIBLE, Bools, Floats, Ints
from .._variables import Scope
from ._figures import option_figures
from ._layout import Layout
from ._usage import Usage

# A relative change below this is rounding, not a fall in unavailability.
_NO_CHANGE = 4e-15
# The spares at which to ask first. The number doubles, since a long chain is dear to solve.
_FIRST_SPARES = 32

# Given some rows of a question, and a whole number for each, says whether something holds.
_Test = Callable[[Ints, Ints], Bools]


class Growth:
    """Whether one more component of a type helps, with any crew that is worth considering."""

    def __init__(self, layout: Layout, usage: Usage, scope: Scope) -> None:
        self._layout = layout.without([MAINTENANCE])
        self._largest_crews = usage.affordable_crews(scope)
        if layout.dedicated:
            # Repairmen who use nothing are always all hired.
            is_paid = usage.of_repairman.any(axis=1)
            self._smallest_crews = np.where(is_paid, layout.min_crew, self._largest_crews)
        elif layout.pooled:
            self._smallest_crews = np.ones_like(self._largest_crews)
        else:
            self._smallest_crews = self._largest_crews

    def useful_counts(self, most: Ints) -> Ints:
        """For each type, the count at which it stops helping, or else `most`."""
        fewest = self._layout.fewest[self._layout.count_member]
        # One more is known to help below `low`, and not to help at `high`.
        low, high, spares = fewest.copy(), most.copy(), _FIRST_SPARES
        while len(types := np.flatnonzero(fewest + spares < high)):
            probe = fewest[types] + spares
            helps = self.one_more_helps(types, probe)
            low[types[helps]] = probe[helps] + 1
            high[types[~helps]] = probe[~helps]
            spares *= 2
        return _first_failing(self.one_more_helps, low, high)

    def one_more_helps(self, types: Ints, counts: Ints) -> Bools:
        """`types` are columns among the counts, and each is asked about on its own."""
        member = self._layout.count_member[types]
        largest = np.minimum(
            self._largest_crews[member], np.maximum(counts + 1, self._smallest_crews[member])
        )
        smallest = np.minimum(self._smallest_crews[member], largest)

        def is_not_negligible(rows: Ints, crews: Ints) -> Bools:
            return self._figures(types[rows], counts[rows], crews)[1] >= NEGLIGIBLE

        # Larger crews take longer to level off, so ask about the largest that is not yet done.
        crews = _first_failing(is_not_negligible, smallest, largest + 1) - 1
        unfinished, crews = crews >= smallest, np.maximum(crews, 1)
        up, down = self._figures(types, counts, crews)
        next_up, next_down = self._figures(types, counts + 1, crews)
        odds_fall = next_down * up < down * next_up * (1 - _NO_CHANGE)
        # A second component brings a common cause, which the third may make up for.
        is_lone = (counts == 1) & (self._layout.common_cause[member] > 0)
        helps: Bools = (unfinished & (odds_fall | (up == 0))) | is_lone
        return helps

    def _figures(self, types: Ints, counts: Ints, crews: Ints) -> tuple[Floats, Floats]:
        return option_figures(self._layout, self._layout.of_one_type(types, counts, crews))


def _first_failing(holds: _Test, low: Ints, high: Ints) -> Ints:
    """By bisection, each row's first value from `low` at which `holds` fails, or else `high`."""
    low, high = low.copy(), high.copy()
    probe = high - 1  # Most often it holds throughout, which one look at the top shows.
    while len(rows := np.flatnonzero(low < high)):
        good = holds(rows, probe[rows])
        low[rows[good]] = probe[rows[good]] + 1
        high[rows[~good]] = probe[rows[~good]]
        probe = (low + high) // 2
    return low
