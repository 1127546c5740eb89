"""The plot of what each subsystem's downtime is due to."""

from typing import TYPE_CHECKING

import numpy as np

from rap_problems import InputError

from .. import _words as words
from .._result_data._one_design import OneDesignData
from .._result_data._rating import Rating
from ._canvas import COLOURS, axes_or_new, label
from ._design import largest_shares, rating_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_causes(result: OneDesignData, ax: "Axes | None" = None) -> "Axes":
    """The largest shares of the downtime, each stacked by cause, from solve or evaluate."""
    rating = rating_of(result)
    if not rating._causes():
        raise InputError("a simulation has no split by cause; plot that of evaluate.")
    return draw_causes(rating, ax)


def draw_causes(rating: Rating, ax: "Axes | None") -> "Axes":
    ax, subsystems = axes_or_new(ax), largest_shares(rating)
    places, left = range(len(subsystems)), np.zeros(len(subsystems))
    # Each cause keeps its colour, whichever others there are.
    for (cause, name), colour in zip(words.CAUSES.items(), COLOURS, strict=False):
        if cause in rating._causes():
            widths = [100 * own.downtime_share * own._share_of(cause) for own in subsystems]
            ax.barh(places, widths, 0.7, left.copy(), color=colour, label=name)
            left += widths
    ax.set_yticks(places, [label(subsystem.name) for subsystem in subsystems])
    ax.set(ylim=(len(subsystems) - 0.4, -0.6), xlim=(0, 1.03 * left.max() or 1))
    ax.set_xlabel("Share of downtime (%)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.grid(True, axis="x")
    return ax
