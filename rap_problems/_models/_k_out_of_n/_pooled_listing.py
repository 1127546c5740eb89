"""The built-in model's options under a pooled crew, and the stand-ins for those too large to list.

Spares must outlast the pool's queue, so no count is too large to help: a stand-in stays for as
long as any larger option is affordable.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._core import Floats, Ints
from .._options import refuse_too_many
from .._states import RepairLoad
from .._variables import Scope
from ._figures import repair_load
from ._layout import Layout, OptionRows
from ._listing import checked_work, list_options
from ._usage import Usage

# The most options times their numbers in repair. The solver holds a few arrays of this size.
_MOST_CELLS = 5_000_000
# The work between two looks at the clock, in options times the square of their length.
_CELLS_AT_ONCE = 150_000
_NO_LOAD = RepairLoad(np.zeros((1, 1)), np.ones((1, 1)), np.zeros((1, 1)))


def pooled_options(
    layout: Layout, usage: Usage, scope: Scope, listed: Ints, most_rows: int
) -> tuple[OptionRows, Floats]:
    """The options with up to `listed` components, and what each uses."""
    # A queue can hold every component, and each of those has taken a part from the stock.
    scope = replace(scope, margin=int(listed.max()))
    any_crew = np.zeros(layout.size, dtype=bool)
    rows, used = list_options(layout, usage, scope, listed, listed, any_crew, most_rows)
    checked_work(layout, rows)
    refuse_too_many(len(used), len(used) * _MOST_CELLS // int(listed[rows.member].sum() or 1))
    return rows, used


def loads_of(
    layout: Layout, options: OptionRows, check_time: Callable[[], None]
) -> list[RepairLoad]:
    """The loads of each member's options. Every member must have some."""
    lengths = layout.most_failed(options) + 1
    cuts = np.flatnonzero(np.diff(np.cumsum(lengths**2) // _CELLS_AT_ONCE)) + 1
    parts: list[list[RepairLoad]] = [[] for _ in range(layout.size)]
    for rows in np.split(np.arange(len(lengths)), cuts):
        check_time()
        together, members = repair_load(layout, options.take(rows)), options.member[rows]
        for member in np.unique(members):
            own = members == member
            length = lengths[rows[own]].max()
            parts[member].append(RepairLoad._make(field[:length, own] for field in together))
    return [RepairLoad.joined(own) for own in parts]


def larger_options(
    layout: Layout, usage: Usage, scope: Scope, member: int, listed: int
) -> tuple[Floats, RepairLoad, float] | None:
    """The least use, load and U of a member's options with over `listed` components, if any."""
    extra = (listed + 1 - layout.fewest[member]) * usage.of_lightest[member]
    if listed >= layout.most[member] or (extra > scope.slack).any():
        return None
    types = np.flatnonzero(layout.count_member == member)
    floor = float(layout.hits[member, 0]) if len(types) == 1 else 0.0
    load = _NO_LOAD
    if _has_rising_load(layout, member):
        lightest = types[[layout.load_ratios[member, : len(types)].argmin()]]
        count = np.array([listed + 1])
        load = repair_load(layout, layout.of_one_type(lightest, count, count))
    return usage.least[member] + extra, load, floor


def _has_rising_load(layout: Layout, member: int) -> bool:
    """Whether each further component, and each worse one, is sure to add to the member's load."""
    is_irregular = (
        layout.start_failure[member]
        or layout.outage_share[member]
        or member in layout.stock_member
        or (layout.common_cause[member] and layout.n_types[member] > 1)
    )
    return not is_irregular
