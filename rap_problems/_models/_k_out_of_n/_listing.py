"""The built-in model's options as a table, and the stand-ins for those too large to list."""

from collections.abc import Callable

import numpy as np

from ..._behaviours import QueueingBehaviour
from ..._chains import NOT_CHOSEN
from ..._core import Bools, Floats, Ints, TooLargeError
from .._abilities import Listing
from .._options import MAX_OPTIONS, Options, Shortlist, joined_shortlists, refuse_too_many
from .._resources import ROUNDING, affordable
from .._variables import Box, Scope
from ._box import KOutOfNBox
from ._claims import Growth, floors, useful_values
from ._figures import option_figures
from ._layout import Layout, OptionRows
from ._usage import Usage

# In states of chains: the most to solve for one table, and between two looks at the clock.
_MOST_STATES, _STATES_AT_ONCE = 2_000_000_000, 2_000_000
# However short its chain, an option with a further decision takes as long as about so many states.
_STATES_A_DECISION = 200
# Where types mix, options of one type are few. So past this depth they are listed further ahead,
# by this multiple of the depth.
_SHALLOW, _FURTHER = 8, 3
# A mean over many worlds is dear, so such options are listed this many times less deep.
_SHALLOWER_FOR_MEANS = 8
# Where a member has this many decisions of behaviours, it is listed that many times less deep.
_MANY_DECISIONS = 3


