"""A command in a process of its own, which has the slow libraries imported already."""

import multiprocessing
import os
import sys

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(
    ["rap_problems", "algorithms", "tuning", "scipy.stats", "matplotlib.figure", "optuna"]
)


def run_command(arguments, folder):
    """Its exit status, and all that it has printed."""
    process = _CONTEXT.Process(target=_run, args=(arguments, folder))
    process.start()
    process.join()
    return process.exitcode, (folder / "printed.log").read_text("utf-8")


def _run(arguments, folder):
    from joblib.externals.loky import get_reusable_executor

    from rapopt._cli import main

    os.chdir(folder)
    sys.stdout = sys.stderr = (folder / "printed.log").open("w", 1, encoding="utf-8")
    try:
        main(arguments)
    finally:
        # Such a process would wait for joblib's idle workers, where a plain one ends them.
        get_reusable_executor(reuse=True).shutdown()
