"""Plots of a sensitivity study: the tornado, and the distribution of the downtime."""

import numpy as np

from rap_problems import InputError

from ... import _words as words
from ..._designs._plots import MOST_BARS, rating_of
from ..._rendering._canvas import (
    COLOURS,
    Axes,
    axes_or_new,
    expect,
    label,
    plain_log_axis,
    yearly_axis,
)
from ._result import Sensitivity

_MOST_BINS = 40
# Figures that differ by more than this factor get a logarithmic axis.
_WIDE = 10


def plot_tornado(result: Sensitivity, ax: "Axes | None" = None) -> "Axes":
    """The downtime with each uncertain figure alone at the ends of its range, the widest first."""
    expect(result, "drivers", "sensitivity")
    name, year = yearly_axis(result.system)
    given = year * rating_of(result)._measured(result.system.measure)[1]
    ax, drivers = axes_or_new(ax), result.drivers[:MOST_BARS]
    rows, ax.use_sticky_edges = range(len(drivers)), False
    for ends, colour, legend in (
        ([year * driver.low for driver in drivers], COLOURS[0], "At its better end"),
        ([year * driver.high for driver in drivers], COLOURS[1], "At its worse end"),
    ):
        ax.barh(rows, np.subtract(ends, given), 0.7, left=given, color=colour, label=legend)
    ax.axvline(given, color="black", linewidth=1)
    names = [
        f"{label(words.owner(driver.name, driver.type))}: {driver.key.upper()}"
        for driver in drivers
    ]
    ax.set_yticks(rows, names)
    low = year * min((driver.low for driver in drivers), default=0)
    high = year * max((driver.high for driver in drivers), default=0)
    if 0 < _WIDE * low < high:
        ax.set(xscale="log", xlim=(low / 1.3, high * 1.3))
        plain_log_axis(ax.xaxis)
    ax.set(xlabel=name, ylim=(len(drivers) - 0.4, -0.6))
    ax.grid(True, axis="x")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def plot_distribution(result: Sensitivity, ax: "Axes | None" = None) -> "Axes":
    """The downtime over the samples, with the middle 90% of them and the given values' own."""
    expect(result, "drivers", "sensitivity")
    system, rating = result.system, rating_of(result)
    if result._sampled is None or result.percentiles is None:
        raise InputError("the study has too few samples to plot; its notes say why.")
    name, year = yearly_axis(system)
    ax, sampled = axes_or_new(ax), year * result._sampled
    low, high = sampled.min(), sampled.max()
    is_wide = 0 < _WIDE * low < high
    count = min(round(len(sampled) ** 0.5) + 5, _MOST_BINS)
    bins = (np.geomspace if is_wide else np.linspace)(0.999 * low, 1.001 * high or 1, count + 1)
    weights = np.full(len(sampled), 100 / len(sampled))
    ax.hist(sampled, bins.tolist(), weights=weights, color=COLOURS[0], rwidth=0.9)
    ends = (year * result.percentiles[key] for key in ("5", "95"))
    ax.axvspan(*ends, color=COLOURS[5], alpha=0.18, zorder=0, linewidth=0, label="90% of samples")
    marks = {
        "At the given values": (rating._measured(system.measure)[1], "black", "-"),
        "Mean": (result.mean_unavailability, COLOURS[1], "--"),
        "Target": (system.target and 1 - system.target, COLOURS[2], ":"),
    }
    for legend, (down, colour, style) in marks.items():
        if down:
            ax.axvline(year * down, color=colour, linestyle=style, label=legend)
    if is_wide:
        ax.set_xscale("log")
        plain_log_axis(ax.xaxis)
    ax.set(xlabel=name, ylabel="Share of samples (%)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax
