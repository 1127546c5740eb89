"""Let a search look at its clock between the options of a user's model, which may be slow."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_checks: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("time_checks", default=())


@contextmanager
def checking_time(check: Callable[[], None]) -> Iterator[None]:
    """Within the block, `check` is called before each option that a user's model must compute."""
    token = _checks.set((*_checks.get(), check))
    try:
        yield
    finally:
        _checks.reset(token)


def check_search_time() -> None:
    for check in _checks.get():
        check()
