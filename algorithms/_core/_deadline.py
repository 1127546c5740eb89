"""When a search must end: at its time limit, or at Ctrl-C."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from rap_problems._core import checking_time

from ._ctrl_c import raising_at_ctrl_c, was_pressed
from ._outcome import Outcome

_SECONDS_A_REPORT = 1.0
# The seconds past its limit that a search may take to score its first design.
_SECONDS_FOR_A_FIRST_DESIGN = 0.5


class StopSearch(BaseException):
    """Unwinds a search that is out of time or evaluations.

    It is no `Exception`, so that a plug-in's `except Exception` lets it through.
    """

    def __init__(self, deadline: "Deadline | None" = None) -> None:
        # The one that has passed, if that is why.
        self.deadline = deadline


class Deadline:
    """The time that a search has left, counted from now. With no `seconds`, it has no end.

    A search looks at the clock often, so that is also where its progress is reported.
    """

    def __init__(self, seconds: float | None = None) -> None:
        self._start = time.perf_counter()
        self.limit = math.inf if seconds is None else seconds
        # When the step under way must end, which may be before the limit.
        self._seconds = self.limit
        self.kept_back = 0.0
        # The seconds that a slow proof may take, once there is a good design with a bound.
        self.patience = math.inf
        # When the search must show that it is worth going on with, and the test of that.
        self._review: tuple[float, Callable[[Outcome], bool]] | None = None
        self._has_failed_review = False
        self._interrupted = False
        # Whether there is a design to end with, so that nothing is worth being late for.
        self.has_design = False
        # If set, it is called now and then with the search's best design and bound so far.
        self.report: Callable[[Outcome], None] | None = None
        self._so_far: Callable[[], Outcome] | None = None
        self._next_report = _SECONDS_A_REPORT

    @property
    def interrupted(self) -> bool:
        return self._interrupted or was_pressed()

    @interrupted.setter
    def interrupted(self, interrupted: bool) -> None:
        self._interrupted = interrupted

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def left(self) -> float:
        """The seconds left, which are none after Ctrl-C."""
        if self._review and self.elapsed >= self._review[0]:
            (_, is_promising), self._review = self._review, None
            self._has_failed_review = not is_promising(self._outcome_so_far())
        is_over = self.interrupted or self._has_failed_review
        return 0.0 if is_over else max(0.0, self._end - self.elapsed)

    def _outcome_so_far(self) -> Outcome:
        return self._so_far() if self._so_far else Outcome(None)

    @property
    def _end(self) -> float:
        return min(self._seconds, self.limit - self.kept_back)

    @property
    def passed(self) -> bool:
        return self.left == 0

    def keep_back(self, seconds: float) -> None:
        """End so long before the limit, for work that follows, but leave the search half of it.

        What is kept back never falls, so that time that is up stays so.
        """
        self.kept_back = max(self.kept_back, min(seconds, self.limit / 2))

    def check(self) -> None:
        """Raise `StopSearch` if the time is up."""
        if self.passed:
            raise StopSearch(self)
        self.report_if_due()

    def check_while_scoring(self) -> None:
        """As `check`, but a search that has no design yet may be a little late."""
        if self.has_design or self.elapsed > self._end + _SECONDS_FOR_A_FIRST_DESIGN:
            self.check()
        self.report_if_due()

    def report_if_due(self) -> None:
        if self.report and self.elapsed >= self._next_report:
            self._next_report = math.inf  # Making the report may look at the clock too.
            try:
                self.report(self._outcome_so_far())
            finally:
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

    def share_of_rest(self, share: float) -> AbstractContextManager[None]:
        """Within the block, time is up after this share of what is left of it now."""
        return self.at_most(self.left * share)

    @contextmanager
    def at_most(self, seconds: float) -> Iterator[None]:
        """Within the block, time is up after so many seconds, if not before."""
        whole, self._seconds = self._seconds, min(self._seconds, self.elapsed + seconds)
        try:
            yield
        finally:
            self._seconds = whole

    @contextmanager
    def reviewed(self, share: float, is_promising: Callable[[Outcome], bool]) -> Iterator[None]:
        """Within the block, time is up after this share of it, unless the search is promising."""
        self._review = self.elapsed + self.left * share, is_promising
        try:
            yield
        finally:
            self._review, self._has_failed_review = None, False

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Leave the block quietly when the search stops, so that its best so far can be used.

        Within the block, slow scoring looks at the clock too.
        """
        try:
            with (
                self.until_interrupted(),
                raising_at_ctrl_c(),
                checking_time(self.check_while_scoring),
            ):
                yield
        except StopSearch as stop:
            # Another deadline is that of a search around this one, which must end as well.
            if stop.deadline not in (None, self):
                raise

    @contextmanager
    def until_interrupted(self) -> Iterator[None]:
        """Leave the block quietly at Ctrl-C. The clock does not end it."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True