class KOutOfNListing(Listing):
    def __init__(self, layout: Layout, usage: Usage) -> None:
        self._layout, self._usage = layout, usage
        decisions = np.zeros(layout.size, dtype=np.int64)
        for further in layout.further:
            decisions[further.members] += 1
        self._shallower = np.where(decisions >= _MANY_DECISIONS, decisions, 1)
        if layout.averaging:
            self._shallower *= _SHALLOWER_FOR_MEANS
        # Of the last shortlist: each member's depth, and each option's member, A and U.
        self._last: tuple[Ints, Ints, Floats] | None = None

    def every_option(self, scope: Scope, box: Box) -> Options:
        assert isinstance(box, KOutOfNBox)
        layout, any_crew = self._layout, np.zeros(self._layout.size, dtype=bool)
        rows, used = list_options(
            layout, self._usage, scope, box.most, box.most, any_crew, MAX_OPTIONS
        )
        highest = layout.options(box.high[None]).take(rows.member)
        within = np.hstack([rows.counts <= highest.counts, rows.chosen <= highest.chosen])
        return as_options(layout, rows, used).take(np.flatnonzero(within.all(axis=1)))

    def shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> Shortlist:
        layout, usage = self._layout, self._usage
        depths = -(-depths // self._shallower)
        listed = np.minimum(layout.fewest + depths, layout.most)
        looks_ahead = layout.mixing & (layout.n_types > 1) & (depths > _SHALLOW)
        unmixed = np.minimum(listed + _FURTHER * depths * looks_ahead, layout.most)
        rows, used = list_options(layout, usage, scope, unmixed, listed, usage.hires_all, most_rows)
        stand_ins = _stand_ins(layout, usage, scope, listed)
        members = layout.positions.searchsorted(stand_ins.options.subsystem)
        rows, used = without_covered(layout, rows, used, members, stand_ins.options.usage)
        up, down = self._figures(rows, depths, check_time)
        real = Shortlist(as_options(layout, rows, used), up, down, np.zeros(len(up), dtype=bool))
        return joined_shortlists([real, stand_ins])

    def _figures(self, rows: OptionRows, depths: Ints, check_time: Callable[[], None]) -> Floats:
        """A and U of each option. A member that is listed as it was last time keeps its own."""
        figures, is_new = np.empty((2, len(rows.member))), np.ones(len(rows.member), dtype=bool)
        if self._last:
            last_depths, last_member, last_figures = self._last
            is_same = depths == last_depths
            is_new = ~is_same[rows.member]
            figures[:, ~is_new] = last_figures[:, is_same[last_member]]
        if is_new.any():
            figures[:, is_new] = _tabulate(self._layout, rows.take(is_new), check_time)
        self._last = depths, rows.member, figures
        return figures


def as_options(layout: Layout, rows: OptionRows, used: Floats) -> Options:
    values = np.column_stack([rows.counts, rows.crew, rows.chosen])[:, : layout.slot.max() + 1]
    return Options(layout.positions[rows.member], values, used)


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
    # Where a resource has no smallest unit, rounding must not lose an option that just fits.
    room = (scope.slack + usage.least) * (1 + 10 * ROUNDING)
    member = np.arange(layout.size)
    counts = np.zeros((layout.size, 0), dtype=np.int64)
    installed, used = layout.installed_totals, usage.of_base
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
    options = OptionRows(member, counts, counts.sum(axis=1), layout.nothing_chosen(len(member)))
    if layout.dedicated:
        units, smallest = usage.of_repairman[member], layout.min_crew[member]
        most_useful = layout.crew_ceiling(options.crew, member) - smallest
        most_extra = np.minimum(affordable(room[member] - used, units), most_useful)
        least_extra = np.where(full_crew[member], np.maximum(most_extra, 0), 0)
        rows, extra = _spread(least_extra, most_extra, most_rows)
        options = options.take(rows)._replace(crew=smallest[rows] + extra)
        used = used[rows] + extra[:, None] * units[rows]
    for further, of_one in zip(layout.further, usage.of_further, strict=True):
        member = options.member
        units, smallest = of_one[member], further.low[member]
        components = options.counts.sum(axis=1)
        useful = useful_values(layout, further, member, components) + scope.margin
        # A pool's queue can hold every component, so a behaviour's own must go that much further.
        useful += components * layout.pooled
        largest = np.minimum(further.high[member], useful)
        decides = np.isin(member, further.members)
        most_extra = np.minimum(affordable(room[member] - used, units), largest - smallest)
        rows, extra = _spread(0 * most_extra, np.where(decides, most_extra, 0), most_rows)
        options = options.take(rows)
        values = np.where(decides[rows], smallest[rows] + extra, NOT_CHOSEN)
        options.chosen[:, further.behaviour.place] = values
        used = used[rows] + extra[:, None] * units[rows]
    if usage.upkeep.applies:
        used = used + usage.upkeep.beyond(options)
        fits = np.flatnonzero((used <= room[options.member]).all(axis=1))
        options, used = options.take(fits), used[fits]
    return options, used


def without_covered(
    layout: Layout, options: OptionRows, used: Floats, members: Ints, of_stand_ins: Floats
) -> tuple[OptionRows, Floats]:
    """The options without those that have a queue to solve, and use more than their stand-ins.

    Such a stand-in claims nothing that needs more than two components, so it stands for them too.
    """
    most = np.full((layout.size, used.shape[1]), -np.inf)
    np.maximum.at(most, members, of_stand_ins)
    has_queue = np.zeros(len(used), dtype=bool)
    for behaviour, *_ in layout.further:
        if isinstance(behaviour, QueueingBehaviour):
            has_queue |= options.chosen[:, behaviour.place] != NOT_CHOSEN
    uses_more = (used >= most[options.member]).all(axis=1) & (used > most[options.member]).any(
        axis=1
    )
    covered = (
        has_queue & np.isin(options.member, members) & (options.counts.sum(axis=1) > 1) & uses_more
    )
    return options.take(~covered), used[~covered]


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
    for behaviour, *_ in layout.further:
        if not isinstance(behaviour, QueueingBehaviour):
            continue
        # Where failures are held up, each further one in repair brings them back faster.
        busy = np.where(layout.held_up[options.member], lengths, np.minimum(options.crew, lengths))
        has_queue = options.chosen[:, behaviour.place] != NOT_CHOSEN
        states = np.where(has_queue, behaviour.work(lengths, busy), states)
    work: Ints = np.cumsum(states)
    if len(work) and work[-1] > _MOST_STATES:
        raise TooLargeError(
            f"the subsystems' {len(work):,} options are too large to tabulate; "
            "set min_components, max_components or max_repairmen, or use a metaheuristic."
        )
    return work


def _tabulate(
    layout: Layout, options: OptionRows, check_time: Callable[[], None]
) -> tuple[Floats, Floats]:
    """A and U of each option."""
    work = checked_work(layout, options)
    figures = np.empty((2, len(work)))
    spent = work + _STATES_A_DECISION * np.cumsum((options.chosen != NOT_CHOSEN).any(axis=1))
    cuts = np.flatnonzero(np.diff(spent // _STATES_AT_ONCE)) + 1
    for rows in map(slice, [0, *cuts], [*cuts, len(work)]):
        if rows.start:
            check_time()
        figures[:, rows] = option_figures(layout, options.take(rows))
    return figures[0], figures[1]


def _stand_ins(layout: Layout, usage: Usage, scope: Scope, listed: Ints) -> Shortlist:
    """Stand-ins for the members that may do better with over `listed` components."""
    _, is_allowed = usage.of_larger(listed, scope)
    may_add = layout.may_add[layout.count_member, layout.count_type]
    types = np.flatnonzero((is_allowed & layout.grows_steadily)[layout.count_member] & may_add)
    if len(types):
        counts = listed[layout.count_member[types]]
        types = types[Growth(layout, usage, scope).one_more_helps(types, counts)]
    with_floor = np.flatnonzero(is_allowed & ~layout.grows_steadily)
    member = np.union1d(layout.count_member[types], with_floor)
    no_counts = np.zeros((len(member), layout.most_types), dtype=np.int64)
    rows = OptionRows(
        member, no_counts, layout.min_crew[member], layout.nothing_chosen(len(member))
    )
    # One for all times together would have the U of the dearest at the price of the cheapest.
    rows, _ = layout.with_every_choice(rows)
    down = np.zeros(len(rows.member))
    if len(some := np.flatnonzero(~layout.grows_steadily[rows.member])):
        down[some] = floors(layout, usage, scope, rows.take(some))
    more = listed + 1
    least = usage.linear_with(more)[rows.member] + usage.upkeep.least_beyond(
        rows, more[rows.member]
    )
    return Shortlist.of_stand_ins(as_options(layout, rows, least), down)
