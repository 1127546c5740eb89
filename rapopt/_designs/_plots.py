"""Plots of one design: where its downtime comes from, what it uses, and what it carries."""

from itertools import cycle

import numpy as np

from rap_problems import InputError, System
from rap_problems._behaviours import CAUSES
from rap_problems._capacity import curve_of

from .._rating import Rating, SubsystemRating
from .._rendering._canvas import COLOURS, Axes, axes_or_new, expect, label
from ._result import OneDesignResult

MOST_BARS = 15


def plot_downtime(result: OneDesignResult, ax: "Axes | None" = None) -> "Axes":
    """The subsystems with the largest shares of the downtime, from solve, evaluate or simulate."""
    return draw_downtime(rating_of(result), ax)


def plot_limits(result: OneDesignResult, ax: "Axes | None" = None) -> "Axes":
    """The share of each limit that the design uses."""
    return draw_limits(rating_of(result), result.system, ax)


def largest_shares(rating: Rating) -> list[SubsystemRating]:
    """The subsystems that a plot has room for, from the largest share of downtime down."""
    return sorted(rating.subsystems, key=lambda subsystem: -subsystem.downtime_share)[:MOST_BARS]


def draw_downtime(rating: Rating, ax: "Axes | None") -> "Axes":
    if not rating._has_shares:
        raise InputError("the simulation saw no downtime, so there are no shares to plot.")
    shares = {rated.name: rated.downtime_share for rated in rating.subsystems}
    shares |= {f"{event.name} (event)": event.downtime_share for event in rating.events}
    ax = _bars(dict(sorted(shares.items(), key=lambda bar: -bar[1])[:MOST_BARS]), ax)
    ax.set_xlabel("Share of downtime (%)")
    return ax


def draw_limits(rating: Rating, system: System, ax: "Axes | None") -> "Axes":
    limits = {name: limit for name, limit in system.limits.items() if 0 < limit < float("inf")}
    ax = _bars({name: rating.usage[name] / limit for name, limit in limits.items()}, ax)
    ax.axvline(100, color="black", linewidth=1, zorder=0)
    ax.set_xlim(0, max(ax.get_xlim()[1], 110))
    ax.set_xlabel("Use of the limit (%)")
    return ax


def rating_of(result: OneDesignResult) -> Rating:
    expect(result, "_rating", "solve, evaluate or simulate")
    if result._rating is None:
        raise InputError("the result has no design to plot.")
    return result._rating


def _bars(by_name: dict[str, float], ax: "Axes | None") -> "Axes":
    ax, names, shares = axes_or_new(ax), list(by_name), by_name.values()
    colours = [COLOURS[share > 1] for share in shares]
    bars = ax.barh(range(len(names)), [100 * share for share in shares], 0.7, color=colours)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    ax.bar_label(bars, fmt="%.1f%%", padding=4, bbox=backing)
    ax.set_yticks(range(len(names)), [label(name) for name in names])
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.margins(x=0.1)
    return ax


def plot_causes(result: OneDesignResult, ax: "Axes | None" = None) -> "Axes":
    """The largest shares of the downtime, each stacked by cause, from solve or evaluate."""
    rating = rating_of(result)
    if not rating._causes():
        raise InputError("a simulation has no split by cause; plot that of evaluate.")
    return draw_causes(rating, ax)


def draw_causes(rating: Rating, ax: "Axes | None") -> "Axes":
    ax, subsystems = axes_or_new(ax), largest_shares(rating)
    places, left = range(len(subsystems)), np.zeros(len(subsystems))
    # Each cause keeps its colour, whichever others there are.
    for cause, colour in zip(CAUSES, cycle(COLOURS), strict=False):
        if cause in rating._causes():
            widths = [100 * rated.downtime_share * rated._share_of(cause) for rated in subsystems]
            ax.barh(places, widths, 0.7, left.copy(), color=colour, label=cause.label)
            left += widths
    ax.set_yticks(places, [label(subsystem.name) for subsystem in subsystems])
    ax.set(ylim=(len(subsystems) - 0.4, -0.6), xlim=(0, 1.03 * left.max() or 1))
    ax.set_xlabel("Share of downtime (%)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.grid(True, axis="x")
    return ax


def plot_capacity(result: OneDesignResult, ax: "Axes | None" = None) -> "Axes":
    """The chance of carrying at least each level, beside the share of time that it is demanded."""
    return draw_capacity(rating_of(result), result.system, ax)


def draw_capacity(rating: Rating, system: System, ax: "Axes | None") -> "Axes":
    if (delivery := rating._delivery) is None:
        raise InputError("the problem has no demand to plot a capacity against.")
    ax, curve = axes_or_new(ax), curve_of(system)
    source = ", by the Markov model" if rating._is_simulated else ""
    steps = {
        f"The plant can carry it{source}": (
            np.array(delivery.capacities),
            np.array(delivery.chances),
        ),
        "It is demanded": (curve.levels, curve.shares),
    }
    for (name, (levels, chances)), colour in zip(steps.items(), COLOURS, strict=False):
        at_least = 100 * np.cumsum(chances[::-1])[::-1]
        # The plant's line ends at the highest demand, since what lies beyond it is not known.
        goes_on = colour == COLOURS[0] and levels[-1] == curve.levels[-1]
        x, y = [0, *levels, levels[-1]], [at_least[0], *at_least, at_least[-1] * goes_on]
        ax.step(
            x,
            y,
            where="pre",
            color=colour,
            label=name,
            zorder=3 if colour == COLOURS[0] else 2,
        )
    ax.fill_between(x, y, step="pre", color=COLOURS[1], alpha=0.12, linewidth=0)
    unit = system.units.get("capacity")
    ax.set(
        xlabel=f"Level ({label(unit)})" if unit else "Level, in the unit of the capacities",
        ylabel="Share of time (%)",
    )
    ax.set(xlim=(0, 1.02 * curve.levels[-1]), ylim=(0, 104))
    ax.legend(title="At least this level", loc="lower left")
    ax.grid(True)
    return ax
