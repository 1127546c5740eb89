"""The plot of how the gap closes, and how any plot of runs tells its algorithms apart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from rap_problems import InputError
from rap_problems._core import unknown
from tuning._statistics import Sample

from .._rendering._canvas import COLOURS, axes_or_new, expect, label
from ._result import RepeatedRuns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_SHORT_NAME = 14

_DASHES = ("-", "--", ":", "-.")


def plot_convergence(
    result: RepeatedRuns, ax: "Axes | None" = None, *, problem: str | None = None
) -> "Axes":
    """Each algorithm's median gap and the middle 80% of its runs, on `problem` or the first one."""
    expect(result, "_samples", "compare or reproduce")
    problems = {samples[0].reference.case.label: samples for samples in result._samples}
    if problem is not None and problem not in problems:
        raise InputError(unknown("problem", problem, problems))
    return draw_convergence(problems[problem or next(iter(problems))], ax)


def draw_convergence(samples: Sequence[Sample], ax: "Axes | None") -> "Axes":
    ax, reference = axes_or_new(ax), samples[0].reference
    budget = max(samples[0].records[0].budget or 0, 2)
    evaluations = np.geomspace(max(1, budget / 200), budget, 150)
    smallest, names = 1.0, distinct_labels([sample.algorithm for sample in samples])
    for place, sample in enumerate(samples):
        if not sample.is_on_a_budget:
            continue
        gaps = 100 * sample.gaps_after(evaluations)
        low, high = np.quantile(gaps, [0.1, 0.9], axis=0, method="nearest")
        median = np.median(gaps, axis=0)
        smallest = min(smallest, median[median > 0].min(initial=1.0))
        style = line_style(place, len(samples))
        ax.fill_between(evaluations, low, high, color=style["color"], alpha=0.13, linewidth=0)
        ax.plot(evaluations, median, label=names[place], **style)
    # Logarithmic down to the smallest gaps shown, and linear from there to 0, where runs hit.
    threshold = max(10 ** np.floor(np.log10(smallest)), 1e-4)
    ax.set_xscale("log")
    ax.set_yscale("symlog", linthresh=threshold, linscale=0.5)
    ax.set(xlim=evaluations[[0, -1]], ylim=(-0.15 * threshold, 130), xlabel="Evaluations")
    ax.yaxis.set_major_formatter("{x:g}%")
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.set_ylabel(f"Gap to the {'optimum' if reference.proved else 'best known'}")
    ax.set_title(label(reference.case.label), loc="left")
    ax.grid(alpha=0.3)
    if ax.lines:
        ax.legend(
            frameon=False,
            fontsize="small",
            ncols=3 if max(map(len, names)) <= _SHORT_NAME else 2,
            loc="upper center",
            bbox_to_anchor=(0.5, -0.22),
        )
    return ax


def distinct_labels(names: Sequence[str]) -> list[str]:
    """A label for each name. Where two would be cut to the same, they are whole, on more lines."""
    short = [label(name) for name in names]
    return [
        text
        if short.count(text) == 1
        else "\n".join(label(name[start : start + 30]) for start in range(0, len(name), 30))
        for name, text in zip(names, short, strict=True)
    ]


def line_style(place: int, count: int) -> dict[str, Any]:
    """The look of one of `count` lines. Each is thinner than the last, so that none is hidden."""
    dashes, colour = divmod(place, len(COLOURS))
    return {
        "color": COLOURS[colour],
        "linestyle": _DASHES[dashes % len(_DASHES)],
        "linewidth": min(1.2 + 0.6 * (count - 1 - place), 3.6),
    }
