"""The plot of a mission: the chance of getting through it, and the share of it spent up."""

from typing import TYPE_CHECKING

import numpy as np

from rap_problems import InputError
from rap_problems._problem import space_of

from .._result_data._evaluation import EvaluationData
from ._canvas import COLOURS, axes_or_new, expect

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 41


def plot_mission(result: EvaluationData, ax: "Axes | None" = None) -> "Axes":
    """The reliability and the mean availability up to the last time of `at`, which are marked."""
    from rap_problems._over_time import time_figures

    expect(result, "_times", "evaluate")
    if not any(result.at):
        raise InputError("the result has no mission; give evaluate its length, in at.")
    ax, problem = axes_or_new(ax), result._problem
    times = np.union1d(max(result.at) * np.linspace(0, 1, _POINTS) ** 2, result.at)
    figures = time_figures(problem, space_of(problem).encode(result._rating.design), times.tolist())
    curves = {"Reliability": figures.reliability, "Mean availability": figures.mean_availability}
    marked = np.isin(times, result.at).tolist()
    for (name, curve), colour in zip(curves.items(), COLOURS, strict=False):
        if curve:
            ax.plot(times, curve, "o-", color=colour, label=name, markevery=marked, markersize=4)
    if any(curves.values()):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    else:
        ax.text(0.5, 0.5, "These figures are not known", ha="center", transform=ax.transAxes)
    ax.set(xlabel=f"Time ({result.system.time_unit})", ylabel="Chance, or share of time")
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.grid(True)
    return ax
