"""The flags that several commands have, and what their text means.

Flags that go together are the fields of a `FlagGroup`. A command takes a group as one parameter,
so a new field is a new flag of every command that takes the group.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from inspect import Parameter, Signature, isclass, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Argument, Option

from algorithms._core import from_text
from rap_problems import InputError, System
from rap_problems._description import DECISIONS
from rap_problems._problem import problem_class

from ._console import emit, tell
from ._plugins import load_installed_plugins, load_plugin
from ._reading import load, normalised, read_data
from ._reading._file import sheet_path
from ._reading._overrides import NotForThisFileError
from ._results import OUTPUT_SUFFIXES, PAGE_SUFFIXES, Savable
from ._systems import LoadedProblem, located
from ._writing import check_output_path, refuse_input

Number = TypeVar("Number", int, float)
_OUTPUT = "Output"

Problem = Annotated[
    str, Argument(metavar="PROBLEM", help="A problem file, a sheet, or an example's name.")
]
Json = Annotated[
    bool, Option("--json", help="Print one JSON object and nothing else.", rich_help_panel=_OUTPUT)
]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="A parameter of the algorithm."),
]
Resources = Annotated[
    list[str] | None,
    Option("--resource", metavar="NAME", help="Trade this for downtime, on a front. Up to three."),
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
_Plugins = Annotated[
    list[Path] | None,
    Option("--plugin", metavar="FILE.py", help="Import this file first, for what it registers."),
]


def algorithm(help: str) -> Any:
    return Option("--algorithm", "-a", metavar="NAME", help=help)


def seconds(help: str) -> Any:
    return Option(metavar="SECONDS", help=help)


class FlagGroup:
    """Flags that a command is given as one object."""

    @classmethod
    def flags(cls) -> list[Parameter]:
        return list(signature(cls).parameters.values())


def with_shared_flags(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer takes it: with each group's flags in its place, and with --plugin."""
    groups: dict[str, type[FlagGroup]] = {}
    flags = []
    for name, parameter in signature(command).parameters.items():
        if isclass(parameter.annotation) and issubclass(parameter.annotation, FlagGroup):
            groups[name] = parameter.annotation
        flags += groups[name].flags() if name in groups else [parameter]
    flags.append(Parameter("plugins", Parameter.KEYWORD_ONLY, default=None, annotation=_Plugins))

    def run(plugins: list[Path] | None, **given: Any) -> None:
        load_installed_plugins()
        for path in plugins or ():
            load_plugin(path)
        for name, group in groups.items():
            given[name] = group(**{flag.name: given.pop(flag.name) for flag in group.flags()})
        command(**given)

    flat = Signature([flag.replace(kind=Parameter.KEYWORD_ONLY) for flag in flags])
    run.__doc__, run.__signature__ = command.__doc__, flat  # type: ignore[attr-defined]
    run.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return run


def _override(metavar: str, help: str, *names: str, **more: Any) -> Any:
    return Option(
        *names, metavar=metavar, help=help, rich_help_panel="In place of the file's", **more
    )


def _share(text: str) -> float:
    try:
        return float(Decimal(text.strip().removesuffix("%")) / (100 if "%" in text else 1))
    except (ArithmeticError, ValueError):
        raise InputError(f"--target is {text!r}; write it as 0.999, or as 99.9%.") from None


@dataclass(frozen=True)
class Overrides(FlagGroup):
    """The flags that say how a problem is read. Each is passed to `load`, under its name here."""

    limits: Annotated[
        list[str] | None, _override("NAME=VALUE", "A resource's limit.", "--limit")
    ] = None
    objective: Annotated[
        str | None, _override("NAME", "availability, total-cost, or a resource to minimise.")
    ] = None
    target: Annotated[
        float | None, _override("A", "The availability to reach: 0.999, or 99.9%.", parser=_share)
    ] = None
    crews: Annotated[str | None, _override("KIND", "dedicated, ample or pooled.")] = None
    shutoff: Annotated[
        str | None, _override("WHAT", "What a failure stops: subsystem, none or system.")
    ] = None
    measure: Annotated[
        str | None, _override("NAME", "With a demand: availability or production.")
    ] = None
    columns: Annotated[
        list[str] | None,
        _override(
            "HEADER=KEY", 'What a column gives, as "Life=mttf (years)", or unused.', "--column"
        ),
    ] = None
    skip_incomplete: Annotated[
        bool,
        _override("", "Leave out a sheet's rows that have no failure data.", "--skip-incomplete"),
    ] = False

    def keywords(self) -> dict[str, Any]:
        """The flags as `load` takes them."""
        amounts: dict[str, float] = {}
        for name, text in pairs("--limit", self.limits).items():
            amount = from_text(text)
            if isinstance(amount, bool) or not isinstance(amount, int | float):
                raise InputError(f"--limit {name} is {text!r}; it must be a plain number, or inf.")
            amounts[name] = amount
        columns = {}
        for text in self.columns or ():
            header, _, key = text.rpartition("=")
            if not (header.strip() and key.strip()):
                raise InputError(
                    f'--column is {text!r}; write "HEADER=KEY", as "Life=mttf (years)".'
                )
            columns[header.strip()] = key
        return {**vars(self), "limits": amounts, "columns": columns}

    def load(self, problem: str, reader: Callable[..., System] = load) -> LoadedProblem:
        """The system that the flags describe, with its structure checked."""
        loaded = LoadedProblem.read(problem, reader, **self.keywords())
        with located(problem):
            problem_class(loaded.system)
        return loaded

    def load_each(
        self, problems: Sequence[str], reader: Callable[..., System]
    ) -> list[LoadedProblem]:
        """A flag for sheets holds for those problems that it fits, and must fit one."""
        misfits: Counter[str | None] = Counter()

        def loaded(problem: str, flags: Overrides) -> LoadedProblem:
            try:
                return flags.load(problem, reader)
            except NotForThisFileError as error:
                columns = {_header_in(text): text for text in flags.columns or ()}
                lacking = [error.header] if error.header else [None, *columns]
                misfits.update(lacking)
                if max(misfits.values()) == len(problems):
                    raise
                kept = [text for header, text in columns.items() if header not in lacking]
                skips = flags.skip_incomplete and None not in lacking
                return loaded(problem, replace(flags, columns=kept, skip_incomplete=skips))

        return [loaded(problem, self) for problem in problems]

    def load_titled(self, problem: str) -> LoadedProblem:
        """The same, where a problem without a name goes by its file's."""
        loaded = self.load(problem)
        name = loaded.system.name or Path(problem).name.encode(errors="replace").decode()
        return replace(loaded, system=loaded.system.model_copy(update={"name": name}))


