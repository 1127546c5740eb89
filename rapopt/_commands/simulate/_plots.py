"""The plots of a result of `simulate`."""

from collections.abc import Mapping

import numpy as np

from rap_problems import InputError
from rap_problems._keys import HOURS_IN

from ..._rendering._canvas import COLOURS, Axes, axes_or_new, expect, yearly_axis
from ..._words import HOURS_A_YEAR, measure_name
from ._result import Simulation


def plot_simulation(result: Simulation, ax: "Axes | None" = None) -> "Axes":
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


def plot_years(result: Simulation, ax: "Axes | None" = None) -> "Axes":
    """The share of the years that lose more than each amount, with the mean and any target."""
    expect(result, "_estimate", "simulate")
    system = result.system
    if not (percentiles := result._yearly(system.measure)):
        raise InputError("the run did not measure its years, so there are none to plot.")
    title, whole_year = yearly_axis(system)
    ax = _exceedance(percentiles, whole_year * HOURS_IN[system.time_unit] / HOURS_A_YEAR, ax)
    _mark(ax, result._estimate.unavailability * whole_year, "Mean", 1)
    if system.target is not None:
        _mark(ax, (1 - system.target) * whole_year, "Target", 2)
    ax.set(xlabel=title, ylabel="Years that are worse")
    ax.set_xlim(left=-0.01 * ax.get_xlim()[1])
    return ax


def plot_outages(result: Simulation, ax: "Axes | None" = None) -> "Axes":
    """The share of the outages that last longer than each time, with their mean."""
    expect(result, "_estimate", "simulate")
    if not (percentiles := result._estimate.times.outage_percentiles):
        raise InputError("the run did not measure its outages, so there are none to plot.")
    ax = _exceedance(percentiles, 1, ax)
    _mark(ax, result.mean_down_time or 0, "Mean", 1)
    ax.set(xlabel=f"Length ({result.system.time_unit})", ylabel="Outages that are longer")
    ax.set_xlim(left=-0.01 * ax.get_xlim()[1])
    return ax


def _exceedance(percentiles: Mapping[int, float], scale: float, ax: "Axes | None") -> "Axes":
    ax = axes_or_new(ax)
    amounts = scale * np.array(list(percentiles.values()))
    ax.plot(amounts, 100 - np.array(list(percentiles)), color=COLOURS[0], linewidth=2)
    ax.set_ylim(0, 100)
    ax.yaxis.set_major_formatter("{x:.0f}%")
    ax.grid(True)
    return ax


def _mark(ax: "Axes", place: float, name: str, colour: int) -> None:
    style = "--" if colour == 1 else ":"
    ax.axvline(place, color=COLOURS[colour], linestyle=style, linewidth=1.4, label=name)
    ax.legend(loc="upper right")
