"""The share of targets that each algorithm has reached, as evaluations are spent."""

from typing import TYPE_CHECKING

import numpy as np

from tuning._statistics import with_a_design

from .._result_data._repeated_runs import RepeatedRunsData
from ._algorithms import distinct_labels, line_style
from ._canvas import axes_or_new, expect

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Excesses over the optimum: from 100% down to 0.01%, five to a decade, and then a hit.
_TARGETS = np.append(np.geomspace(1, 1e-4, 21), 0)


def plot_targets(result: RepeatedRunsData, ax: "Axes | None" = None) -> "Axes":
    """The share of targets reached against evaluations, over all runs and problems.

    The 22 targets are an excess of 100% down to 0.01%, five to a decade, and the optimum itself.
    """
    expect(result, "_samples", "compare or reproduce")
    ax, budget = axes_or_new(ax), max(result.evaluations, 2)
    evaluations = np.unique(np.geomspace(1, budget, 200).round())
    by_algorithm = list(zip(*with_a_design(result._samples), strict=True))
    labels = distinct_labels([samples[0].algorithm for samples in by_algorithm])
    for place, (samples, name) in enumerate(zip(by_algorithm, labels, strict=True)):
        if all(sample.is_on_a_budget for sample in samples):
            shares = [sample.share_reached(_TARGETS, evaluations) for sample in samples]
            style = line_style(place, len(by_algorithm))
            curve = 100 * np.mean(shares, axis=0)
            ax.plot(evaluations, curve, drawstyle="steps-post", label=name, **style)
    ax.set_xscale("log")
    ax.set(xlim=(1, budget), ylim=(-2, 102), xlabel="Evaluations", ylabel="Targets reached")
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.xaxis.set_minor_formatter("")
    ax.yaxis.set_major_formatter("{x:g}%")
    ax.grid(alpha=0.3)
    if ax.lines:
        ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1.01, 1))
    return ax
