"""Workers, kills and plug-ins, with real processes."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

import rapopt
from rapopt._plugins import load_plugin
from tuning._runs._workers import _cluster

STUDY = "compare vote.toml jahromi-3 -a mine.toml -a pso-classic --runs 3 --evaluations 200"
posix_only = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")


@pytest.fixture(autouse=True)
def no_pages(monkeypatch):
    monkeypatch.setattr(rapopt.Comparison, "report", lambda self, path: None)
    monkeypatch.setattr(rapopt.Tuning, "report", lambda self, path: None)


@pytest.fixture
def start():
    """Start Python processes, and end them when the test does."""
    with ExitStack() as stack:

        def run(line, **options):
            process = stack.enter_context(
                subprocess.Popen([sys.executable, *line.split()], **options)
            )
            stack.callback(process.kill)
            return process

        yield run


def configure(**parameters):
    parameters = {"log": str(Path("pids").resolve()), **parameters}
    lines = [f"parameters.{name} = {json.dumps(value)}" for name, value in parameters.items()]
    Path("mine.toml").write_text("\n".join(['algorithm = "mine"', *lines]))


def pids():
    return [int(pid) for pid in Path("pids").read_text().split()] if Path("pids").exists() else []


def wait_until(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


def untimed(result):
    return [{k: v for k, v in row.items() if "seconds" not in k} for row in result["rows"]]


def test_local_workers_get_the_plug_in_and_change_no_result(command, plugin):
    configure()
    here = command(f"{STUDY} --plugin {plugin} --out here")
    there = command(f"{STUDY} --plugin {plugin} --out there --jobs 2")
    assert untimed(there) == untimed(here)
    assert sum(pid != os.getpid() for pid in pids()) == 6


def test_a_dask_cluster_gets_the_plug_in_and_changes_no_result(command, plugin, start, tmp_path):
    from distributed import Client

    (elsewhere := tmp_path / "elsewhere").mkdir()
    quiet = {"cwd": elsewhere, "stderr": subprocess.DEVNULL}
    common = (
        "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0 --scheduler-file s.json"
    )
    start(f"-m distributed.cli.dask_scheduler --port 0 {common}", **quiet)
    line = f"-m distributed.cli.dask_worker --nthreads 1 --no-nanny --local-directory . {common}"
    workers = {start(line, **quiet).pid for _ in range(2)}
    with Client(scheduler_file=elsewhere / "s.json", set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        address = client.scheduler.address
    configure()
    there = command(f"{STUDY} --plugin {plugin} --out there --scheduler {address}")
    assert set(pids()) - {os.getpid()} == workers
    assert untimed(there) == untimed(command(f"{STUDY} --plugin {plugin} --out here"))


def test_a_scheduler_that_does_not_answer_is_bad_input(command, monkeypatch):
    monkeypatch.setattr(_cluster, "_SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        error = command(f"compare jahromi-1 -a sa --out o --scheduler {address}", status=2)
    assert f"no Dask scheduler answers at {address}" in error
    assert not Path("o").exists()


def test_without_dask_the_way_to_get_it_is_named(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "rapopt[dask]" in command("compare jahromi-1 -a sa --scheduler unused", status=2)


def test_code_with_no_file_reaches_the_workers():
    cell = {"__name__": "__main__"}
    exec(
        "from algorithms import SA, register_algorithm\n"
        "@register_algorithm('cell')\n"
        "def cell(): return SA()",
        cell,
    )
    ours, theirs = rapopt.compare("jahromi-4", ["sa", "cell"], runs=2, evaluations=120, jobs=2).rows
    assert (theirs.feasible, theirs.mean) == (2, ours.mean)


@pytest.mark.parametrize("edited", ["mine.py", "beside*.py"])
def test_an_edited_plug_in_is_another_study(command, plugin, edited):
    line = f"compare jahromi-1 -a mine --runs 1 --evaluations 50 --plugin {plugin} --out o"
    command(line)
    (file,) = plugin.parent.glob(edited)
    file.write_text(file.read_text().replace("2 *", "2.0 *").replace("= 8", "= 8 + 0"))
    assert "a plug-in has been edited" in command(line, status=2)


def test_a_plug_in_that_cannot_be_sent_says_why(command, plugin):
    text = plugin.read_text().replace("if chains == 13", "if LOCK.locked()")
    plugin.write_text(f"{text}\nimport threading\nLOCK = threading.Lock()")
    error = command(f"compare jahromi-1 -a mine --plugin {plugin} --jobs 2", status=2)
    assert "cannot be sent to the workers" in error


@posix_only
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_stopped_comparison_loses_no_run_and_leaves_no_worker(command, plugin, start, how):
    configure(pause_after=4)
    line = f"compare vote.toml -a mine.toml --runs 6 --evaluations 200 --plugin {plugin} --out o"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = start(f"-m rapopt {line} --jobs 2", **pipes, preexec_fn=heed_ctrl_c)
    # One run pauses. The other five and the reference end, and are saved at once.
    wait_until(lambda: len(pids()) == 7 and Path("o/runs.jsonl").read_text().count("\n") == 6)
    process.send_signal(getattr(signal, how))
    # This ends only when every worker has let go of the pipes.
    output, error = process.communicate(timeout=45)
    assert output == ""
    assert "Traceback" not in error
    assert process.returncode == (130 if how == "SIGINT" else -9)
    saved = Path("o/runs.jsonl").read_text()
    assert command(line)["rows"][0]["feasible"] == 6
    assert Path("o/runs.jsonl").read_text().removeprefix(saved).count("\n") == 1


def heed_ctrl_c():
    """A shell makes its background jobs ignore it, and they pass that on."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_a_killed_tuning_ends_as_an_unbroken_one_does(command, plugin, start):
    import optuna

    configure(pause_after=11)
    options = {"config": "mine.toml", "trials": 6, "runs": 3, "evaluations": 100}
    flags = " ".join(f"--{name} {value}" for name, value in options.items())
    line = f"tune jahromi-4 {flags} --plugin {plugin} --out o"
    process = start(f"-m rapopt {line}", stderr=subprocess.DEVNULL)
    wait_until(lambda: len(pids()) == 12)
    process.kill()
    process.wait()
    assert 0 < len(optuna.load_study(study_name=None, storage="sqlite:///o/optuna.db").trials) < 6

    resumed = command(line)
    load_plugin(plugin)
    unbroken = rapopt.tune("jahromi-4", **options).to_dict()
    assert resumed["optuna"]["history"] == unbroken["optuna"]["history"]
    stored = optuna.load_study(study_name=None, storage="sqlite:///o/optuna.db").trials
    assert (
        len({trial.params["chains"] for trial in stored}) == len(stored) == resumed["trials"] == 6
    )


