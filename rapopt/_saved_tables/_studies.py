"""The tables in a study's folder, by the names of their CSV files."""

from collections.abc import Sequence
from dataclasses import asdict

from tuning._runs import Reference
from tuning._settings import History
from tuning._taguchi import Experiment

from .._paper._printed import INSTANCES, TAGUCHI_INSTANCE
from .._result_data._comparison import ComparisonData
from .._result_data._experiment import anova_rows
from .._result_data._repeated_runs import RepeatedRunsData
from .._result_data._reproduction import ReproductionData
from .._result_data._tuning import TuningData
from ._runs import Row, sample_rows, stage_rows


def repeated_run_tables(result: RepeatedRunsData) -> dict[str, list[Row]]:
    return {
        "runs": sample_rows(result._samples),
        "summary": [asdict(row) for row in result.rows],
        "tests": [asdict(test) for test in result.tests],
    }


def comparison_tables(result: ComparisonData) -> dict[str, list[Row]]:
    return {
        **repeated_run_tables(result),
        "ranking": [asdict(standing) for standing in result.ranking],
        "overall_tests": [asdict(test) for test in result.overall_tests],
    }


def reproduction_tables(result: ReproductionData) -> dict[str, list[Row]]:
    tables = repeated_run_tables(result)
    reference = result._samples[INSTANCES.index(TAGUCHI_INSTANCE)][0].reference
    for algorithm, experiment in result._experiments.items():
        own = _experiment_tables(experiment)
        own["runs"] = _experiment_runs(experiment, [reference])
        tables |= {f"{algorithm}-{name}": rows for name, rows in own.items()}
    return tables


def tuning_tables(result: TuningData) -> dict[str, list[Row]]:
    search, references = result._search, result._references
    if isinstance(search, Experiment):
        tables = _experiment_tables(search)
        runs = _experiment_runs(search, references)
    else:
        tables = {"trials": _trial_rows(search)}
        runs = [
            row
            for number, trial in enumerate(search.trials)
            for row in stage_rows(f"trial {number}", references, trial.records)
        ]
        for finalist in search.finalists:
            runs += stage_rows("final", references, finalist.records)
    runs = [row | {"algorithm": result._label} for row in (*runs, *result._verdict_runs)]
    return {"runs": runs, **tables}


def _experiment_tables(experiment: Experiment) -> dict[str, list[Row]]:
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


def _experiment_runs(experiment: Experiment, references: Sequence[Reference]) -> list[Row]:
    size, rows = len(references), []
    for start in range(0, len(experiment.records), size):
        stage = f"row {start // size % len(experiment.plan.levels) + 1}"
        rows += stage_rows(stage, references, experiment.records[start : start + size])
    rows += stage_rows("best levels", references, experiment.predicted.records)
    return rows + stage_rows("best row", references, experiment.best_row.records)


def _trial_rows(history: History) -> list[Row]:
    return [
        {
            "trial": number,
            "score": trial.score,
            "pruned": trial.pruned,
            "runs": trial.runs,
            **{f"parameters.{name}": value for name, value in trial.setting.items()},
        }
        for number, trial in enumerate(history.trials)
    ]
