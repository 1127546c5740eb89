"""Plots against time: the point availability, and a simulation's estimate."""

from typing import TYPE_CHECKING

import numpy as np

from rap_problems import InputError
from rap_problems._problem import space_of

from .._result_data._evaluation import EvaluationData
from .._result_data._simulation import SimulationData
from .._words import measure_name
from ._canvas import COLOURS, axes_or_new, expect, label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SUBSYSTEMS = 6


def plot_point_availability(result: EvaluationData, ax: "Axes | None" = None) -> "Axes":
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


def plot_simulation(result: SimulationData, ax: "Axes | None" = None) -> "Axes":
    """The estimate of the unavailability as the run went on, beside the Markov model's."""
    expect(result, "_estimate", "simulate")
    if not result._estimate.measured:
        raise InputError(
            "the run ended before anything was simulated, so there is nothing to plot."
        )
    ax, estimate = axes_or_new(ax), result._estimate
    model = result._model._measured(result.system.measure)[1]
    time, down, reach = np.array(estimate.history).reshape(-1, 3).T
    ax.fill_between(
        time, np.maximum(down - reach, 0), down + reach, color=COLOURS[0], alpha=0.2, linewidth=0
    )
    ax.plot(time, down, color=COLOURS[0], label="Simulation")
    ax.axhline(model, color=COLOURS[1], linestyle="--", linewidth=1.2, label="Markov model")
    # The first, wide intervals would otherwise flatten all the rest.
    low, high = estimate.unavailability_interval
    margin = 3 * (high - low)
    ax.set_ylim(max(min(low, model) - margin, 0), min(max(high, model) + margin, 1))
    name = measure_name(result.system).replace("availability", "unavailability").capitalize()
    ax.set(xlabel=f"Simulated time ({result.system.time_unit})", ylabel=name)
    ax.legend()
    ax.grid(True)
    return ax


def _below_one(up: float) -> str:
    """The label of a tick among many nines. No availability is above 1."""
    if up < 1:
        return f"1 − {1 - up:.2g}"
    return "1" if up == 1 else ""
