"""A real PostgreSQL server for a test, on loopback, with its files in a temporary folder."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

PASSWORD = "hunter2"


@contextmanager
def postgresql_server() -> Iterator[str]:
    """The URL of an empty database. The test is skipped if no server can be started here."""
    pytest.importorskip("psycopg", reason="PostgreSQL's driver, psycopg, is not installed")
    programs, account = _programs(), _account()
    # Not in pytest's folder, which the server's account may not enter.
    with tempfile.TemporaryDirectory() as folder:

        def run(program: str, *arguments: str) -> None:
            subprocess.run([programs / program, *arguments], cwd=folder, check=True, **account)

        if account:
            shutil.chown(folder, account["user"])
        Path(folder, "password").write_text(PASSWORD)
        Path(folder, "password").chmod(0o644)
        run("initdb", "--no-sync", "--auth=scram-sha-256", "--pwfile=password", "-U", "ann", "data")
        port = _free_port()
        with Path(folder, "data", "postgresql.conf").open("a") as settings:
            settings.write(f"listen_addresses = '127.0.0.1'\nport = {port}\n")
            settings.write("unix_socket_directories = ''\nfsync = off\n")
        run("pg_ctl", "start", "--wait", "-D", "data")
        try:
            yield f"postgresql+psycopg://ann:{PASSWORD}@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "stop", "--wait", "--mode=immediate", "-D", "data")


def _programs() -> Path:
    """The folder of the server's programs, which Debian keeps off `PATH`."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    if not found:
        pytest.skip("PostgreSQL's server is not installed: there is no initdb")
    return Path(found).resolve().parent


def _account() -> dict[str, str]:
    """The keywords of `subprocess.run` that start a server, which refuses to run as root."""
    return {"user": "nobody"} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
