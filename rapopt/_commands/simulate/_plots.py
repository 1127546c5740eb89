"""The plot of a simulation's estimate."""

from typing import TYPE_CHECKING

import numpy as np

from rap_problems import InputError

from ..._rendering._canvas import COLOURS, axes_or_new, expect
from ..._words import measure_name
from ._result import Simulation

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
