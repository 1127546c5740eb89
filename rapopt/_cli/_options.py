"""The flags that several commands have, and what their text means."""

import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from algorithms._core import from_text
from rap_problems import InputError
from rap_problems._problem import problem_class

from .._plugins import load_installed_plugins, load_plugin
from .._reading import load
from .._reading._provenance import provenance_of
from .._systems import LoadedProblem, located

_OVERRIDES, _OUTPUT = "In place of the file's", "Output"


def _share(text: str) -> float:
    try:
        return float(Decimal(text.strip().removesuffix("%")) / (100 if "%" in text else 1))
    except (ArithmeticError, ValueError):
        raise InputError(f"--target is {text!r}; write it as 0.999, or as 99.9%.") from None


Problem = Annotated[
    str, Argument(metavar="PROBLEM", help="A problem file, a sheet, or an example's name.")
]
Limits = Annotated[
    list[str] | None,
    Option("--limit", metavar="NAME=VALUE", help="A resource's limit.", rich_help_panel=_OVERRIDES),
]
Objective = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="availability, total-cost, or a resource to minimise.",
        rich_help_panel=_OVERRIDES,
    ),
]
Target = Annotated[
    float | None,
    Option(
        parser=_share,
        metavar="A",
        help="The availability to reach: 0.999, or 99.9%.",
        rich_help_panel=_OVERRIDES,
    ),
]
Crews = Annotated[
    str | None,
    Option(metavar="KIND", help="dedicated, ample or pooled.", rich_help_panel=_OVERRIDES),
]
Shutoff = Annotated[
    str | None,
    Option(
        metavar="WHAT",
        help="What a failure stops: subsystem, none or system.",
        rich_help_panel=_OVERRIDES,
    ),
]
Measure = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="With a demand: availability or production.",
        rich_help_panel=_OVERRIDES,
    ),
]
Plugins = Annotated[
    list[Path] | None,
    Option("--plugin", metavar="FILE.py", help="Import this file first, for what it registers."),
]
Json = Annotated[
    bool, Option("--json", help="Print one JSON object and nothing else.", rich_help_panel=_OUTPUT)
]
Output = Annotated[
    Path | None,
    Option(metavar="FILE", help="Save as .json, .csv or .xlsx.", rich_help_panel=_OUTPUT),
]
Report = Annotated[
    Path | None, Option(metavar="FILE.html", help="Write a report.", rich_help_panel=_OUTPUT)
]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="A parameter of the algorithm."),
]
ConfigFile = Annotated[
    Path | None, Option("--config", metavar="FILE", help="A config file. Flags beat it.")
]
Opening = Annotated[
    float | None,
    Option(metavar="SHARE", help="Let ils take this share of each run first. The default is 0."),
]
Seed = Annotated[int | None, Option(help="The random seed. The default is 1.")]
Evaluations = Annotated[
    int | None, Option(help="A metaheuristic's budget for one run. The default is 10,000.")
]


def load_plugins(paths: list[Path] | None) -> None:
    load_installed_plugins()
    for path in paths or ():
        load_plugin(path)


def pairs(flag: str, texts: list[str] | None) -> dict[str, str]:
    """The names and values of a repeated NAME=VALUE flag."""
    found = {}
    for text in texts or ():
        name, sign, value = text.rpartition("=")
        if not (sign and name.strip()) or re.search("=.*[,; ]", name):
            raise InputError(f"{flag} is {text!r}; write NAME=VALUE, and repeat {flag} for more.")
        found[name.strip()] = value.strip()
    return found


@dataclass(frozen=True)
class Overrides:
    """The flags that replace keys of a problem file, as they were typed."""

    limits: list[str] | None
    objective: str | None
    target: float | None
    crews: str | None
    shutoff: str | None
    measure: str | None


def load_system(problem: str, overrides: Overrides) -> LoadedProblem:
    """The system that a command's flags describe, with its structure checked."""
    amounts: dict[str, float] = {}
    for name, text in pairs("--limit", overrides.limits).items():
        amount = from_text(text)
        if isinstance(amount, bool) or not isinstance(amount, int | float):
            raise InputError(f"--limit {name} is {text!r}; it must be a plain number, or inf.")
        amounts[name] = amount
    system = load(problem, **{**vars(overrides), "limits": amounts})
    with located(problem):
        problem_class(system)
    return LoadedProblem(problem, system, provenance_of(system))
