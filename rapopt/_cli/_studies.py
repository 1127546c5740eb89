"""The commands that make many runs. They import their work when called, as it is slow to load."""

import glob
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Exit, Option

from algorithms._running import algorithm_names
from rap_problems import InputError

from .._systems import LoadedProblem, Progress
from . import _options as flags
from ._console import NO_DESIGN, emit, progress_bar, tell

if TYPE_CHECKING:
    from .._studies._suites import LoadedSuite

_HOME = "rapopt-studies"
_WHERE = "Where it runs and is kept"

Problems = Annotated[
    list[str] | None,
    Argument(metavar="[PROBLEM]...", help="Problem files, sheets, or examples' names."),
]
Suites = Annotated[
    list[str] | None,
    Option("--suite", metavar="NAME", help="A set of problems; see `rapopt examples`."),
]
Out = Annotated[
    Path | None,
    Option(
        metavar="DIR",
        help=f"Keep runs, tables and report.html here, and resume. The default is in {_HOME}/.",
        rich_help_panel=_WHERE,
    ),
]
Jobs = Annotated[
    int | None,
    Option(metavar="N", help="Local worker processes; -1 is one a core.", rich_help_panel=_WHERE),
]
Scheduler = Annotated[
    str | None,
    Option(metavar="ADDRESS", help="Run on this Dask cluster.", rich_help_panel=_WHERE),
]


def compare(
    algorithms: Annotated[
        list[str],
        Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help='A name, "NAME KEY=VALUE ...", or a config file. Repeat it.',
        ),
    ],
    problems: Problems = None,
    suites: Suites = None,
    runs: Annotated[int | None, Option(help="Runs of each on each. The default is 30.")] = None,
    evaluations: flags.Evaluations = None,
    opening: flags.Opening = None,
    seed: flags.Seed = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="End each run with its best so far.")
    ] = None,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    out: Out = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Compare algorithms over many seeded runs."""
    from .. import _studies
    from .._studies._folder import SubfolderOf

    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    # In `-a pso sa`, the parser takes the second name for a problem.
    names = [name for name in problems or () if name in algorithm_names()]
    with _working("Comparing") as progress:
        result = _studies.compare(
            _loaded([name for name in problems or () if name not in names], overrides),
            [*algorithms, *names],
            runs=runs,
            evaluations=evaluations,
            seed=seed,
            time_limit=time_limit,
            out=out or SubfolderOf(_HOME),
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
            suite=_loaded_suites(suites, overrides),
            opening=opening,
        )
    emit(result, as_json)
    if result._all_infeasible:
        raise Exit(NO_DESIGN)


def tune(
    problems: Problems = None,
    algorithm: Annotated[
        str | None,
        Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help='The one to tune. "NAME KEY=VALUE" fixes a parameter.',
        ),
    ] = None,
    suites: Suites = None,
    method: Annotated[Literal["optuna", "taguchi"], Option(help="How to search.")] = "optuna",
    config: flags.ConfigFile = None,
    settings: flags.Settings = None,
    trials: Annotated[
        int | None, Option(help="The Optuna study's total of settings. The default is 50.")
    ] = None,
    runs: Annotated[
        int | None,
        Option(help="Runs of a setting on a problem. The default is 10, or 3 for taguchi."),
    ] = None,
    evaluations: flags.Evaluations = None,
    opening: flags.Opening = None,
    seed: flags.Seed = None,
    test: Annotated[
        list[str] | None, Option(metavar="PROBLEM", help="Hold this problem out, for the verdict.")
    ] = None,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    out: Out = None,
    storage: Annotated[
        str | None,
        Option(
            metavar="URL",
            help="Optuna's database. The default is optuna.db in --out.",
            rich_help_panel=_WHERE,
        ),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Tune an algorithm's parameters, and tell whether that helped."""
    from .. import _studies
    from .._studies._folder import SubfolderOf
    from .._studies._tune import NoFeasibleDesignError

    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    try:
        with _working("Tuning") as progress:
            result = _studies.tune(
                _loaded(problems or [], overrides),
                algorithm,
                method=method,
                config=config,
                parameters=flags.pairs("--set", settings),
                trials=trials,
                runs=runs,
                evaluations=evaluations,
                seed=seed,
                storage=storage,
                test=_loaded(test or [], overrides),
                out=out or SubfolderOf(_HOME),
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
                suite=_loaded_suites(suites, overrides),
                opening=opening,
            )
    except NoFeasibleDesignError as error:
        tell("error", error)
        raise Exit(NO_DESIGN) from None
    emit(result, as_json)


def reproduce(
    runs: Annotated[
        int | None, Option(help="Runs of each algorithm on each instance. The default is 100.")
    ] = None,
    evaluations: flags.Evaluations = None,
    seed: flags.Seed = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    out: Out = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Repeat the experiments of Jahromi and Arabi (2015), by default on every core."""
    from .. import _studies
    from .._studies._folder import SubfolderOf

    flags.load_plugins(plugins)
    with _working("Reproducing") as progress:
        result = _studies.reproduce(
            runs=runs,
            evaluations=evaluations,
            seed=seed,
            out=out or SubfolderOf(_HOME),
            jobs=-1 if jobs is None and scheduler is None else jobs,
            scheduler=scheduler,
            progress=progress,
        )
    emit(result, as_json)


@contextmanager
def _working(label: str) -> Iterator[Progress]:
    try:
        with progress_bar(label) as progress:
            yield progress
    except KeyboardInterrupt:
        tell("stopped", "the finished runs are kept, and the same command resumes.")
        raise


def _loaded(problems: list[str], overrides: flags.Overrides) -> list[LoadedProblem]:
    names = [name for given in problems for name in _expanded(given)]
    for name in names:
        if re.match(r"\w+=", name) and not os.path.exists(name):  # noqa: PTH110
            raise InputError(
                f"there is no file named {name!r}. To set a parameter, put quotes around it and "
                f'its algorithm: -a "NAME {name}".'
            )
    return [flags.load_system(name, overrides) for name in names]


def _loaded_suites(names: list[str] | None, overrides: flags.Overrides) -> list["LoadedSuite"]:
    from .._studies._suites import load_suite

    return [
        load_suite(name, partial(flags.load_system, overrides=overrides)) for name in names or ()
    ]


def _expanded(name: str) -> list[str]:
    """The files that a pattern such as *.toml stands for. Windows's shells leave that to us."""
    is_pattern = glob.escape(name) != name and not os.path.exists(name)  # noqa: PTH110
    return (sorted(glob.glob(name)) if is_pattern else []) or [name]  # noqa: PTH207
