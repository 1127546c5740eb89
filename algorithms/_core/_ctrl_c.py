"""Keep a first Ctrl-C from throwing a result away, wherever in a command it falls."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class _Hold:
    was_pressed: bool = False


_hold: ContextVar[_Hold | None] = ContextVar("hold", default=None)
_may_raise: ContextVar[bool] = ContextVar("may_raise", default=False)


@contextmanager
def holding_ctrl_c() -> Iterator[None]:
    """Within the block, a first Ctrl-C ends every deadline, and lets all other work finish.

    A second one raises `KeyboardInterrupt` as usual.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    hold = _Hold()

    def on_ctrl_c(*_: object) -> None:
        is_second, hold.was_pressed = hold.was_pressed, True
        if is_second or _may_raise.get():
            raise KeyboardInterrupt

    token = _hold.set(hold)
    signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        _hold.reset(token)


@contextmanager
def raising_at_ctrl_c() -> Iterator[None]:
    """For work that can be left at any point: within the block, Ctrl-C is not held."""
    token = _may_raise.set(True)
    try:
        yield
    finally:
        _may_raise.reset(token)


def was_pressed() -> bool:
    hold = _hold.get()
    return hold is not None and hold.was_pressed
