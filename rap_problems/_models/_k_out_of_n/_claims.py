"""What the built-in model claims of options that are too large to list. Proofs rest on this.

Without behaviours, and with a crew of its own, a subsystem's odds of being down fall with each
further component, ever more slowly, towards a floor that is 0 unless the crew is overloaded. So
once a step has shown no change, or U is negligible, no later step matters. `Growth` finds that
count. For any other subsystem it only guides a search.

With behaviours, more components need not help. Proofs then rest on `floors`. With only the
behaviours under which U falls with each component and each repairman, no option beats the largest
chain that is affordable, and the other behaviours can only add to its U.
"""

from collections.abc import Callable

import numpy as np

from ..._behaviours import QueueingBehaviour
from ..._chains import WORST_CHOSEN, Chains
from ..._core import NEGLIGIBLE, Bools, Floats, Ints
from .._variables import Scope
from ._composition import heaviest_chains, shaped_chains, with_each_type
from ._figures import option_figures
from ._layout import FurtherDecision, Layout, OptionRows
from ._usage import Usage

# A relative change below this is rounding, not a fall in unavailability.
_NO_CHANGE = 4e-15
# The spares at which to ask first. The number doubles, since a long chain is dear to solve.
_FIRST_SPARES = 32
# The spares of the chain that a floor tries before the largest one.
_FIRST_FLOOR_SPARES = 100

# Given some rows of a question, and a whole number for each, says whether something holds.
_Test = Callable[[Ints, Ints], Bools]


class Growth:
    """Whether one more component of a type helps, with any crew that is worth considering."""

    def __init__(self, layout: Layout, usage: Usage, scope: Scope) -> None:
        self._layout = layout.without([each.cause for each in layout.acting if each.takes_away])
        self._can_be_out: Bools = _out_together(layout).max(axis=1) > 0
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
        # A second component can be out together with the first, which the third may make up for.
        is_lone = (counts == 1) & self._can_be_out[member]
        helps: Bools = (unfinished & (odds_fall | (up == 0))) | is_lone
        return helps

    def _figures(self, types: Ints, counts: Ints, crews: Ints) -> tuple[Floats, Floats]:
        options = self._layout.of_one_type(types, counts, crews)
        options.chosen[:] = WORST_CHOSEN
        return option_figures(self._layout, options)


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


def floors(layout: Layout, usage: Usage, scope: Scope, options: OptionRows) -> Floats:
    """For each option, a lower bound on the U of any with its times and two or more components."""
    members = options.member
    most = np.maximum(usage.affordable_totals(scope)[members], 2)
    options = options._replace(crew=usage.affordable_crews(scope)[members])
    bare = layout.without([each.cause for each in layout.acting if not each.falls_with_size])
    # Most chains are negligible long before they are as long as the limits afford.
    first = np.minimum(layout.fewest[members] + _FIRST_FLOOR_SPARES, most)
    shorter, origins = layout.with_every_type(options, first)
    down = option_figures(bare, shorter)[1]
    rest = np.flatnonzero((down >= NEGLIGIBLE) & (first < most)[origins])
    down[down < NEGLIGIBLE] = 0
    down[rest] = option_figures(bare, layout.with_every_type(options, most)[0].take(rest))[1]

    out, starts = np.zeros(len(down)), np.searchsorted(origins, np.arange(len(members)))
    if layout.behaviours and not layout.averaging:
        chains = shaped_chains(layout, shorter)
        out = chains.of_its_type(_outages_of(layout, chains))
    of_one_type: Floats = np.minimum.reduceat(down + (1 - down) * out, starts)
    if not layout.mixing:
        return of_one_type
    of_any_mix = np.maximum(np.minimum.reduceat(down, starts), all_out_floors(layout)[members])
    return np.where(layout.n_types[members] > 1, of_any_mix, of_one_type)


def all_out_floors(layout: Layout) -> Floats:
    """For each member, a lower bound on the chance that none of an option's components serves.

    Each type can be wholly out: all its components together, or as a lone one that has failed.
    """
    ratios = with_each_type(layout, 1).load_ratios if layout.behaviours else layout.load_ratios
    lone = ratios / (1 + ratios)
    of_types = np.where(layout.is_type, np.minimum(sure_outages(layout), lone), 1)
    floor: Floats = of_types.prod(axis=1) if layout.mixing else of_types.min(axis=1)
    return floor


def sure_outages(layout: Layout) -> Floats:
    """By member and type, the share of time out together that a floor may count on."""
    # The mean over many worlds may lie below the share in the given one.
    return _out_together(layout) * (not layout.averaging)


def _out_together(layout: Layout) -> Floats:
    if not layout.behaviours:
        return np.zeros_like(layout.load_ratios)
    return _outages_of(layout, with_each_type(layout, 2))


def _outages_of(layout: Layout, chains: Chains) -> Floats:
    shares = chains.out_together
    for behaviour in layout.acting:
        shares = shares + (1 - shares) * behaviour.least_outage(chains)
    return shares


def useful_values(layout: Layout, further: FurtherDecision, member: Ints, components: Ints) -> Ints:
    """For members with so many components, the value of a decision past which none can help."""
    if not isinstance(further.behaviour, QueueingBehaviour):
        return further.high[member]
    useful = further.behaviour.most_useful(heaviest_chains(layout).take(member), components)
    return np.maximum(useful, further.low[member])


def extra_spares(layout: Layout) -> Ints | int:
    """The spares that a search allows each member for its behaviours, beyond `Growth`'s."""
    if not layout.behaviours:
        return 0
    heaviest = heaviest_chains(layout)
    return sum(behaviour.extra_spares(heaviest, layout.fewest) for behaviour in layout.behaviours)
