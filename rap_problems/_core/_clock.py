"""Let whoever waits for slow work look at the clock in the middle of it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_checks: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("time_checks", default=())


@contextmanager
def checking_time(check: Callable[[], None]) -> Iterator[None]:
    """Within the block, `check` is called between the steps of slow work. It may raise to end it.

    Such a step is one option of a user's model, or a part of a long chain or of a pool's sums.
    """
    token = _checks.set((*_checks.get(), check))
    try:
        yield
    finally:
        _checks.reset(token)


def look_at_clock() -> None:
    """Call this only where an exception leaves nothing half-remembered."""
    for check in _checks.get():
        check()
