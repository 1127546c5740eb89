"""The plot of a frontier."""

from typing import TYPE_CHECKING

from rap_problems._inner import PRODUCTION, curve_of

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
    system, name, year = result.system, "Downtime (hours a year)", float(HOURS_A_YEAR)
    if system.measure == PRODUCTION:
        name, year = "Shortfall (unit-hours a year)", year * curve_of(system).mean
    hours = [point._measured(system.measure)[1] * year for point in result.points]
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
    ax.set(xlabel=label(result.resource), ylabel=name)
    ax.grid(True)
    return ax
