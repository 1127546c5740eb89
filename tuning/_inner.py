"""All that the project's other packages may use of this one, beside its public names.

It is no part of the public interface. Optuna is slow to import, so the names that need it are
loaded when first asked for.
"""

import importlib
from typing import TYPE_CHECKING

from ._case import Case, case_of, digest_of
from ._history import History
from ._journal import FORMAT, Journal
from ._plugin_code import code_digest
from ._ranks import SIGNIFICANCE, RankTest, rank_tests
from ._record import Record
from ._reference import Reference, find_references
from ._runner import Runner
from ._sample import Sample, Summary, take_samples
from ._scoring import Scorer, score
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
from ._workers import open_workers

if TYPE_CHECKING:
    from ._optuna._storage import StoredStudy
    from ._optuna._study import run_study

__all__ = [
    "AVAILABILITY",
    "FORMAT",
    "PAPER_FACTORS",
    "SIGNIFICANCE",
    "Case",
    "Confirmation",
    "Experiment",
    "Factor",
    "History",
    "Journal",
    "Range",
    "RankTest",
    "Record",
    "Reference",
    "Runner",
    "Sample",
    "Scorer",
    "StoredStudy",
    "Summary",
    "Task",
    "Verdict",
    "case_of",
    "check_storable",
    "code_digest",
    "declared_space",
    "digest_of",
    "find_references",
    "judge",
    "open_workers",
    "plan_of",
    "rank_tests",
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
    "without_password",
]

_LOADED_LATER = {"StoredStudy": "._optuna._storage", "run_study": "._optuna._study"}


def __getattr__(name: str) -> object:
    if name not in _LOADED_LATER:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_LOADED_LATER[name], __package__), name)
