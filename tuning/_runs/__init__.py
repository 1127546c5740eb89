"""Seeded runs: the problems that they are of, the workers that make them, and their journal."""

from ._case import Case, case_of, digest_of
from ._finding import find_references
from ._front_reference import FrontReference
from ._journal import STUDY_FORMAT, Journal, read_runs
from ._plugin_code import code_digest, imports_digest
from ._record import RunRecord
from ._reference import Reference
from ._runner import NoWorkers, Runner, UnfinishedError
from ._task import Task
from ._workers import checked_jobs, open_workers
from ._workers._local import in_processes

__all__ = [
    "STUDY_FORMAT",
    "Case",
    "FrontReference",
    "Journal",
    "NoWorkers",
    "Reference",
    "RunRecord",
    "Runner",
    "Task",
    "UnfinishedError",
    "case_of",
    "checked_jobs",
    "code_digest",
    "digest_of",
    "find_references",
    "imports_digest",
    "in_processes",
    "open_workers",
    "read_runs",
]
