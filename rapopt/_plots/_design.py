"""Plots of one design: where its downtime comes from, and what it uses."""

from typing import TYPE_CHECKING

from rap_problems import InputError, System

from .._result_data._one_design import OneDesignData
from .._result_data._rating import Rating, SubsystemRating
from ._canvas import COLOURS, axes_or_new, expect, label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_BARS = 15


def plot_downtime(result: OneDesignData, ax: "Axes | None" = None) -> "Axes":
    """The subsystems with the largest shares of the downtime, from solve, evaluate or simulate."""
    return draw_downtime(rating_of(result), ax)


def plot_limits(result: OneDesignData, ax: "Axes | None" = None) -> "Axes":
    """The share of each limit that the design uses."""
    rating = rating_of(result)
    return draw_limits(result.system, rating, ax)


def largest_shares(rating: Rating) -> list[SubsystemRating]:
    """The subsystems that a plot has room for, from the largest share of downtime down."""
    return sorted(rating.subsystems, key=lambda own: -own.downtime_share)[:MOST_BARS]


def draw_downtime(rating: Rating, ax: "Axes | None") -> "Axes":
    if not rating._has_shares:
        raise InputError("the simulation saw no downtime, so there are no shares to plot.")
    subsystems = largest_shares(rating)
    ax = _bars(
        [subsystem.name for subsystem in subsystems],
        [subsystem.downtime_share for subsystem in subsystems],
        ax,
    )
    ax.set_xlabel("Share of downtime (%)")
    return ax


def draw_limits(system: System, rating: Rating, ax: "Axes | None") -> "Axes":
    limits = {name: limit for name, limit in system.limits.items() if 0 < limit < float("inf")}
    ax = _bars(list(limits), [rating.usage[name] / limit for name, limit in limits.items()], ax)
    ax.axvline(100, color="black", linewidth=1, zorder=0)
    ax.set_xlim(0, max(ax.get_xlim()[1], 110))
    ax.set_xlabel("Use of the limit (%)")
    return ax


def rating_of(result: OneDesignData) -> Rating:
    expect(result, "_rating", "solve, evaluate or simulate")
    if result._rating is None:
        raise InputError("the result has no design to plot.")
    return result._rating


def _bars(names: list[str], shares: list[float], ax: "Axes | None") -> "Axes":
    ax = axes_or_new(ax)
    colours = [COLOURS[share > 1] for share in shares]
    bars = ax.barh(range(len(names)), [100 * share for share in shares], 0.7, color=colours)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    ax.bar_label(bars, fmt="%.1f%%", padding=4, bbox=backing)
    ax.set_yticks(range(len(names)), [label(name) for name in names])
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.margins(x=0.1)
    return ax
