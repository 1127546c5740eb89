"""What the workbench's server lets through, and how the command starts."""

import http.client
import json
import socket
import time
from urllib.parse import urlsplit

import pytest

from tests.cases import AWKWARD_NAMES
from tests.workbench import workbench

PLUG_IN = """
import time

from rap_problems import SubsystemModel, register_model


@register_model("coin")
class Coin(SubsystemModel):
    def unavailability(self, components):
        if components == 3:
            time.sleep(600)
        return 0.5**components
"""
SHEET = b"Name,Model,Installed,Max components\nToss,coin,2,3\n"


class Server:
    def __init__(self, address, home):
        self.address, self.home = urlsplit(address), home

    def ask(self, method, path, body=None, token=None, **headers):
        connection = http.client.HTTPConnection(self.address.netloc, timeout=60)
        body = body if isinstance(body, bytes | None) else json.dumps(body)
        connection.request(method, (token or self.address.path) + path, body, headers)
        reply = connection.getresponse()
        content = reply.read()
        is_json = "json" in reply.headers.get("content-type", "")
        return reply.status, json.loads(content) if is_json else content


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "coin.py").write_text(PLUG_IN)
    (home / "toss.csv").write_bytes(SHEET)
    with workbench(home, "toss.csv", "--plugin", "coin.py") as address:
        yield Server(address, home)


def test_a_request_needs_the_token_and_the_workbenchs_own_host_and_origin(server):
    own = server.address.netloc
    assert server.address.hostname == "127.0.0.1" and len(server.address.path) > 30
    assert server.ask("GET", "start", Origin=f"http://{own}")[0] == 200
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket"}
    for foreign in (
        {"token": "/"},
        {"token": server.address.path[:-2] + "/"},
        {"token": "/%ff/"},
        {"Host": "elsewhere.test"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        upgrade,
    ):
        for path in ("", "start", "page/main.js"):
            assert server.ask("GET", path, **foreign)[0] == 403, foreign
    assert server.ask("GET", "page/..%2F_run.py")[0] == 404


def test_an_upload_names_no_file_and_no_plug_in_and_has_a_limit(server):
    for name, content, cause in (
        ("a.toml", f'table = "{server.home}/toss.csv"'.encode(), "cannot name another file"),
        ("a.toml", b'table = "toss.csv"', "cannot name another file"),
        ("a.csv", SHEET, "cannot name a plug-in"),
        ("coin.py", b"x", "cannot be read"),
        ("toss.csv", b"", "is empty"),
        ("a.csv", b",,\n,,\n", "is empty"),
        ("a.csv", b"a" * 20_000_001, "the most is 20 MB"),
        ("a.csv", b"a,b\n" * 20_001, "up to 20,000 rows"),
    ):
        status, reply = server.ask("POST", f"upload?name={name}", content)
        assert status == 400 and cause in reply["error"]
    status, reply = server.ask("POST", "upload?name=../../toss.csv", b"Name,MTBF,MTTR\nA,9,1")
    assert (reply["draft"]["name"], reply["draft"]["rows"][1]) == ("toss", ["A", "9", "1"])


def test_a_window_that_has_missed_an_edit_cannot_overwrite_it(server):
    start = server.ask("GET", "start")[1]
    rows = [*start["draft"]["rows"], [], AWKWARD_NAMES]
    edit = {"draft": {**start["draft"], "rows": rows}, "version": start["version"]}
    status, version = server.ask("PUT", "draft", edit)
    assert (status, server.ask("PUT", "draft", edit)[0]) == (200, 409)
    assert server.ask("GET", "start")[1]["draft"]["rows"][-1] == list(AWKWARD_NAMES)
    server.ask("PUT", "draft", {"draft": start["draft"], "version": version})


def test_work_that_does_not_heed_a_stop_is_ended_by_the_second(server):
    def job_after(condition):
        while not condition(status := server.ask("GET", "status")[1]):
            time.sleep(0.05)
        return status

    server.ask("POST", "run", {"command": "solve"})
    job_after(lambda status: status["job"]["has_begun"])
    assert "other work" in server.ask("POST", "run", {"command": "evaluate"})[1]["error"]
    # A quarter of the year, though the other worker is busy.
    assert "2,190 hours" in server.ask("GET", "rating")[1]["answer"]
    server.ask("POST", "stop")
    server.ask("POST", "stop")
    assert not job_after(lambda status: not status["job"])["answers"]
    server.ask("POST", "run", {"command": "evaluate"})
    job_after(lambda status: not status["job"])
    assert server.ask("GET", "answer/evaluate?suffix=.json")[1]["availability"] == 0.75


def test_without_the_extra_the_command_says_how_to_get_it(run, monkeypatch):
    monkeypatch.setattr("rapopt._commands.ui._command_line.find_spec", lambda name: None)
    ended = run("ui")
    assert ended.status == 2 and "pip install '.[ui]'" in ended.err


def test_a_port_that_is_taken_and_a_missing_file_are_bad_input(run):
    with socket.create_server(("127.0.0.1", 0)) as mine:
        ended = run("ui", "--port", mine.getsockname()[1])
    assert ended.status == 2 and "give another --port" in ended.err
    ended = run("ui", "missing.csv")
    assert ended.status == 2 and "missing.csv: there is no such file" in ended.err
