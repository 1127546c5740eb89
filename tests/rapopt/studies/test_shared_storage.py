"""Several `tune` commands on one storage, which is SQLite or a real PostgreSQL server."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import optuna
import pytest

import rapopt
from tests.tuning.postgresql import PASSWORD, postgresql_server
from tuning._optuna import StoredStudy

OPTIONS = {"trials": 8, "runs": 2, "evaluations": 100}
FLAGS = " ".join(f"--{name} {value}" for name, value in OPTIONS.items())
# A command that has done its imports, and begins when it reads a line. So two begin at once.
ON_CUE = """
import sys
import rapopt._cli, tuning._optuna._study
rapopt.Tuning.report = lambda self, path: None
print("ready", flush=True)
input()
rapopt._cli.main(sys.argv[1:])
"""
IN_A_TRIAL = """
import sys
from contextlib import ExitStack
from tuning._optuna._storage import StoredStudy
with StoredStudy(sys.argv[1], "first", ExitStack()).turn() as ours:
    print(ours, flush=True)
    input()
"""


@pytest.fixture(params=["SQLite", "PostgreSQL"])
def url(request, tmp_path):
    """An empty storage."""
    if request.param == "SQLite":
        yield f"sqlite:///{tmp_path}/shared.db"
    else:
        with postgresql_server() as url:
            yield url


@contextmanager
def running(script, *arguments):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-c", script, *arguments], text=True, **pipes
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def opened(url):
    """The storage's one study, as Optuna reads it."""
    storage = optuna.storages.RDBStorage(url)
    try:
        yield optuna.load_study(study_name=None, storage=storage)
    finally:
        storage.remove_session()
        storage.engine.dispose()


def history(**options):
    return rapopt.tune("jahromi-1", "sa", **OPTIONS | options).to_dict()["optuna"]["history"]


def test_two_commands_on_a_new_storage_make_each_trial_once(url):
    line = f"tune jahromi-1 -a sa {FLAGS} --json --storage {url} --out"
    with running(ON_CUE, *line.split(), "a") as one, running(ON_CUE, *line.split(), "b") as other:
        assert one.stdout.readline() == other.stdout.readline() == "ready\n"
        for process in one, other:
            print(file=process.stdin, flush=True)
        outputs = [process.communicate(timeout=120) for process in (one, other)]
    assert (one.returncode, other.returncode) == (0, 0), outputs
    assert PASSWORD not in str(outputs)

    alone = history()
    assert [json.loads(output)["optuna"]["history"] for output, _ in outputs] == [alone, alone]
    with opened(url) as study:
        assert [trial.params for trial in study.trials] == [trial["parameters"] for trial in alone]
    runs = "".join(Path(folder, "runs.csv").read_text("utf-8-sig") for folder in "ab")
    assert runs.count("trial ") == OPTIONS["trials"] * OPTIONS["runs"]


def test_a_command_in_a_trial_holds_up_only_its_study_and_only_until_it_is_killed(url):
    def has_turn(study):
        with study.turn() as ours:
            return ours

    with running(IN_A_TRIAL, url) as other, ExitStack() as stack:
        assert other.stdout.readline() == "True\n"
        same, another = (StoredStudy(url, name, stack) for name in ("first", "second"))
        assert (has_turn(same), has_turn(another)) == (False, True)
        other.kill()
        deadline = time.monotonic() + 30
        while not has_turn(same):
            assert time.monotonic() < deadline
            time.sleep(0.02)


def test_copies_in_a_storage_do_not_count_as_trials():
    url = "sqlite:///copies.db"
    history(trials=4, storage=url)
    with opened(url) as study:
        study.add_trials(study.trials)
    result = rapopt.tune("jahromi-1", "sa", storage=url, **OPTIONS)
    assert result.to_dict()["optuna"]["history"] == history()
    assert "4 trials that another command made" in " ".join(str(result).split())


def test_an_invalid_setting_that_another_command_tried_is_not_chosen():
    # T0 must be above Tf.
    options = {"space": {"T0": [0.01]}, "parameters": {"Tf": 1}, "storage": "sqlite:///s.db"}
    options |= OPTIONS | {"trials": 1}
    first, second = (rapopt.tune("jahromi-1", "sa-classic", **options) for _ in range(2))
    assert first.best == second.best == {"Tf": 1}
