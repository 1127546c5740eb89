"""The plot of a frontier."""

from typing import TYPE_CHECKING

from .._result_data._frontier import FrontierData
from .._words import HOURS_A_YEAR
from ._canvas import COLOURS, axes_or_new, expect, label

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_frontier(result: FrontierData, ax: "Axes | None" = None) -> "Axes":
    """Downtime against the resource, with a dot for each design."""
    expect(result, "points", "frontier")
    ax = axes_or_new(ax)
    used = [point.usage[result.resource] for point in result.points]
    hours = [point.unavailability * HOURS_A_YEAR for point in result.points]
    # Steps say that nothing better lies between two designs.
    ax.step(
        used,
        hours,
        "o" if result.thinned else "o-",
        markersize=3.5,
        where="post",
        color=COLOURS[0],
        linewidth=1,
    )
    if hours and 0 < 20 * hours[-1] < hours[0]:
        ax.set_yscale("log")
    ax.set(xlabel=label(result.resource), ylabel="Downtime (hours a year)")
    ax.grid(True)
    return ax
