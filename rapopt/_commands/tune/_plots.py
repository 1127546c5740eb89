"""The trials of an Optuna study, and what they show of each parameter."""

from typing import TYPE_CHECKING

import numpy as np

from rap_problems import InputError
from tuning._settings import History

from ..._rendering._canvas import COLOURS, axes_or_new, label
from ._result import Tuning

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_tuning_history(result: Tuning, ax: "Axes | None" = None) -> "Axes":
    """Each trial's score, and the best so far."""
    from matplotlib.ticker import MaxNLocator

    trials, ax = _history(result).trials, axes_or_new(ax)
    numbers, scores = np.arange(len(trials)), np.array([trial.score for trial in trials])
    pruned = np.array([trial.pruned for trial in trials])
    if pruned.any():
        ax.plot(numbers[pruned], scores[pruned], "x", color="0.55", ms=5, label="pruned")
    ax.plot(numbers[~pruned], scores[~pruned], "o", color=COLOURS[0], ms=5, label="complete")
    best = np.minimum.accumulate(np.where(pruned, np.inf, scores))
    ax.step(numbers, best, where="post", color=COLOURS[1], label="best so far")
    if scores.min() > 0 and scores.max() > 10 * scores.min():
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="Trial", ylabel="Score (smaller is better)")
    ax.grid(axis="y", alpha=0.3)
    ax.legend(frameon=False, fontsize="small", ncols=3, loc="lower left", bbox_to_anchor=(0, 1))
    return ax


def plot_importance(result: Tuning, ax: "Axes | None" = None) -> "Axes":
    """How much each parameter decides whether a trial is among the best quarter."""
    shares, ax = _history(result).importances, axes_or_new(ax)
    bars = ax.barh(range(len(shares)), [100 * share for share in shares.values()], color=COLOURS[0])
    ax.bar_label(bars, fmt="{:.0f}%", padding=3)
    ax.set_yticks(range(len(shares)), [label(name) for name in shares])
    ax.yaxis.set_inverted(True)
    ax.margins(x=0.12)
    ax.set_xlabel("Importance (%)" if shares else "These trials cannot tell the parameters apart")
    return ax


def _history(result: Tuning) -> History:
    if not isinstance(history := getattr(result, "_search", None), History):
        raise InputError('this plot needs a result of tune(..., method="optuna").')
    return history
