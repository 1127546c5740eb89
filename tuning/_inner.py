"""All that the project's other packages may use of this one, beside its public names.

It is no part of the public interface. A name's module is imported when the name is first used,
since `rapopt solve` needs almost none of them, and Optuna is slow to import.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._case import Case, case_of, digest_of
    from ._final import finalists_among, with_final
    from ._history import History, Trial
    from ._journal import STUDY_FORMAT, Journal, read_runs
    from ._optuna._storage import StoredStudy
    from ._optuna._study import run_study
    from ._plugin_code import code_digest, imports_digest
    from ._ranking import OverallTest, Ranking, Standing, rank_overall, with_a_design
    from ._ranks import SIGNIFICANCE, RankTest, rank_tests
    from ._record import RunRecord
    from ._reference import Reference, find_references
    from ._runner import NoWorkers, Runner, UnfinishedError
    from ._sample import Sample, Summary, take_samples
    from ._scoring import SettingScorer, score
    from ._search_range import search_ends
    from ._secrets import shown_url, without_password
    from ._space import Factor, Range, declared_space, setting_of
    from ._space_table import check_storable, read_space, space_table
    from ._taguchi._experiment import (
        AVAILABILITY,
        Confirmation,
        Experiment,
        rounds_needed,
        run_experiment,
    )
    from ._taguchi._plan import PAPER_FACTORS, plan_of, taguchi_space
    from ._task import Task
    from ._verdict import Verdict, judge
    from ._workers import checked_jobs, open_workers
    from ._workers._local import in_processes

__all__ = [
    "AVAILABILITY",
    "PAPER_FACTORS",
    "SIGNIFICANCE",
    "STUDY_FORMAT",
    "Case",
    "Confirmation",
    "Experiment",
    "Factor",
    "History",
    "Journal",
    "NoWorkers",
    "OverallTest",
    "Range",
    "RankTest",
    "Ranking",
    "Reference",
    "RunRecord",
    "Runner",
    "Sample",
    "SettingScorer",
    "Standing",
    "StoredStudy",
    "Summary",
    "Task",
    "Trial",
    "UnfinishedError",
    "Verdict",
    "case_of",
    "check_storable",
    "checked_jobs",
    "code_digest",
    "declared_space",
    "digest_of",
    "finalists_among",
    "find_references",
    "imports_digest",
    "in_processes",
    "judge",
    "open_workers",
    "plan_of",
    "rank_overall",
    "rank_tests",
    "read_runs",
    "read_space",
    "rounds_needed",
    "run_experiment",
    "run_study",
    "score",
    "search_ends",
    "setting_of",
    "shown_url",
    "space_table",
    "taguchi_space",
    "take_samples",
    "with_a_design",
    "with_final",
    "without_password",
]

_HOMES = {
    "AVAILABILITY": "._taguchi._experiment",
    "Case": "._case",
    "Confirmation": "._taguchi._experiment",
    "Experiment": "._taguchi._experiment",
    "Factor": "._space",
    "History": "._history",
    "Journal": "._journal",
    "NoWorkers": "._runner",
    "OverallTest": "._ranking",
    "PAPER_FACTORS": "._taguchi._plan",
    "Range": "._space",
    "RankTest": "._ranks",
    "Ranking": "._ranking",
    "Reference": "._reference",
    "RunRecord": "._record",
    "Runner": "._runner",
    "SIGNIFICANCE": "._ranks",
    "STUDY_FORMAT": "._journal",
    "Sample": "._sample",
    "SettingScorer": "._scoring",
    "Standing": "._ranking",
    "StoredStudy": "._optuna._storage",
    "Summary": "._sample",
    "Task": "._task",
    "Trial": "._history",
    "UnfinishedError": "._runner",
    "Verdict": "._verdict",
    "case_of": "._case",
    "check_storable": "._space_table",
    "checked_jobs": "._workers",
    "code_digest": "._plugin_code",
    "declared_space": "._space",
    "digest_of": "._case",
    "finalists_among": "._final",
    "find_references": "._reference",
    "imports_digest": "._plugin_code",
    "in_processes": "._workers._local",
    "judge": "._verdict",
    "open_workers": "._workers",
    "plan_of": "._taguchi._plan",
    "rank_overall": "._ranking",
    "rank_tests": "._ranks",
    "read_runs": "._journal",
    "read_space": "._space_table",
    "rounds_needed": "._taguchi._experiment",
    "run_experiment": "._taguchi._experiment",
    "run_study": "._optuna._study",
    "score": "._scoring",
    "search_ends": "._search_range",
    "setting_of": "._space",
    "shown_url": "._secrets",
    "space_table": "._space_table",
    "taguchi_space": "._taguchi._plan",
    "take_samples": "._sample",
    "with_a_design": "._ranking",
    "with_final": "._final",
    "without_password": "._secrets",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name], __package__), name)
