"""One rule hides a password, in a storage's name, a message and a report's command."""

import pytest

from rapopt._rendering import _origin
from tuning._secrets import scrubbed, shown_url, without_password

URLS = {
    "postgresql://ann:p%40ss@db:5432/studies?sslpassword=key": "postgresql://***@db:5432/studies",
    "mysql://ann:two words@db/x": "mysql://***@db/x",
    "mysql://ann:a@b/c@db/x": "mysql://***@db/x",
    "mssql+pyodbc:///?odbc_connect=PWD%3Dhunter2": "mssql+pyodbc:///",
    "mssql://db/x;PWD=two words": "mssql://db/x;PWD=***",
    "postgresql://db/x?password=a@hunter2": "postgresql://***",
    "postgresql://ann:hunter2/x": "postgresql://***",
    "sqlite:///C:/studies/a.db": "sqlite:///C:/studies/a.db",
    "tcp://[::1]:8786": "tcp://[::1]:8786",
}


def command_of(*arguments):
    token = _origin.arguments.set(arguments)
    try:
        return _origin.command()
    finally:
        _origin.arguments.reset(token)


@pytest.mark.parametrize(("url", "shown"), URLS.items())
def test_a_url_is_shown_the_same_way_everywhere(url, shown):
    assert shown_url(url) == shown
    assert without_password(f"there is no option {url}") == f"there is no option {shown}"
    assert shown in command_of("tune", "--storage", url)


@pytest.mark.parametrize("flags", [("--storage", "ann:hunter2@db"), ("--storage=ann:hunter2@db",)])
def test_a_storage_that_is_no_url_is_hidden_whole(flags):
    assert "hunter2" not in command_of("tune", *flags)


def test_a_message_without_secrets_is_left_as_it_is():
    message = "no worker at tcp://head:8786; start `dask worker tcp://head:8786` (on Dask 2025.1)."
    assert without_password(message) == message


def test_a_drivers_message_loses_each_piece_of_the_password():
    url = "postgresql://ann:p%40ss@db:5432/studies?sslpassword=key"
    assert scrubbed("db refused p@ss and key", url) == "db refused ***@*** and ***"
