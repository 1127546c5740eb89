"""The mean response at each level of each factor."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, Protocol

import numpy as np

from rap_problems import InputError
from rap_problems._core import Floats, unknown
from tuning import TaguchiAnalysis
from tuning._taguchi import Experiment

from .. import _words as words
from .._rendering._canvas import COLOURS, axes_or_new, label

if TYPE_CHECKING:
    from matplotlib.axes import Axes


Effect = Literal["sn_ratio", "mean"]
_MOST_UPRIGHT_LEVELS = 14


class WithExperiments(Protocol):
    """A result of `tune` or `reproduce`."""

    @property
    def _experiments(self) -> Mapping[str, Experiment]:
        """Its Taguchi experiments, by algorithm."""


def plot_main_effects(
    result: WithExperiments | TaguchiAnalysis,
    ax: "Axes | None" = None,
    *,
    of: Effect = "sn_ratio",
    algorithm: str | None = None,
) -> "Axes":
    """The mean S/N ratio, or the mean response, at each level of a Taguchi experiment.

    A `Reproduction` has two experiments: `algorithm` picks one, and the default is the first.
    """
    if of not in ("sn_ratio", "mean"):
        raise InputError(f"of has an {unknown('value', str(of), ['sn_ratio', 'mean'])}")
    if isinstance(result, TaguchiAnalysis):
        names = [f"factor {number}" for number in range(1, len(result.levels) + 1)]
        return _draw(axes_or_new(ax), result, of, names, result.levels, "response")
    if not (experiments := result._experiments):
        raise InputError('main effects need a result of tune(..., method="taguchi").')
    if algorithm is not None and algorithm not in experiments:
        raise InputError(unknown("algorithm", algorithm, experiments))
    return draw_main_effects(experiments[algorithm or next(iter(experiments))], of, None, ax)


def draw_main_effects(
    experiment: Experiment, of: Effect, paper: TaguchiAnalysis | None, ax: "Axes | None"
) -> "Axes":
    factors, ax = experiment.plan.factors, axes_or_new(ax)
    names, levels = [factor.name for factor in factors], [factor.levels for factor in factors]
    _draw(ax, experiment.analysis, of, names, levels, experiment.response.name)
    if paper is not None:
        ax.lines[0].set_label("this run")
        ax.plot(*_broken_line(paper, of), "s--", color=COLOURS[1], ms=4, label="the paper's data")
        ax.legend(frameon=False, fontsize="small", ncols=2, loc="lower left", bbox_to_anchor=(0, 1))
    return ax


def _draw(
    ax: "Axes",
    analysis: TaguchiAnalysis,
    of: Effect,
    names: Sequence[str],
    levels: Sequence[Sequence[object]],
    response: str,
) -> "Axes":
    places, effects = _broken_line(analysis, of)
    ax.plot(places, effects, "o-", color=COLOURS[0])
    overall = analysis.sn_ratios if of == "sn_ratio" else analysis.means
    ax.axhline(overall.mean(), color="0.6", linewidth=0.8, linestyle=":")
    ticks = [label(words.parameter_value(value)) for values in levels for value in values]
    tilt = 90 if len(ticks) > _MOST_UPRIGHT_LEVELS else 0
    ax.set_xticks(places[~np.isnan(effects)], ticks, fontsize="small", rotation=tilt)
    sizes = np.array([len(values) for values in levels])
    factors = ax.secondary_xaxis("bottom")
    factors.set_xticks(np.cumsum(sizes + 1) - (sizes + 3) / 2, [label(name) for name in names])
    factors.tick_params(length=0, pad=42 if tilt else 22)
    ax.set_ylabel("Mean S/N ratio (dB)" if of == "sn_ratio" else f"Mean {response}")
    ax.grid(axis="y", alpha=0.3)
    return ax


def _broken_line(analysis: TaguchiAnalysis, of: Effect) -> tuple[Floats, Floats]:
    """All the factors' effects in a row, with a NaN after each to lift the pen."""
    by_factor = analysis.level_sn_ratios if of == "sn_ratio" else analysis.level_means
    effects = np.concatenate([[*of_factor, np.nan] for of_factor in by_factor])
    return np.arange(len(effects), dtype=float), effects
