"""Plots against time: the point availability, and a mission's figures."""

import numpy as np

from rap_problems import InputError
from rap_problems._problem import space_of

from ..._rendering._canvas import COLOURS, Axes, axes_or_new, expect, label
from ._result import Evaluation

_MOST_SUBSYSTEMS = 6

_POINTS = 41


def plot_point_availability(result: Evaluation, ax: "Axes | None" = None) -> "Axes":
    """A(t) of the system and of its least available subsystems, until it has settled."""
    from rap_problems._over_time import plot_curves

    expect(result, "_times", "evaluate")
    ax, problem, rating = axes_or_new(ax), result._problem, result._rating
    found = plot_curves(problem, space_of(problem).encode(rating.design))
    ax.set(xlabel=f"Time ({result.system.time_unit})", ylabel="Availability")
    if found is None:
        ax.text(0.5, 0.5, "A(t) is not known", ha="center", transform=ax.transAxes)
        return ax
    times, system, subsystems = found
    ax.plot(times, system, color="black", linewidth=2, label="System")
    ax.axhline(rating.availability, color="black", linewidth=1, linestyle=":", label="Long run")
    curves = zip(rating.subsystems, subsystems, strict=True)
    weakest = sorted(curves, key=lambda pair: -pair[0].unavailability)[:_MOST_SUBSYSTEMS]
    for (subsystem, curve), colour in zip(weakest, COLOURS, strict=False):
        ax.plot(times, curve, color=colour, linewidth=1.2, label=label(subsystem.name))
    if 1 - ax.get_ylim()[0] < 1e-5:
        ax.yaxis.set_major_formatter(lambda up, _: _below_one(up))
    else:
        ax.ticklabel_format(axis="y", useOffset=False)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    ax.grid(True)
    return ax


def _below_one(up: float) -> str:
    """The label of a tick among many nines. No availability is above 1."""
    if up < 1:
        return f"1 − {1 - up:.2g}"
    return "1" if up == 1 else ""


def plot_mission(result: Evaluation, ax: "Axes | None" = None) -> "Axes":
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
