"""How many parts, and how many further spares, a lead time can call for."""

import numpy as np

from ..._core import Floats, Ints
from ._layout import Layout

# -ln of a chance of running out that is negligible, with a wide margin.
_NEVER_SHORT = 83
# The most spares that a search adds in place of parts. Their chains are dear to solve.
_MOST_EXTRA_SPARES = 30


def useful_stocks(layout: Layout, member: Ints, components: Ints) -> Ints:
    """The stock that practically never runs out with so many components, so more cannot help.

    By Chernoff's bound, more than s orders are open with a chance below exp(m·(E[x^D] - 1)) / x^s
    for any x above 1. D components fail together, and m such events fall within a lead time.
    """
    start_failure = layout.start_failure[member]
    x = (1 / np.maximum(start_failure, 1e-6)) ** np.geomspace(1e-3, 0.95, 24)[:, None]
    together = (1 - start_failure) * x / (1 - start_failure * x)
    events = _failures_in_a_lead_time(layout, member, components)
    enough = ((events * (together - 1) + _NEVER_SHORT) / np.log(x)).min(axis=0)
    stock: Ints = np.ceil(np.minimum(enough, 1e9)).astype(np.int64)
    return np.maximum(stock, layout.min_stock[member])


def spares_for_lead_time(layout: Layout) -> Ints:
    """For each member, about the most components that wait for parts if it keeps no stock."""
    mean = _failures_in_a_lead_time(layout, np.arange(layout.size), layout.fewest)
    spares = np.minimum(np.ceil(mean + 6 * np.sqrt(mean)) + 3, _MOST_EXTRA_SPARES)
    return np.where(mean > 0, spares, 0).astype(np.int64)


def _failures_in_a_lead_time(layout: Layout, member: Ints, components: Ints) -> Floats:
    """At most so many, since none fail faster than the worst type with all of them good."""
    k = np.minimum(layout.running[member].max(axis=1), components)
    ageing = k + layout.ageing[member] * (components - k)
    is_type = np.arange(layout.most_types) < layout.n_types[member, None]
    worst = (layout.load_ratios[member] * layout.lead_ratios[member] * is_type).max(axis=1)
    if averaging := layout.averaging:
        worst = worst * np.exp(averaging.reach * averaging.uncertainty.spreads[0].max())
    failures: Floats = ageing * worst
    return failures
