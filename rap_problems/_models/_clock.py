"""Let a search look at its clock between the options of a user's model, which may be slow."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_check: ContextVar[Callable[[], None] | None] = ContextVar("check_time", default=None)


@contextmanager
def checking_time(check: Callable[[], None]) -> Iterator[None]:
    """Within the block, `check` is called before each option that a user's model must compute."""
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def check_search_time() -> None:
    if check := _check.get():
        check()
