"""Workers on any number of machines, through a Dask scheduler."""

import logging
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib.metadata import version
from itertools import islice
from typing import Any

from rap_problems import InputError
from rap_problems._fields import shown

from .._record import Record
from .._task import Task, packed, perform_packed

_SECONDS_TO_CONNECT = 5
_SECONDS_FOR_A_WORKER = 60


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self.count = max(1, int(sum(client.nthreads().values())))

    def perform(self, tasks: Sequence[Task]) -> Generator[Record, None, None]:
        from distributed import KilledWorker, as_completed

        # Lazily, so that the scheduler holds only a few tasks for each thread.
        futures = (self._client.submit(perform_packed, packed(task), pure=False) for task in tasks)
        try:
            finished = as_completed(list(islice(futures, 4 * self.count)), loop=self._client.loop)
            for future in finished:
                yield future.result()
                finished.update(list(islice(futures, 1)))
        except (CancelledError, KilledWorker, OSError) as error:
            raise InputError(
                f"the cluster at {self._address} stopped working ({type(error).__name__}). "
                "The finished runs are kept: run the same command again when it is back."
            ) from None


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "rapopt[dask]".') from None
    try:
        # A client that is given a malformed address hangs, and logs tracebacks.
        get_address_host_port(address)
    except (TypeError, ValueError):
        raise InputError(
            f"scheduler is {shown(address)}; it must be an address such as tcp://127.0.0.1:8786."
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    try:
        _check_workers(client, address)
        yield Cluster(client, address)
    finally:
        # A client that has lost its scheduler logs a traceback when its reconnecting is cut off.
        log = logging.getLogger("distributed.client")
        was_disabled, log.disabled = log.disabled, True
        try:
            client.close()
        finally:
            log.disabled = was_disabled


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
    except TimeoutError:
        raise InputError(
            f"the scheduler at {address} has no workers; start some with `dask worker {address}`."
        ) from None
    ours = version("rapopt")
    for worker, theirs in client.run(version, "rapopt", on_error="return").items():
        if theirs != ours:
            has = f"rapopt {theirs}" if isinstance(theirs, str) else "no rapopt"
            raise InputError(f"the worker at {worker} has {has}; install rapopt {ours} there.")
