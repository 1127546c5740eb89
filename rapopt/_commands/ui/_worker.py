"""A process for slow work, so that the work can be stopped and never holds up the server."""

import _thread
import multiprocessing
import os
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

from algorithms._core import holding_ctrl_c
from rap_problems import InputError
from rap_problems._core import describe

from ..._plugins import load_installed_plugins, load_plugin, loaded_files
from ..._rendering._origin import arguments

Returned = TypeVar("Returned")
# Told the share of the work that is done, if that is known, and a line on how it stands.
Tell = Callable[[float | None, str], None]
_INTERRUPT = "interrupt"


class Worker:
    """It runs one call at a time. `interrupt` and `end` are for other threads than the caller's."""

    def __init__(self, warm_up: Callable[[], None]) -> None:
        self._warm_up = warm_up
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        arguments = (far_end, loaded_files(), self._warm_up)
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        self._process.start()
        far_end.close()

    def call(self, task: Callable[[Tell], Returned], tell: Tell = lambda *_: None) -> Returned:
        """Run `task` there. Its first word of progress says that it can be interrupted."""
        if not self._process.is_alive():
            self._start()
        try:
            self._pipe.send(task)
            while (reply := self._pipe.recv())[0] == "progress":
                tell(*reply[1])
        except (EOFError, OSError):
            self.end()
            raise InputError("the work was ended before it had a result.") from None
        if reply[0] == "error":
            raise InputError(reply[1])
        returned: Returned = reply[1]
        return returned

    def interrupt(self) -> None:
        """As Ctrl-C does to a command."""
        with suppress(OSError):
            self._pipe.send(_INTERRUPT)

    def end(self) -> None:
        self._process.kill()
        self._process.join()


def _serve(pipe: Connection, plug_ins: list[Path], warm_up: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr
    arguments.set(("ui",))
    tasks: queue.Queue[Callable[[Tell], Any]] = queue.Queue()
    threading.Thread(target=_listen, args=[pipe, tasks], daemon=True).start()
    load_installed_plugins()
    for path in plug_ins:
        load_plugin(path)
    warm_up()
    while True:
        pipe.send(_outcome_of(tasks.get(), lambda *news: pipe.send(("progress", news))))


def _listen(pipe: Connection, tasks: "queue.Queue[Any]") -> None:
    with suppress(EOFError, OSError):
        while True:
            if (message := pipe.recv()) == _INTERRUPT:
                _thread.interrupt_main()
            else:
                tasks.put(message)
    os._exit(0)  # The server is gone.


def _outcome_of(task: Callable[[Tell], Any], tell: Tell) -> tuple[str, Any]:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with holding_ctrl_c():
            tell(None, "")
            return "result", task(tell)
    except InputError as error:
        return "error", str(error)
    except KeyboardInterrupt:
        return "error", "the work was stopped before it had a result."
    except Exception as error:
        traceback.print_exc()
        return "error", f"rapopt failed: {describe(error)}"
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
