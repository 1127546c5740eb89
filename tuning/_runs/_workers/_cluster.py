"""Workers on any number of machines, through a Dask scheduler."""

import logging
import pickle
import time
import warnings
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from rap_problems import InputError
from rap_problems._core import shown

from .._record import RunRecord
from .._task import Task
from ._sealed import sealed
from ._versions import check_workers, named, our_versions

_SECONDS_TO_CONNECT = 5
_SECONDS_FOR_A_WORKER = 60
_SECONDS_BETWEEN_ROLL_CALLS = 0.25
_SECONDS_BETWEEN_POLLS = 0.002
# Enough that no thread waits for its next run, and few enough to keep the scheduler light.
_RUNS_PER_THREAD = 4
_KEPT = "The finished runs are kept"


class Cluster:
    """The workers of a scheduler, which may come and go.

    `count` is the number of their threads at the last roll call.
    """

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self.count = 1
        self._checked: set[str] = set()
        self._empty_since: float | None = None
        self._wait_for_a_worker()

    def perform(self, tasks: Sequence[Task]) -> Generator[RunRecord, None, None]:
        from distributed import as_completed

        # It fetches each result at once, so none is lost with its worker and none is waited for.
        sent = as_completed(loop=self._client.loop, with_results=True, raise_errors=False)
        unsent, unfinished = iter(tasks), len(tasks)
        while unfinished:
            for task in islice(unsent, max(0, _RUNS_PER_THREAD * self.count - sent.count())):
                run = sealed(task)
                with self._talking():
                    sent.add(self._client.submit(pickle.loads, run, pure=False))
            replies = _next_replies(sent)
            # Before any reply is taken, since it may be from a worker that has just joined.
            self._roll_call()
            yield from (reply for reply in replies if isinstance(reply, RunRecord))
            for reply in replies:
                if not isinstance(reply, RunRecord):
                    raise self._failure(reply)
            unfinished -= len(replies)

    def _wait_for_a_worker(self) -> None:
        deadline = time.monotonic() + _SECONDS_FOR_A_WORKER
        while not self._count_workers():
            if time.monotonic() > deadline:
                raise InputError(
                    f"the scheduler at {self._address} has no workers; {self._start_workers()}."
                )
            time.sleep(_SECONDS_BETWEEN_ROLL_CALLS)

    def _roll_call(self) -> None:
        """Count the workers in the midst of a study, and give up if there are none for long."""
        if self._count_workers():
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            warnings.warn(
                f"the scheduler at {self._address} lost its last worker at "
                f"{time.strftime('%X')}; waiting {_SECONDS_FOR_A_WORKER:g} s for another.",
                stacklevel=1,
            )
        elif time.monotonic() > self._empty_since + _SECONDS_FOR_A_WORKER:
            raise InputError(
                f"the scheduler at {self._address} has no workers left. {_KEPT}: "
                f"{self._start_workers()}, and run the same command again."
            )

    def _count_workers(self) -> int:
        """The number of workers. It also sets `count`, and checks the versions of new ones."""
        with self._talking():
            threads = self._client.nthreads()
            self._checked &= threads.keys()
            joined = threads.keys() - self._checked
            report = self._client.get_versions(packages=["rapopt"]) if joined else None
        if report:
            # One that did not answer is asked again at the next roll call.
            joined &= report["workers"].keys()
            check_workers(self._client, joined, report)
            self._checked |= joined
        self.count = max(1, sum(threads.values()))
        return len(threads)

    def _start_workers(self) -> str:
        # A worker with other versions may fail to join, or die before it can be checked.
        return f"start some with `dask worker {self._address}`, on {named(our_versions())}"

    def _failure(self, reply: Any) -> BaseException:
        """The error for a run that was cancelled, or that raised (type, error, traceback)."""
        from distributed import KilledWorker

        error: BaseException = reply[1] if isinstance(reply, tuple) else reply
        if isinstance(error, CancelledError | KilledWorker | OSError):
            return self._stopped(error)
        return error

    @contextmanager
    def _talking(self) -> Iterator[None]:
        """A client without its scheduler raises errors of many kinds, by how far it has closed."""
        try:
            yield
        except Exception as error:
            raise self._stopped(error) from None

    def _stopped(self, error: BaseException) -> InputError:
        return InputError(
            f"the cluster at {self._address} stopped working ({type(error).__name__}). "
            f"{_KEPT}: run the same command again when it is back. If it fails again, check that "
            f"all of it has {named(our_versions())}."
        )


def _next_replies(sent: Any) -> list[Any]:
    """The records or failures of the next runs to end, or none if a roll call is due first."""
    deadline = time.monotonic() + _SECONDS_BETWEEN_ROLL_CALLS
    while not sent.has_ready() and time.monotonic() < deadline:
        time.sleep(_SECONDS_BETWEEN_POLLS)
    return [reply for _, reply in sent.next_batch(block=False)]


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """The cluster of the scheduler at `address`, once it has a worker."""
    client = _client_of(address)
    try:
        yield Cluster(client, address)
    finally:
        # A client that has lost its scheduler logs a traceback when its reconnecting is cut off.
        with _client_log_off():
            client.close()


def _client_of(address: str) -> Any:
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
    # In two steps, so that a client that fails to connect can be closed. Left open, it holds up
    # Python's exit and prints a traceback.
    client = Client.__new__(Client)
    try:
        client.__init__(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except Exception as error:
        with suppress(Exception):
            client.close()
        raise _not_connected(address, error) from None
    return client


def _not_connected(address: str, error: Exception) -> InputError:
    if isinstance(error, OSError | ValueError):
        return InputError(
            f"no Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        )
    return InputError(
        f"the scheduler at {address} cannot be used ({type(error).__name__}: {error}); check that "
        f"it has {named(our_versions())}, as this command does."
    )


@contextmanager
def _client_log_off() -> Iterator[None]:
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was_disabled
