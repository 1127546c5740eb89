"""The plot of a design's capacity against the demand."""

from typing import TYPE_CHECKING

import numpy as np

from rap_problems import InputError, System
from rap_problems._capacity import curve_of

from .._result_data._one_design import OneDesignData
from .._result_data._rating import Rating
from ._canvas import COLOURS, axes_or_new
from ._design import rating_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_capacity(result: OneDesignData, ax: "Axes | None" = None) -> "Axes":
    """The chance of carrying at least each level, beside the share of time that it is demanded."""
    rating = rating_of(result)
    return draw_capacity(result.system, rating, ax)


def draw_capacity(system: System, rating: Rating, ax: "Axes | None") -> "Axes":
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
            x, y, where="pre", color=colour, label=name, zorder=3 if colour == COLOURS[0] else 2
        )
    ax.fill_between(x, y, step="pre", color=COLOURS[1], alpha=0.12, linewidth=0)
    ax.set(xlabel="Level, in the unit of the capacities", ylabel="Share of time (%)")
    ax.set(xlim=(0, 1.02 * curve.levels[-1]), ylim=(0, 104))
    ax.legend(title="At least this level", loc="lower left")
    ax.grid(True)
    return ax
