"""The plot of a frontier."""

from typing import TYPE_CHECKING

from ..._rendering._canvas import COLOURS, axes_or_new, expect, label, plain_log_axis, yearly_axis
from ._result import Frontier

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_frontier(result: Frontier, ax: "Axes | None" = None) -> "Axes":
    """Downtime against the resource, with a dot for each design."""
    expect(result, "points", "frontier")
    ax = axes_or_new(ax)
    used, hours = zip(*frontier_points(result), strict=True) if result.points else ((), ())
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
        plain_log_axis(ax.yaxis)
    ax.set(xlabel=label(result.resource), ylabel=yearly_axis(result.system)[0])
    ax.grid(True)
    return ax


def frontier_points(result: Frontier) -> list[tuple[float, float]]:
    """Where each design stands in the plot."""
    year, measure = yearly_axis(result.system)[1], result.system.measure
    return [
        (point.usage[result.resource], point._measured(measure)[1] * year)
        for point in result.points
    ]
