"""The built-in model's options as a table, and the stand-ins for those too large to list."""

from collections.abc import Callable

import numpy as np

from ..._core import Bools, Floats, Ints, TooLargeError
from .._options import refuse_too_many
from .._resources import affordable
from .._variables import Scope
from ._chains import AMPLE_STOCK
from ._figures import option_figures
from ._floors import floors
from ._growth import Growth
from ._layout import Layout, OptionRows
from ._stock_range import useful_stocks
from ._usage import Usage

# In states of chains: the most to solve for one table, and between two looks at the clock.
_MOST_STATES, _STATES_AT_ONCE = 2_000_000_000, 2_000_000
# However short its chain, an option with a stock takes about as long as this many states.
_STATES_A_STOCK = 200


def list_options(
    layout: Layout,
    usage: Usage,
    scope: Scope,
    most: Ints,
    most_mixed: Ints,
    full_crew: Bools,
    most_rows: int,
) -> tuple[OptionRows, Floats]:
    """The options that leave the others their least use, and what each uses.

    They have up to `most` components of one type, or `most_mixed` of several. For the members
    marked in `full_crew`, only the largest crew is listed.
    """
    room = scope.slack + usage.least
    member = np.arange(layout.size)
    counts = np.zeros((layout.size, 0), dtype=np.int64)
    installed = layout.installed_totals
    used = (
        usage.of_installed
        + layout.min_crew[:, None] * usage.of_repairman
        + layout.min_stock[:, None] * usage.of_part
    )
    for kind in range(layout.most_types):
        # Until the end, `counts` holds only what is added to the installed components.
        units, totals = usage.of_type[member, kind], counts.sum(axis=1) + installed[member]
        is_mix = totals > layout.installed[member, kind]
        places = np.where(is_mix, most_mixed[member] * layout.mixing, most[member]) - totals
        places = np.maximum(places, 0) * layout.may_add[member, kind]
        is_last = kind + 1 >= layout.n_types[member]
        low = np.where(is_last, np.maximum(layout.fewest[member] - totals, 0), 0)
        high = np.minimum(affordable(room[member] - used, units), places)
        rows, count = _spread(low, high, most_rows)
        member, counts = member[rows], np.column_stack([counts[rows], count])
        used = used[rows] + count[:, None] * units[rows]
    counts = counts + layout.installed[member]
    options = OptionRows(member, counts, counts.sum(axis=1), np.full(len(member), AMPLE_STOCK))
    if layout.dedicated:
        units, smallest = usage.of_repairman[member], layout.min_crew[member]
        most_useful = layout.crew_ceiling(options.crew, member) - smallest
        most_extra = np.minimum(affordable(room[member] - used, units), most_useful)
        least_extra = np.where(full_crew[member], np.maximum(most_extra, 0), 0)
        rows, extra = _spread(least_extra, most_extra, most_rows)
        options = options.take(rows)._replace(crew=smallest[rows] + extra)
        used = used[rows] + extra[:, None] * units[rows]
    if len(layout.stock_member):
        member = options.member
        units, smallest = usage.of_part[member], layout.min_stock[member]
        useful = useful_stocks(layout, member, options.counts.sum(axis=1)) + scope.margin
        largest = np.minimum(layout.max_stock[member], useful)
        keeps_stock = np.isin(member, layout.stock_member)
        most_extra = np.minimum(affordable(room[member] - used, units), largest - smallest)
        rows, extra = _spread(0 * most_extra, np.where(keeps_stock, most_extra, 0), most_rows)
        stocks = np.where(keeps_stock[rows], smallest[rows] + extra, AMPLE_STOCK)
        options = options.take(rows)._replace(stock=stocks)
        used = used[rows] + extra[:, None] * units[rows]
    return options, used


def _spread(low: Ints, high: Ints, most_rows: int) -> tuple[Ints, Ints]:
    """Each row repeated for each of its values from `low` to `high`, and those values."""
    sizes = np.maximum(high - low + 1, 0)
    refuse_too_many(int(sizes.sum()), most_rows)
    rows = np.repeat(np.arange(len(sizes)), sizes)
    return rows, np.arange(len(rows)) - (np.cumsum(sizes) - sizes - low)[rows]


def checked_work(layout: Layout, options: OptionRows) -> Ints:
    """The states to solve up to each option, unless they are too many."""
    lengths = layout.most_failed(options)
    states = lengths * lengths // 3 + lengths if layout.mixing else lengths
    # With stock, each of about as many levels as there are repairmen takes a small matrix.
    levels = np.minimum(options.crew, lengths) + 2
    work: Ints = np.cumsum(
        np.where(options.stock == AMPLE_STOCK, states, levels * lengths**3 // 8 + 1)
    )
    if len(work) and work[-1] > _MOST_STATES:
        raise TooLargeError(
            f"the subsystems' {len(work):,} options are too large to tabulate; "
            "set min_components, max_components or max_repairmen, or use a metaheuristic."
        )
    return work


def tabulate(
    layout: Layout, options: OptionRows, check_time: Callable[[], None]
) -> tuple[Floats, Floats]:
    """A and U of each option."""
    work = checked_work(layout, options)
    figures = np.empty((2, len(work)))
    spent = work + _STATES_A_STOCK * np.cumsum(options.stock != AMPLE_STOCK)
    cuts = np.flatnonzero(np.diff(spent // _STATES_AT_ONCE)) + 1
    for rows in map(slice, [0, *cuts], [*cuts, len(work)]):
        if rows.start:
            check_time()
        figures[:, rows] = option_figures(layout, options.take(rows))
    return figures[0], figures[1]


def stand_ins(
    layout: Layout, usage: Usage, scope: Scope, listed: Ints
) -> tuple[OptionRows, Floats, Floats]:
    """An option for each member that may do better with over `listed` components.

    Also gives the least that those larger options use, and a floor under their U.
    """
    extra = (listed + 1 - layout.fewest)[:, None] * usage.of_lightest
    is_allowed = (listed < layout.most) & (extra <= scope.slack).all(axis=1)
    may_add = layout.may_add[layout.count_member, layout.count_type]
    types = np.flatnonzero((is_allowed & layout.grows_steadily)[layout.count_member] & may_add)
    if len(types):
        counts = listed[layout.count_member[types]]
        types = types[Growth(layout, usage, scope).one_more_helps(types, counts)]
    down = np.zeros(layout.size)
    if len(with_floor := np.flatnonzero(is_allowed & ~layout.grows_steadily)):
        down[with_floor] = floors(layout, usage, scope, with_floor)
    member = np.union1d(layout.count_member[types], with_floor)
    no_counts = np.zeros((len(member), layout.most_types), dtype=np.int64)
    options = OptionRows(member, no_counts, layout.min_crew[member], layout.min_stock[member])
    return options, (usage.least + extra)[member], down[member]