def _header_in(flag: str) -> str:
    return normalised(flag.rpartition("=")[0].strip())


class GivenDesign(FlagGroup):
    """The flags that give a design: one for each decision, or else --design."""

    def __init__(self, design: Path | None, **counts: str | None) -> None:
        self.file, self._counts = design, counts

    @classmethod
    def flags(cls) -> list[Parameter]:
        endings = {"components": "in the file's order", "repairmen": "or the pool's size"}
        annotations: dict[str, Any] = {}
        for decision in DECISIONS:
            ending = endings.get(decision.name, "if it keeps any")
            help = f"Each subsystem's {decision.many}, {ending}."
            annotations[decision.name] = Annotated[str | None, Option(metavar="N,N,...", help=help)]
        file = Option(metavar="RESULT.json", help="Take the design from a result.")
        annotations["design"] = Annotated[Path | None, file]
        return [
            Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for name, annotation in annotations.items()
        ]

    def arguments(self) -> dict[str, Any]:
        """The design as `evaluate` takes it."""
        counts = {name: numbers(f"--{name}", text, int) for name, text in self._counts.items()}
        return {**counts, "design": self.file}


@dataclass(frozen=True)
class Destinations(FlagGroup):
    """The terminal and the files that a command's result is sent to."""

    as_json: Json = False
    output: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save as .json, .csv or .xlsx.", rich_help_panel=_OUTPUT),
    ] = None
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write a report.", rich_help_panel=_OUTPUT)
    ] = None

    def check(self, inputs: Sequence[str | Path | None]) -> None:
        """Refuse a path that cannot be written, or is an input, before the work starts."""
        if self.report:
            check_output_path(self.report, PAGE_SUFFIXES)
        if self.output:
            check_output_path(self.output, OUTPUT_SUFFIXES)
        for path in filter(Path.exists, filter(None, (self.output, self.report))):
            refuse_input(path, files_in(inputs))

    def send(self, result: Savable) -> None:
        """Save first, so that a closed pipe loses no file; and print even if saving fails."""
        try:
            for path, save in ((self.output, result.save), (self.report, result.report)):
                if path:
                    save(path)
        finally:
            emit(result, self.as_json)
        for path in filter(None, (self.output, self.report)):
            tell("saved", path)


def files_in(inputs: Sequence[str | Path | None]) -> Iterator[Path]:
    """The inputs that are files, and the sheets that they name as their `table`."""
    for path in filter(Path.is_file, map(Path, filter(None, inputs))):
        yield path
        if path.suffix.lower() in (".toml", ".json"):
            table = read_data(path).get("table")
            if isinstance(table, str):
                yield sheet_path(table, path)


def pairs(flag: str, texts: list[str] | None) -> dict[str, str]:
    """The names and values of a repeated NAME=VALUE flag."""
    found = {}
    for text in texts or ():
        name, sign, value = text.rpartition("=")
        if not (sign and name.strip()) or re.search("=.*[,; ]", name):
            raise InputError(f"{flag} is {text!r}; write NAME=VALUE, and repeat {flag} for more.")
        found[name.strip()] = value.strip()
    return found


def numbers(
    flag: str, text: str | None, number_type: Callable[[str], Number]
) -> list[Number] | None:
    if text is None:
        return None
    try:
        return [number_type(entry) for entry in text.strip(" ,[]").split(",")]
    except ValueError:
        what = "whole numbers" if number_type is int else "numbers"
        raise InputError(
            f"{flag} is {text!r}; give {what} with commas between, as 3,2,4."
        ) from None
