"""A Taguchi experiment as JSON, tables and plots, which `tune` and `reproduce` share."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import numpy as np

from rap_problems import InputError
from rap_problems._core import Floats, unknown
from tuning import TaguchiAnalysis
from tuning._runs import Reference
from tuning._taguchi import Confirmation, Experiment

from .. import _words as words
from .._rendering import Plot, Table
from .._rendering._canvas import COLOURS, Axes, axes_or_new, label
from ._result import Row, StudyResult, stage_rows

ANOVA_NOTE = (
    "A factor matters where F is above the critical F (5%). Its contribution is its share of the "
    "variation less what chance would give it, so that of an idle factor can be below 0."
)
CONFIRMATION_NOTE = (
    "The prediction adds up the main effects, so where factors interact it can be far off, or "
    "even impossible. The best levels and the array's best row were run again, on new seeds."
)

Effect = Literal["sn_ratio", "mean"]
_MOST_UPRIGHT_LEVELS = 14


def experiment_data(experiment: Experiment) -> dict[str, Any]:
    plan, analysis = experiment.plan, experiment.analysis
    return {
        "array": plan.array,
        "response": experiment.response.name,
        "factors": {factor.name: list(factor.levels) for factor in plan.factors},
        "levels": plan.levels.tolist(),
        "responses": experiment.responses.tolist(),
        "means": analysis.means.tolist(),
        "sn_ratios": analysis.sn_ratios.tolist(),
        "level_means": [means.tolist() for means in analysis.level_means],
        "level_sn_ratios": [ratios.tolist() for ratios in analysis.level_sn_ratios],
        "anova": _anova_rows(experiment),
        "predicted_mean": analysis.predicted_mean,
        "predicted_sn_ratio": analysis.predicted_sn_ratio,
        "confirmation": _confirmed(experiment.predicted),
        "best_row": _confirmed(experiment.best_row),
    }


def _anova_rows(experiment: Experiment) -> list[dict[str, Any]]:
    analysis = experiment.analysis
    tested = {
        "f": analysis.f_values,
        "critical_f": analysis.critical_f_values,
        "p": analysis.p_values,
    }
    rows: list[dict[str, Any]] = [
        {
            "source": factor.name,
            "dof": int(analysis.dof[i]),
            "sum_of_squares": float(analysis.sums_of_squares[i]),
            **{key: float(of[i]) if math.isfinite(of[i]) else None for key, of in tested.items()},
            "contribution": float(analysis.contributions[i]),
        }
        for i, factor in enumerate(experiment.plan.factors)
    ]
    error = {
        "source": "error",
        "dof": analysis.error_dof,
        "sum_of_squares": analysis.error_sum_of_squares,
        **dict.fromkeys(tested),
        "contribution": analysis.error_contribution,
    }
    return [*rows, error]


def _confirmed(run: Confirmation) -> dict[str, Any]:
    return {"parameters": run.setting, "mean": run.mean, "sn_ratio": run.sn_ratio}


def experiment_tables(experiment: Experiment) -> dict[str, list[Row]]:
    plan, analysis = experiment.plan, experiment.analysis
    array: list[Row] = [
        {
            "row": row + 1,
            **{f"parameters.{name}": value for name, value in plan.setting(levels).items()},
            "mean": float(analysis.means[row]),
            "sn_ratio": float(analysis.sn_ratios[row]),
        }
        for row, levels in enumerate(plan.levels.tolist())
    ]
    return {"array": array, "anova": _anova_rows(experiment)}


def experiment_runs(experiment: Experiment, references: Sequence[Reference]) -> list[Row]:
    size, rows = len(references), []
    for start in range(0, len(experiment.records), size):
        stage = f"row {start // size % len(experiment.plan.levels) + 1}"
        rows += stage_rows(stage, references, experiment.records[start : start + size])
    rows += stage_rows("best levels", references, experiment.predicted.records)
    return rows + stage_rows("best row", references, experiment.best_row.records)


def array_table(experiment: Experiment) -> Table:
    plan, analysis = experiment.plan, experiment.analysis
    names = [factor.name for factor in plan.factors]
    return Table(
        ["Row", *names, f"Mean {experiment.response.name}", "S/N (dB)"],
        [
            [
                str(row + 1),
                *map(words.parameter_value, plan.values(levels)),
                words.significant(analysis.means[row], 4),
                f"{analysis.sn_ratios[row]:.2f}",
            ]
            for row, levels in enumerate(plan.levels.tolist())
        ],
        "Each row of the orthogonal array: its setting, and the results of its runs.",
    )


def level_table(experiment: Experiment) -> Table:
    analysis = experiment.analysis
    return Table(
        ["Factor", "Level", f"Mean {experiment.response.name}", "S/N (dB)"],
        [
            [
                factor.name,
                words.parameter_value(value)
                + (" (best)" if level == analysis.best_levels[place] else ""),
                words.significant(analysis.level_means[place][level], 4),
                f"{analysis.level_sn_ratios[place][level]:.2f}",
            ]
            for place, factor in enumerate(experiment.plan.factors)
            for level, value in enumerate(factor.levels)
        ],
        "The mean and the S/N ratio over the rows with each level of each factor.",
        labels=2,
    )


def anova_table(experiment: Experiment) -> Table:
    return Table(
        ["Source", "DoF", "Sum of squares", "F", "Critical F", "p", "Contribution"],
        [
            [
                row["source"],
                str(row["dof"]),
                *(words.significant(row[key]) for key in ("sum_of_squares", "f", "critical_f")),
                words.significant(row["p"], 2),
                f"{row['contribution']:.1f}%",
            ]
            for row in _anova_rows(experiment)
        ],
        "The analysis of variance: how much of the variation between rows each factor explains.",
    )


def confirmation_table(experiment: Experiment) -> Table:
    analysis = experiment.analysis
    figures = [
        ("Best levels, as predicted", analysis.predicted_mean, analysis.predicted_sn_ratio),
        ("Best levels, run again", experiment.predicted.mean, experiment.predicted.sn_ratio),
        ("Best row, run again", experiment.best_row.mean, experiment.best_row.sn_ratio),
    ]
    return Table(
        ["Setting", f"Mean {experiment.response.name}", "S/N (dB)"],
        [[name, words.significant(mean, 4), f"{ratio:.2f}"] for name, mean, ratio in figures],
        "What the main effects predict, beside what new runs give.",
    )


def main_effect_plots(experiment: Experiment, paper: TaguchiAnalysis | None = None) -> list[Plot]:
    name, better = experiment.response.name, experiment.response.better
    return [
        Plot(
            partial(_draw_main_effects, experiment, "sn_ratio", paper),
            "Main effects on the S/N ratio, of which higher is better.",
            (9, 3.2),
        ),
        Plot(
            partial(_draw_main_effects, experiment, "mean", paper),
            f"Main effects on the mean {name}, of which {better} is better.",
            (9, 3.2),
        ),
    ]


def plot_main_effects(
    result: StudyResult | TaguchiAnalysis,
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
    if not (experiments := getattr(result, "_experiments", None)):
        raise InputError('main effects need a result of tune(..., method="taguchi").')
    if algorithm is not None and algorithm not in experiments:
        raise InputError(unknown("algorithm", algorithm, experiments))
    return _draw_main_effects(experiments[algorithm or next(iter(experiments))], of, None, ax)


def _draw_main_effects(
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
