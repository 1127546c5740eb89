"""A Taguchi experiment as JSON data and as CSV tables, for `tune` and `reproduce`."""

import math
from collections.abc import Sequence
from typing import Any

from tuning._runs import Reference
from tuning._taguchi import Confirmation, Experiment

from ._run_rows import Row, stage_rows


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
        "anova": anova_rows(experiment),
        "predicted_mean": analysis.predicted_mean,
        "predicted_sn_ratio": analysis.predicted_sn_ratio,
        "confirmation": _confirmed(experiment.predicted),
        "best_row": _confirmed(experiment.best_row),
    }


def anova_rows(experiment: Experiment) -> list[dict[str, Any]]:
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
    return {"array": array, "anova": anova_rows(experiment)}


def experiment_runs(experiment: Experiment, references: Sequence[Reference]) -> list[Row]:
    size, rows = len(references), []
    for start in range(0, len(experiment.records), size):
        stage = f"row {start // size % len(experiment.plan.levels) + 1}"
        rows += stage_rows(stage, references, experiment.records[start : start + size])
    rows += stage_rows("best levels", references, experiment.predicted.records)
    return rows + stage_rows("best row", references, experiment.best_row.records)
