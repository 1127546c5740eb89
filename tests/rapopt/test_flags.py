"""A flag that commands share is declared once."""

from dataclasses import dataclass
from typing import Annotated

import pytest
import typer

import rapopt
from rapopt._cli import COMMANDS, app_for
from rapopt._flags import FlagGroup, with_shared_flags


def test_a_groups_fields_are_flags_and_reach_the_command_as_one_object():
    @dataclass
    class Paper(FlagGroup):
        size: str = "A4"
        copies: Annotated[int, typer.Option("-n")] = 1

    def command(title: str, *, paper: Paper):
        calls.append((title, paper))

    app, calls = typer.Typer(), []
    app.command()(with_shared_flags(command))
    app(["plant", "-n", "3"], standalone_mode=False)
    assert calls == [("plant", Paper("A4", 3))]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_a_public_function_and_takes_plug_ins(name):
    commands = typer.main.get_command(app_for([name])).commands
    assert list(commands) == [name] and (name == "ui" or callable(getattr(rapopt, name)))
    assert ["--plugin"] in [flag.opts for flag in commands[name].params]
