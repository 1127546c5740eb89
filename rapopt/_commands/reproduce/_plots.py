"""A statistic of each algorithm across the paper's instances, beside the printed one."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from tuning._statistics import Summary

from ..._rendering._canvas import COLOURS, axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_by_instance(
    rows: Sequence[Summary], printed: Mapping[str, Any], statistic: str, ax: "Axes"
) -> "Axes":
    """As a share of the optimum, since the instances' availabilities span four decades."""
    ax = axes_or_new(ax)
    for place, name in enumerate(dict.fromkeys(row.algorithm for row in rows)):
        # Each marker is smaller than the last, so that points that coincide all show.
        colour, size = COLOURS[place], 4 if name in printed else 16 - 3 * place
        ours = [row for row in rows if row.algorithm == name]
        instances = np.arange(1, len(ours) + 1)
        scale = 100 / np.array([row.optimum for row in ours], dtype=float)
        values = np.array([getattr(row, statistic) for row in ours], dtype=float)
        ax.plot(instances, scale * values, "o-", color=colour, ms=size, label=name)
        if name in printed:
            theirs = [entry[statistic] for entry in printed[name]["statistics"]]
            ax.plot(
                instances, scale * theirs, "s:", color=colour, ms=4, mfc="w", label="as printed"
            )
    quantity = "Mean availability" if statistic == "mean" else "Standard deviation"
    ax.set(xlabel="Instance", ylabel=f"{quantity} (% of the optimum)")
    ax.grid(axis="y", alpha=0.3)
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return ax
