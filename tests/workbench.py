"""A workbench in a process of its own, as a user starts it."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

from tests.cases import ROOT


@contextmanager
def workbench(home, *arguments):
    """Its address. It keeps its edits under `home`, and must end quietly at Ctrl-C."""
    places = dict.fromkeys(["HOME", "XDG_CONFIG_HOME"], str(home))
    process = subprocess.Popen(
        [sys.executable, "-m", "rapopt", "ui", "--no-browser", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        cwd=home,
        env={**os.environ, **places, "PYTHONPATH": str(ROOT)},
    )
    try:
        yield process.stdout.readline().strip()
    finally:
        process.send_signal(signal.SIGINT)
        try:
            _, told = process.communicate(timeout=20)
        finally:
            process.kill()
    assert "Traceback" not in told, told
