"""When a search must end: at its time limit, or at Ctrl-C."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager


class StopSearch(BaseException):
    """Unwinds a search that is out of time or evaluations.

    It is no `Exception`, so that a plug-in's `except Exception` lets it through.
    """


class Deadline:
    """The time that a search has left, counted from now. With no `seconds`, it has no end."""

    def __init__(self, seconds: float | None = None) -> None:
        self._start = time.perf_counter()
        self._seconds = math.inf if seconds is None else seconds
        self.interrupted = False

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
