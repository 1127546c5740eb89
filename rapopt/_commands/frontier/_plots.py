"""The plot of a frontier."""

from rap_problems import InputError
from rap_problems._core import unknown

from ... import _words as words
from ..._rendering._canvas import (
    COLOURS,
    MOST_SHAPES,
    Axes,
    axes_or_new,
    expect,
    label,
    plain_log_axis,
    yearly_axis,
)
from ._result import Frontier

# Losses that span this factor get a logarithmic scale.
_WIDE = 20


def plot_frontier(
    result: Frontier, ax: "Axes | None" = None, *, x: str | None = None, y: str | None = None
) -> "Axes":
    """A dot for each design: its downtime against the resource `x`, which is the first by default.

    With several resources, colour shows another. If `y` names one too, colour shows the downtime.
    """
    expect(result, "points", "frontier")
    for name in x, y:
        if name not in (None, *result.resources):
            raise InputError(unknown("resource", str(name), result.resources))
    ax, x = axes_or_new(ax), x or result.resource
    (used, across), (heights, upwards) = figures_along(result, x), figures_along(result, y)
    if len(result.resources) == 1:
        # Steps say that nothing better lies between two designs.
        style = "o" if result.thinned else "o-"
        ax.step(used, heights, style, markersize=3.5, where="post", color=COLOURS[0], linewidth=1)
    elif used:
        coloured = None if y else next(name for name in result.resources if name != x)
        shades, title = figures_along(result, coloured)
        is_log, is_crowded = coloured is None and _is_wide(shades), len(used) > MOST_SHAPES
        dots = ax.scatter(
            used,
            heights,
            6 if is_crowded else 18,
            shades,
            norm="log" if is_log else None,
            linewidths=0,
            rasterized=is_crowded,
        )
        bar = ax.figure.colorbar(dots, ax=ax, label=title)
        if is_log:
            plain_log_axis(bar.ax.yaxis)
    if y is None and _is_wide(heights):
        ax.set_yscale("log")
        plain_log_axis(ax.yaxis)
    ax.set(xlabel=across, ylabel=upwards)
    ax.grid(True)
    return ax


def figures_along(result: Frontier, resource: str | None) -> tuple[list[float], str]:
    """Each design's use of a resource, or else what it loses in a year; and the axis's title."""
    system = result.system
    if resource is None:
        title, year = yearly_axis(system)
        return [point._measured(system.measure)[1] * year for point in result.points], title
    title = label(words.titled(system, resource, resource))
    return [point.usage[resource] for point in result.points], title


def _is_wide(losses: list[float]) -> bool:
    return bool(losses) and 0 < _WIDE * min(losses) < max(losses)
