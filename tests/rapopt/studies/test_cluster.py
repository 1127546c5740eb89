"""Dask workers that come, go and differ, on a real scheduler in this process."""

import pickle
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path

import pytest
from distributed import Client, LocalCluster, Worker

import rapopt
from rap_problems import InputError
from rapopt._plugins import load_plugin
from tuning._runs._workers import _cluster, _sealed, _versions

RUNS = 40


class Site:
    """A scheduler whose workers a test starts and ends. Its runs wait while `gate` is clear."""

    def __init__(self, stack):
        # The thread is waited for last, when even the study of a failed test has had to end.
        self._threads = stack.enter_context(ThreadPoolExecutor(1))
        options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
        cluster = stack.enter_context(
            LocalCluster(
                n_workers=0, processes=False, scheduler_kwargs={"dashboard": False}, **options
            )
        )
        self.scheduler, self.address = cluster.scheduler, cluster.scheduler_address
        self._sync, self._stack = cluster.sync, stack
        self.gate, self.begun = threading.Event(), []
        self.gate.set()

    def add_worker(self, threads=1, stuck=False, **packages):
        """`packages` are versions that it reports. If `stuck`, it ignores every task."""

        async def start():
            worker = Worker(
                self.address,
                nthreads=threads,
                host="127.0.0.1",
                dashboard=False,
                dashboard_address="127.0.0.1:0",
            )
            report_versions(worker, packages)
            if stuck:
                worker.stream_handlers["compute-task"] = lambda **message: None
            return await worker

        worker = self._sync(start)
        self._stack.callback(self.end, worker)
        return worker

    def end(self, worker):
        self._sync(worker.close, executor_wait=False)

    def compare(self, algorithm="sa", runs=RUNS):
        """Begin a comparison in a thread, and give its future."""
        options = {"runs": runs, "evaluations": 30, "out": "o", "scheduler": self.address}
        return self._threads.submit(rapopt.compare, "jahromi-1", algorithm, **options)


def report_versions(server, packages):
    true_report = server.handlers["versions"]

    def report(**request):
        found = true_report(**request)
        return {**found, "packages": {**found["packages"], **packages}}

    server.handlers["versions"] = report


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setattr(rapopt.Comparison, "report", lambda self, path: None)
    monkeypatch.setattr(_cluster, "_SECONDS_BETWEEN_ROLL_CALLS", 0.02)
    monkeypatch.setattr(_cluster, "_SECONDS_TO_CONNECT", 1)
    with ExitStack() as stack:
        site = Site(stack)
        perform = _sealed.perform_packed

        def gated(task):
            # The proof and the first three runs always pass.
            site.begun.append(task)
            if len(site.begun) > 4:
                site.gate.wait(60)
            return perform(task)

        monkeypatch.setattr(_sealed, "perform_packed", gated)
        yield site
        site.gate.set()


def saved():
    return Path("o/runs.jsonl").read_text() if Path("o/runs.jsonl").exists() else ""


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def halfway(site):
    """A comparison that has saved four runs, and whose one worker is held in the next."""
    site.gate.clear()
    worker, study = site.add_worker(), site.compare()
    wait_until(lambda: saved().count("\n") == 4 and len(site.begun) == 5)
    return worker, study


def test_threads_that_join_late_all_get_a_run(site):
    _, study = halfway(site)
    site.add_worker(threads=16)
    wait_until(lambda: len(site.begun) == 4 + 17)
    site.gate.set()
    assert study.result(60).rows[0].runs == RUNS


def test_without_workers_a_study_says_so_and_ends_with_nothing_lost(site, monkeypatch):
    monkeypatch.setattr(_cluster, "_SECONDS_FOR_A_WORKER", 0.3)
    worker, study = halfway(site)
    before = saved()
    with pytest.warns(UserWarning, match="lost its last worker"):
        site.end(worker)
        error = study.exception(60)
    assert isinstance(error, InputError) and "has no workers left" in str(error)
    assert saved() == before
    rapopt.compare("jahromi-1", "sa", runs=RUNS, evaluations=30, out="o")
    assert saved().removeprefix(before).count("\n") == RUNS - 3


