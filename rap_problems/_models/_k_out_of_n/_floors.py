"""The best that any larger option of a subsystem with behaviours can do.

More components need not help such a subsystem: an active spare eats into the stock, and a second
component brings a common cause. So proofs rest on a floor under all larger options. With parts at
hand and no maintenance, a chain's U falls with each component and each repairman, and waiting for a
part or a planned stop can only raise it. So no option beats the largest chain that is affordable.
"""

import numpy as np

from ..._causes import COMMON_CAUSE, MAINTENANCE
from ..._core import NEGLIGIBLE, Floats, Ints
from .._variables import Scope
from ._common_cause import floor_of_mix
from ._figures import option_figures
from ._layout import Layout
from ._usage import Usage

_FIRST_SPARES = 100


def _with_sure_hits(layout: Layout) -> Layout:
    """The layout with only the common causes that a floor may count on in every world."""
    return layout.without([COMMON_CAUSE]) if layout.averaging else layout


def common_cause_floors(layout: Layout) -> Floats:
    """For each member, a lower bound on the chance that none of an option's components serves."""
    layout = _with_sure_hits(layout)
    is_type = np.arange(layout.most_types) < layout.n_types[:, None]
    of_types = np.where(
        is_type, floor_of_mix(layout.hits[..., None], layout.load_ratios[..., None]), 1
    )
    floor: Floats = of_types.prod(axis=1) if layout.mixing else of_types.min(axis=1)
    return floor


def floors(layout: Layout, usage: Usage, scope: Scope, members: Ints) -> Floats:
    """For each of `members`, a lower bound on the U of its options with two or more components."""
    layout = _with_sure_hits(layout)
    types = np.flatnonzero(np.isin(layout.count_member, members))
    member, kind = layout.count_member[types], layout.count_type[types]
    most = np.maximum(usage.affordable_totals(scope)[member], 2)
    crews, bare = usage.affordable_crews(scope)[member], layout.without([COMMON_CAUSE, MAINTENANCE])
    # Most chains are negligible long before they are as long as the limits afford.
    first = np.minimum(layout.fewest[member] + _FIRST_SPARES, most)
    down = option_figures(bare, bare.of_one_type(types, first, crews))[1]
    rest = np.flatnonzero((down >= NEGLIGIBLE) & (first < most))
    down[down < NEGLIGIBLE] = 0
    down[rest] = option_figures(bare, bare.of_one_type(types[rest], most[rest], crews[rest]))[1]

    hit = layout.hits[member, kind]
    starts = np.searchsorted(member, members)
    of_one_type: Floats = np.minimum.reduceat(down + (1 - down) * hit, starts)
    if not layout.mixing:
        return of_one_type
    is_type = np.arange(layout.most_types) < layout.n_types[members, None]
    hits = np.where(is_type, layout.hits[members], 1)
    all_out = floor_of_mix(hits, np.where(is_type, layout.load_ratios[members], 1e300))
    of_any_mix = np.maximum(np.minimum.reduceat(down, starts), all_out)
    return np.where(layout.n_types[members] > 1, of_any_mix, of_one_type)