@pytest.mark.parametrize(
    ("top", "inside"),
    [
        ("from {beside} import CHAINS", "pass"),
        ("", "from {beside} import CHAINS"),
        ("from {beside}_package.settings import CHAINS", "pass"),
    ],
    ids=["a-constant", "in-a-function", "through-a-package"],
)
def test_an_edit_to_any_file_that_a_plug_in_imports_is_another_study(
    command, tmp_path, top, inside
):
    beside = f"beside_{abs(hash(tmp_path))}"
    Path(f"{beside}.py").write_text("CHAINS = 4")
    Path(f"{beside}_package").mkdir()
    Path(f"{beside}_package/settings.py").write_text(f"from {beside} import CHAINS")
    Path("other.py").write_text("")
    Path("mine.py").write_text(
        f"from algorithms import SA, register_algorithm\n{top}\n@register_algorithm('mine')\n"
        f"def mine():\n    {inside}\n    return SA(chains=CHAINS)".replace("{beside}", beside)
    )
    line = "compare jahromi-1 -a mine --plugin mine.py --runs 1 --evaluations 20"
    first = command(line)["out"]
    Path("other.py").write_text("# Nothing imports this.")
    assert command(line)["out"] == first
    Path(f"{beside}.py").write_text("CHAINS = 5")
    assert command(line)["out"] != first
    assert "a plug-in has been edited" in command(f"{line} --out {first}", status=2)


def test_a_worker_starts_where_there_is_no_console():
    script = (
        "import os; from tuning._runs._workers._local import _follow\n"
        "os.close(1), os.close(2), _follow(os.getppid()), os._exit(7)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 7
