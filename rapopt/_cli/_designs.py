"""The commands that work on one problem."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, TypeVar

from typer import Exit, Option

from algorithms._core import holding_ctrl_c
from rap_problems import InputError

from .. import _commands
from .._commands._frontier import DEFAULT_POINTS
from .._commands._simulate import DEFAULT_PRECISION, DEFAULT_SECONDS
from .._commands._time_limit import leaving_time_for_a_report
from .._config import DEFAULT_ERROR_FACTOR, DEFAULT_SAMPLES
from .._systems import LoadedProblem
from . import _options as flags
from ._console import NO_DESIGN, progress_bar, search_progress
from ._destinations import Destinations

Number = TypeVar("Number", int, float)
Components = Annotated[
    str | None, Option(metavar="N,N,...", help="Each subsystem's components, in the file's order.")
]
Repairmen = Annotated[
    str | None, Option(metavar="N,N,...", help="Each subsystem's repairmen, or the pool's size.")
]
Stock = Annotated[
    str | None, Option(metavar="N,N,...", help="Each subsystem's parts in stock, if it keeps any.")
]
DesignFile = Annotated[
    Path | None, Option("--design", metavar="RESULT.json", help="Take the design from a result.")
]
TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="End with the best so far. The default is 60 for auto."),
]


def solve(
    problem: flags.Problem,
    algorithm: Annotated[
        str | None,
        Option(
            "--algorithm",
            "-a",
            metavar="NAME",
            help="See `rapopt algorithms`. The default is auto.",
        ),
    ] = None,
    settings: flags.Settings = None,
    config: flags.ConfigFile = None,
    seed: flags.Seed = None,
    evaluations: flags.Evaluations = None,
    opening: flags.Opening = None,
    time_limit: TimeLimit = None,
    what_next: Annotated[
        bool | None,
        Option(help="Try higher limits and cheaper designs. The default: after a quick proof."),
    ] = None,
    start: Annotated[
        Path | None,
        Option(metavar="RESULT.json", help="Begin from this design, and end with none worse."),
    ] = None,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    output: flags.Output = None,
    report: flags.Report = None,
) -> None:
    """Find the best design."""
    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    destinations = Destinations(as_json, output, report, inputs=[problem, config])
    system = _titled(problem, overrides)
    with search_progress(), holding_ctrl_c(), leaving_time_for_a_report(bool(report)):
        result = _commands.solve(
            system,
            algorithm,
            parameters=flags.pairs("--set", settings),
            config=config,
            seed=seed,
            evaluations=evaluations,
            time_limit=time_limit,
            what_next=what_next,
            start=start,
            opening=opening,
        )
    destinations.send(result)
    if result.design is None:
        raise Exit(NO_DESIGN)


def evaluate(
    problem: flags.Problem,
    components: Components = None,
    repairmen: Repairmen = None,
    stock: Stock = None,
    design: DesignFile = None,
    at: Annotated[
        str | None, Option(metavar="T,T,...", help="Times to give the point availability at.")
    ] = None,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    output: flags.Output = None,
    report: flags.Report = None,
) -> None:
    """Give the availability and the time figures of a design."""
    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    destinations = Destinations(as_json, output, report, inputs=[problem])
    result = _commands.evaluate(
        _titled(problem, overrides),
        _numbers("--components", components, int),
        _numbers("--repairmen", repairmen, int),
        design=design,
        stock=_numbers("--stock", stock, int),
        at=_numbers("--at", at, float) or (),
    )
    destinations.send(result)


def simulate(
    problem: flags.Problem,
    components: Components = None,
    repairmen: Repairmen = None,
    stock: Stock = None,
    design: DesignFile = None,
    seed: flags.Seed = None,
    precision: Annotated[
        float, Option(help="The interval's half-width, as a share of the unavailability.")
    ] = DEFAULT_PRECISION,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="End with the estimate so far.")
    ] = DEFAULT_SECONDS,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    output: flags.Output = None,
    report: flags.Report = None,
) -> None:
    """Simulate a design, with real queues and distributions."""
    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    destinations = Destinations(as_json, output, report, inputs=[problem, design])
    system = _titled(problem, overrides)
    with progress_bar("Simulating") as progress, leaving_time_for_a_report(bool(report)):
        result = _commands.simulate(
            system,
            _numbers("--components", components, int),
            _numbers("--repairmen", repairmen, int),
            design=design,
            stock=_numbers("--stock", stock, int),
            seed=seed,
            precision=precision,
            time_limit=time_limit,
            progress=progress,
        )
    destinations.send(result)


def sensitivity(
    problem: flags.Problem,
    components: Components = None,
    repairmen: Repairmen = None,
    stock: Stock = None,
    design: DesignFile = None,
    error_factor: Annotated[
        float, Option(help="How far off a mean time may be, where the problem does not say.")
    ] = DEFAULT_ERROR_FACTOR,
    samples: Annotated[int, Option(help="How many sets of mean times to try.")] = DEFAULT_SAMPLES,
    seed: flags.Seed = None,
    jobs: Annotated[
        int | None, Option(help="Processes that solve the samples; -1 is one for each core.")
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="Solve only the samples that fit. The default is 60."),
    ] = None,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    output: flags.Output = None,
    report: flags.Report = None,
) -> None:
    """See how sure the best design is, or a given one, if the failure data is wrong."""
    from .._commands._sensitivity import sensitivity

    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    destinations = Destinations(as_json, output, report, inputs=[problem, design])
    system = _titled(problem, overrides)
    with (
        progress_bar("Sampling") as progress,
        holding_ctrl_c(),
        leaving_time_for_a_report(bool(report)),
    ):
        result = sensitivity(
            system,
            _numbers("--components", components, int),
            _numbers("--repairmen", repairmen, int),
            design=design,
            stock=_numbers("--stock", stock, int),
            error_factor=error_factor,
            samples=samples,
            seed=seed,
            jobs=jobs,
            time_limit=time_limit,
            progress=progress,
        )
    destinations.send(result)
    if result.design is None:
        raise Exit(NO_DESIGN)


def frontier(
    problem: flags.Problem,
    resource: Annotated[str, Option(metavar="NAME", help="What to trade for downtime.")] = "cost",
    points: Annotated[int, Option(help="The most designs to give.")] = DEFAULT_POINTS,
    algorithm: Annotated[
        str, Option("--algorithm", "-a", metavar="NAME", help="auto, exact or nsga2.")
    ] = "auto",
    seed: flags.Seed = None,
    evaluations: Annotated[
        int | None, Option(help="NSGA-II's budget. The default is 20,000.")
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="End with the designs so far. The default is 60."),
    ] = None,
    limits: flags.Limits = None,
    objective: flags.Objective = None,
    target: flags.Target = None,
    crews: flags.Crews = None,
    shutoff: flags.Shutoff = None,
    measure: flags.Measure = None,
    plugins: flags.Plugins = None,
    as_json: flags.Json = False,
    output: flags.Output = None,
    report: flags.Report = None,
) -> None:
    """List every design that no cheaper one beats."""
    flags.load_plugins(plugins)
    overrides = flags.Overrides(limits, objective, target, crews, shutoff, measure)
    destinations = Destinations(as_json, output, report, inputs=[problem])
    system = _titled(problem, overrides)
    with search_progress(), holding_ctrl_c(), leaving_time_for_a_report(bool(report)):
        result = _commands.frontier(
            system,
            resource,
            points=points,
            algorithm=algorithm,
            seed=seed,
            evaluations=evaluations,
            time_limit=time_limit,
        )
    destinations.send(result)
    if not result.points:
        raise Exit(NO_DESIGN)


def _titled(problem: str, overrides: flags.Overrides) -> LoadedProblem:
    """A problem without a name goes by its file's."""
    loaded = flags.load_system(problem, overrides)
    name = loaded.system.name or Path(problem).name.encode(errors="replace").decode()
    return replace(loaded, system=loaded.system.model_copy(update={"name": name}))


def _numbers(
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
