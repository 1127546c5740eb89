"""The clock of a command, which starts when its problem has been read."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from algorithms._core import Deadline
from rap_problems import System

# About what a result takes for each subsystem, to be rated, given its notes and printed, and
# what it takes where they share a pool.
_SECONDS_A_SUBSYSTEM, _SECONDS_IN_A_POOL = 6e-4, 1e-3
# About what a report adds: for its plots, and for each subsystem.
_SECONDS_A_REPORT, _REPORT_SECONDS_A_SUBSYSTEM = 2.4, 2e-4
# How late the result may be: a share of the limit, and some seconds.
_LATE_SHARE, _LATE_SECONDS = 0.05, 0.3

_report_follows: ContextVar[bool] = ContextVar("report_follows", default=False)


@contextmanager
def leaving_time_for_a_report(report: Path | None) -> Iterator[None]:
    """Within the block, a command ends early enough for a report to be drawn, if one is wanted."""
    token = _report_follows.set(report is not None)
    try:
        yield
    finally:
        _report_follows.reset(token)


def command_deadline(system: System, time_limit: float | None) -> Deadline:
    """A deadline from now, which keeps back the time to give the result."""
    deadline, size = Deadline(time_limit), len(system.subsystems)
    needed = size * (_SECONDS_IN_A_POOL if system.crews == "pooled" else _SECONDS_A_SUBSYSTEM)
    if _report_follows.get():
        needed += _SECONDS_A_REPORT + _REPORT_SECONDS_A_SUBSYSTEM * size
    deadline.keep_back(needed - _LATE_SHARE * deadline.limit - _LATE_SECONDS)
    return deadline
