"""Whether the versions on a Dask cluster can work with those of this process.

Another version of rapopt never can, since its runs may end otherwise. Another Dask or Python often
can, but some crash a worker or hang a study, and only trying them tells which.
"""

import sys
import time
from collections.abc import Collection, Mapping
from importlib.metadata import version
from typing import Any

from rap_problems import InputError

_SECONDS_FOR_A_PROBE = 60
_SECONDS_BETWEEN_POLLS = 0.02


def our_python() -> str:
    """Python's minor version, such as 3.11, which decides its bytecode."""
    return f"{sys.version_info.major}.{sys.version_info.minor}"


def our_versions() -> dict[str, str]:
    """The versions of Dask and Python here."""
    return {"Dask": version("distributed"), "Python": our_python()}


def named(versions: Mapping[str, str]) -> str:
    """Versions in words, such as "Dask 2025.1.0 and Python 3.11"."""
    return " and ".join(f"{name} {number}" for name, number in versions.items())


def check_workers(client: Any, workers: Collection[str], report: Mapping[str, Any]) -> None:
    """Refuse any of `workers` that cannot be used. `report` is from `Client.get_versions`."""
    ours = version("rapopt")
    for worker in workers:
        if (theirs := report["workers"][worker]["packages"].get("rapopt")) != ours:
            has = f"rapopt {theirs}" if theirs else "no rapopt"
            raise InputError(
                f"the worker at {worker} has {has}; install rapopt {ours} there, and start it "
                "again. Any finished runs are kept."
            )
    scheduler = f"the scheduler at {client.scheduler.address}"
    for worker in workers:
        places = {
            scheduler: _differences(report["scheduler"]),
            f"the worker at {worker}": _differences(report["workers"][worker]),
        }
        unlike = [f"{place} has {named(found)}" for place, found in places.items() if found]
        if unlike and not _passes_probe(client, worker):
            raise InputError(
                f"{', and '.join(unlike)}, and a trial task did not come back; install "
                f"{named(our_versions())} there, as this command has. Any finished runs are kept."
            )


def _differences(report: Mapping[str, Any]) -> dict[str, str]:
    """The versions of Dask and Python in one machine's report that are not ours."""
    packages, ours = report["packages"], our_versions()
    theirs = {
        "Dask": packages["distributed"],
        "Python": ".".join(packages["python"].split(".")[:2]),
    }
    return {name: number for name, number in theirs.items() if number != ours[name]}


def _passes_probe(client: Any, worker: str) -> bool:
    """Whether the worker makes a trivial task, and gives its result back in time."""
    deadline = time.monotonic() + _SECONDS_FOR_A_PROBE
    try:
        probe = client.submit(abs, -1, workers=[worker], priority=1, pure=False)
        # A task that is tied to a dead worker would wait for it for ever.
        while not probe.done() and worker in client.nthreads() and time.monotonic() < deadline:
            time.sleep(_SECONDS_BETWEEN_POLLS)
        return bool(probe.done() and probe.result(timeout=_SECONDS_FOR_A_PROBE) == 1)
    except Exception:
        # Versions that do not fit fail in ways that no list could hold.
        return False
