"""The mean of options' figures over the worlds that uncertain mean times allow."""

from collections.abc import Callable, Iterator

import numpy as np

from ..._capacity import Carried
from ..._core import Floats, Ints
from ..._uncertainty import Averaging, Worlds
from ._layout import Layout, OptionRows

# Between two looks at the clock.
_CHAINS_AT_ONCE = 20_000


def mean_figures(
    layout: Layout,
    averaging: Averaging,
    options: OptionRows,
    figures_of: Callable[[Layout, OptionRows, Worlds], tuple[Floats, Floats]],
) -> tuple[Floats, Floats]:
    """The mean A and U of each option, from those in each world."""
    means = np.zeros((2, len(options.member)))
    for rows, worlds, weights in _by_rule(layout, averaging, options):
        # All the options of a world stand together, since a solver may share work among them.
        at_once = _CHAINS_AT_ONCE // len(rows) + 1
        for some in np.split(np.arange(len(weights)), range(at_once, len(weights), at_once)):
            averaging.check_time()
            each = options.take(np.tile(rows, len(some))), worlds.take(some.repeat(len(rows)))
            figures = np.array(figures_of(layout, *each)).reshape(2, len(some), len(rows))
            means[:, rows] += weights[some] @ figures
    return means[0], means[1]


def mean_carried(
    layout: Layout,
    averaging: Averaging,
    options: OptionRows,
    carried_by: Callable[[OptionRows, Worlds], Carried],
) -> Carried:
    """The mean chance of each amount that options of one member carry, without a pool."""
    parts, order = [], []
    for rows, worlds, weights in _by_rule(layout, averaging, options):
        chances = np.zeros(1)
        for world, weight in enumerate(weights):
            averaging.check_time()
            carried = carried_by(options.take(rows), worlds.take(np.full(len(rows), world)))
            # An option can carry the same amounts in every world.
            chances = chances + weight * carried.chances
        parts.append(Carried(carried.amounts, carried.log_weight, chances))
        order.append(rows)
    return Carried.stacked(parts).take(np.argsort(np.concatenate(order)))


def _by_rule(
    layout: Layout, averaging: Averaging, options: OptionRows
) -> Iterator[tuple[Ints, Worlds, Floats]]:
    """Rows of options that share a rule; its worlds, by padded type; and their weights."""
    is_used = options.counts > 0
    mixed = is_used & (is_used.sum(axis=1) > 1)[:, None]
    traits, rule_of = np.unique(
        np.column_stack([options.member, mixed]), axis=0, return_inverse=True
    )
    order = np.argsort(rule_of, kind="stable")
    sets = np.split(order, np.flatnonzero(np.diff(rule_of[order])) + 1)
    for (member, *is_mixed), rows in zip(traits.tolist(), sets, strict=False):
        rule = averaging.rule(int(layout.positions[member]), np.flatnonzero(is_mixed).tolist())
        padded = rule.worlds.of_types(layout.padded_types(np.array(member)))
        yield rows, padded, rule.weights
