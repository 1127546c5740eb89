"""`ui`: serve the workbench to this machine alone, until Ctrl-C."""

import secrets
import socket
import threading
import webbrowser
from contextlib import ExitStack, closing, suppress

import uvicorn

from rap_problems import InputError

from ..._console import tell, write
from ._guard import LOOPBACK, Guard
from ._jobs import Jobs
from ._opening import open_given
from ._routes import Workbench
from ._store import open_store


def serve(problem: str | None, port: int, *, opens_browser: bool) -> None:
    given = None if problem is None else open_given(problem)
    with ExitStack() as stack:
        listener = stack.enter_context(_listening(port))
        store = stack.enter_context(open_store(problem, given))
        jobs = stack.enter_context(closing(Jobs(store)))
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        guarded = Guard(Workbench(store, jobs, problem).application(token), port, token)
        config = uvicorn.Config(
            guarded, log_level="error", lifespan="off", ws="none", timeout_graceful_shutdown=1
        )
        address = f"http://{LOOPBACK}:{port}/{token}/"
        write(address + "\n")
        tell("workbench", f"open that address. Edits are kept in {store.folder}. Ctrl-C ends it.")
        if opens_browser:
            # A browser that runs in the terminal does not return until it is closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run(sockets=[listener])


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0]
        raise InputError(f"port {port} cannot be used ({cause}); give another --port.") from None