def test_a_worker_that_comes_during_the_wait_finishes_the_study(site, recwarn):
    worker, study = halfway(site)
    site.end(worker)
    wait_until(lambda: any("lost its last worker" in str(each.message) for each in recwarn))
    site.gate.set()
    site.add_worker()
    here = rapopt.compare("jahromi-1", "sa", runs=RUNS, evaluations=30)
    assert study.result(60).rows[0].mean == here.rows[0].mean


def test_a_scheduler_that_never_has_a_worker_is_refused(site, monkeypatch):
    monkeypatch.setattr(_cluster, "_SECONDS_FOR_A_WORKER", 0.1)
    with pytest.raises(
        InputError, match=f"has no workers; start some with `dask worker {site.address}`"
    ):
        site.compare().result(60)


@pytest.mark.parametrize(("theirs", "has"), [("0.9", "rapopt 0.9"), (None, "no rapopt")])
def test_a_late_worker_with_another_rapopt_is_refused_before_its_runs_count(site, theirs, has):
    _, study = halfway(site)
    before = saved()
    # Only the first worker stays held.
    site.begun.clear()
    late = site.add_worker(rapopt=theirs)
    with pytest.raises(InputError, match=f"the worker at {late.address} has {has}; install"):
        study.result(60)
    assert saved() == before


def test_another_dask_and_python_are_used_if_they_work(site):
    report_versions(site.scheduler, {"distributed": "2020.1.0", "rapopt": None})
    site.add_worker(distributed="2020.2.0", python="3.9.1.final.0")
    assert site.compare(runs=2).result(60).rows[0].runs == 2


@pytest.mark.parametrize("odd", ["scheduler", "worker"])
def test_another_dask_that_would_hang_is_refused(site, monkeypatch, odd):
    monkeypatch.setattr(_versions, "_SECONDS_FOR_A_PROBE", 0.2)
    worker = site.add_worker(stuck=True)
    server = site.scheduler if odd == "scheduler" else worker
    report_versions(server, {"distributed": "2020.1.0"})
    cause = f"the {odd} at {server.address} has Dask 2020.1.0, .* Dask {version('distributed')}"
    with pytest.raises(InputError, match=cause):
        site.compare().result(60)


def test_a_scheduler_that_rejects_the_client_is_refused_and_the_client_closed(site, monkeypatch):
    clients, start = [], Client.start
    monkeypatch.setattr(Client, "start", lambda self, **k: clients.append(self) or start(self, **k))

    def identity(**request):
        raise TypeError("an unexpected keyword")

    site.scheduler.handlers["identity"] = identity
    with pytest.raises(InputError, match=r"cannot be used \(TypeError: an unexpected keyword\)"):
        site.compare().result(60)
    assert [client.status for client in clients] == ["closed"]


def test_only_a_plug_in_needs_the_same_python(site, plugin, monkeypatch):
    def python():
        on_a_worker = threading.current_thread().name.startswith("Dask")
        return "3.98" if on_a_worker else "3.99"

    monkeypatch.setattr(_sealed, "our_python", python)
    load_plugin(plugin)
    worker = site.add_worker()
    with pytest.raises(InputError, match=f"{worker.address} has Python 3.98, .* with Python 3.99"):
        site.compare("mine").result(60)
    # The proof, which is built in, was made there.
    assert saved().count("\n") == 1


def test_dask_is_given_no_function_of_rapopts(site, monkeypatch):
    """A worker without rapopt would die of one, and so could not be told apart from a crash."""
    given, submit = set(), Client.submit

    def watched(client, function, argument, **options):
        given.add((function, type(argument)))
        return submit(client, function, argument, **options)

    monkeypatch.setattr(Client, "submit", watched)
    site.add_worker()
    site.compare(runs=1).result(60)
    assert given == {(pickle.loads, bytes)}
