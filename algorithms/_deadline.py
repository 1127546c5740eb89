"""When a search must end: at its time limit, or at Ctrl-C."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._outcome import Outcome

_SECONDS_A_REPORT = 1.0


class StopSearch(BaseException):
    """Unwinds a search that is out of time or evaluations.

    It is no `Exception`, so that a plug-in's `except Exception` lets it through.
    """


class Deadline:
    """The time that a search has left, counted from now. With no `seconds`, it has no end.

    A search looks at the clock often, so that is also where its progress is reported.
    """

    def __init__(self, seconds: float | None = None) -> None:
        self._start = time.perf_counter()
        self._seconds = math.inf if seconds is None else seconds
        self.interrupted = False
        # If set, it is called now and then with the search's best design and bound so far.
        self.report: Callable[[Outcome], None] | None = None
        self._so_far: Callable[[], Outcome] | None = None
        self._next_report = _SECONDS_A_REPORT

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def left(self) -> float:
        """The seconds left, which are none after Ctrl-C."""
        return 0.0 if self.interrupted else max(0.0, self._seconds - self.elapsed)

    @property
    def passed(self) -> bool:
        return self.left == 0

    def check(self) -> None:
        """Raise `StopSearch` if the time is up."""
        if self.passed:
            raise StopSearch
        self.report_if_due()

    def report_if_due(self) -> None:
        if self.report and self.elapsed >= self._next_report:
            self._next_report = math.inf  # Making the report may look at the clock too.
            self.report(self._so_far() if self._so_far else Outcome(None))
            self._next_report = self.elapsed + _SECONDS_A_REPORT

    @contextmanager
    def showing(self, so_far: Callable[[], Outcome]) -> Iterator[None]:
        """Within the block, reports ask `so_far`, unless it is part of a search that has one."""
        outer, self._so_far = self._so_far, self._so_far or so_far
        try:
            yield
        finally:
            self._so_far = outer

    @contextmanager
    def shortened(self, share: float) -> Iterator[None]:
        """Within the block, time is up after this share of it."""
        whole, self._seconds = self._seconds, self._seconds * share
        try:
            yield
        finally:
            self._seconds = whole

    @contextmanager
    def share_of_rest(self, share: float) -> Iterator[None]:
        """Within the block, time is up after this share of what is left of it now."""
        whole, self._seconds = self._seconds, self.elapsed + self.left * share
        try:
            yield
        finally:
            self._seconds = whole

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Leave the block quietly when the search stops, so that its best so far can be used."""
        try:
            yield
        except StopSearch:
            pass
        except KeyboardInterrupt:
            self.interrupted = True
