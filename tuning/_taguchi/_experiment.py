"""Run an orthogonal array, and confirm the setting that it predicts to be best."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from algorithms._core import Value
from rap_problems._core import Floats

from .._runs import RunRecord
from .._settings import SettingScorer
from .._taguchi_analysis import TaguchiAnalysis, analyze_taguchi, sn_ratios
from ._plan import Plan

# Far from the seeds of the array's own runs.
_CONFIRMATION_SEEDS = 1_000_000_000


@dataclass(frozen=True)
class Response:
    """The figure that an experiment measures.

    `of` takes the runs of several rounds, and gives a number for each.
    """

    name: str
    better: Literal["larger", "smaller"]
    of: Callable[[SettingScorer, Sequence[RunRecord]], Floats]


def _mean_scores(scorer: SettingScorer, runs: Sequence[RunRecord]) -> Floats:
    means: Floats = scorer.scores(runs).mean(axis=1).clip(0)
    return means


def _availabilities(scorer: SettingScorer, runs: Sequence[RunRecord]) -> Floats:
    return np.array([run.availability or 0.0 for run in runs])


SCORE = Response("score", "smaller", _mean_scores)
# The paper's response, for an experiment on one problem.
AVAILABILITY = Response("availability", "larger", _availabilities)


@dataclass(frozen=True)
class Confirmation:
    """A setting run again on new seeds."""

    setting: dict[str, Value]
    mean: float
    sn_ratio: float
    records: Sequence[RunRecord]


@dataclass(frozen=True, eq=False)
class Experiment:
    """A finished Taguchi experiment, with its analysis and its confirmation.

    `responses` is rows × replications. `records` are in the order of the plan's rounds.

    Main effects miss interactions, so the array's best row is confirmed beside the prediction.
    """

    plan: Plan
    response: Response
    responses: Floats
    records: Sequence[RunRecord]
    analysis: TaguchiAnalysis
    predicted: Confirmation
    best_row: Confirmation

    @property
    def best(self) -> Confirmation:
        def merit(each: Confirmation) -> tuple[bool, float]:
            return all(run.error is None for run in each.records), each.sn_ratio

        return max(self.predicted, self.best_row, key=merit)


def rounds_needed(plan: Plan, replications: int) -> int:
    return (len(plan.levels) + 2) * replications


def run_experiment(
    scorer: SettingScorer, plan: Plan, replications: int, seed: int, response: Response = SCORE
) -> Experiment:
    records = scorer.run(plan.rounds(replications, seed))
    scorer = scorer.improved_by(records)
    responses = response.of(scorer, records).reshape(replications, -1).T
    analysis = analyze_taguchi(plan.levels, responses, better=response.better)

    rows = (analysis.best_levels, plan.levels[analysis.sn_ratios.argmax()].tolist())
    settings = [plan.setting(row) for row in rows]
    seeds = [seed + _CONFIRMATION_SEEDS + place for place in range(replications)]
    runs = [scorer.run((setting, each) for each in seeds) for setting in settings]
    again = np.array([response.of(scorer, each) for each in runs])
    # With the array's responses, so that a response of 0 counts the same in both.
    ratios = sn_ratios(np.vstack([again, responses]), response.better)
    predicted, best_row = (
        Confirmation(settings[i], float(again[i].mean()), float(ratios[i]), runs[i]) for i in (0, 1)
    )
    return Experiment(plan, response, responses, records, analysis, predicted, best_row)
