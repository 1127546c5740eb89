"""Locks that the commands on one database share. A lock ends with its process, even at a kill."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol

from filelock import FileLock, Timeout
from sqlalchemy import NullPool, create_engine, text
from sqlalchemy.exc import DBAPIError

# By SQLAlchemy's name for the database. Each takes the lock if it is free, and tells if it did.
_TRY_TO_LOCK = {
    "postgresql": "SELECT pg_try_advisory_xact_lock(:key)",
    "mysql": "SELECT GET_LOCK(MD5(CONCAT(DATABASE(), :key)), 0)",
    "mariadb": "SELECT GET_LOCK(MD5(CONCAT(DATABASE(), :key)), 0)",
}


class Locks(Protocol):
    """Named locks that all the commands on one database share."""

    @contextmanager
    def attempt(self, name: str) -> Iterator[bool]:
        """Hold the lock of this name and give True, or give False if another command holds it."""


def locks_of(place: Path | str) -> Locks:
    """The locks of an SQLite file, or of the database at a URL."""
    if isinstance(place, Path):
        # SQLite itself cannot write in such a folder, so there is nothing to guard.
        writable = os.access(place.resolve().parent, os.W_OK)
        return _FileLocks(place.resolve()) if writable else _NoLocks()
    engine = create_engine(place, poolclass=NullPool)
    if engine.name == "sqlite":
        with engine.connect() as connection:
            file = connection.execute(text("PRAGMA database_list")).all()[0].file
        return locks_of(Path(file)) if file else _NoLocks()
    return _ServerLocks(place) if engine.name in _TRY_TO_LOCK else _NoLocks()


class _FileLocks:
    """Locks on hidden files beside the database, since SQLite's own would stop other studies."""

    def __init__(self, database: Path) -> None:
        self._database = database

    @contextmanager
    def attempt(self, name: str) -> Iterator[bool]:
        file = self._database.with_name(f".{self._database.name}.{_key(name):x}.lock")
        # Whoever may use the database must be able to lock it.
        lock = FileLock(file, timeout=0, mode=0o666)
        with suppress(Timeout):
            lock.acquire()
        try:
            yield lock.is_locked
        finally:
            lock.release()


class _ServerLocks:
    """A server's advisory locks. Each has a connection of its own, and ends when that closes."""

    def __init__(self, url: str) -> None:
        self._engine = create_engine(url, poolclass=NullPool)

    @contextmanager
    def attempt(self, name: str) -> Iterator[bool]:
        connection = self._engine.connect()
        try:
            query = text(_TRY_TO_LOCK[self._engine.name])
            yield bool(connection.scalar(query, {"key": _key(name)}))
        finally:
            # A server may have dropped the connection, which is idle during a trial.
            with suppress(DBAPIError):
                connection.rollback()
            connection.close()


class _NoLocks:
    """Locks that are always free, for a database that is not shared or has no known locks."""

    @contextmanager
    def attempt(self, name: str) -> Iterator[bool]:
        yield True


def _key(name: str) -> int:
    """A number for the name that fits in a signed integer of 64 bits."""
    return int.from_bytes(hashlib.sha256(f"rapopt {name}".encode()).digest()[:7])
