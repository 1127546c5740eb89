"""`rapopt frontier`."""

from typing import Annotated

from typer import Exit, Option

from algorithms._core import holding_ctrl_c

from ... import _flags as flags
from ..._console import NO_DESIGN, search_progress
from ..._time_limit import leaving_time_for_a_report
from ._run import DEFAULT_POINTS, frontier


def command(
    problem: flags.Problem,
    *,
    resources: flags.Resources = None,
    points: Annotated[int, Option(help="The most designs to give.")] = DEFAULT_POINTS,
    algorithm: Annotated[
        str | None, flags.algorithm("See `rapopt algorithms`. The default is auto.")
    ] = None,
    settings: flags.Settings = None,
    config: flags.ConfigFile = None,
    seed: flags.Seed = None,
    evaluations: Annotated[
        int | None, Option(help="A metaheuristic's budget. The default is 20,000.")
    ] = None,
    time_limit: Annotated[
        float | None, flags.seconds("End with the designs so far. The default is 60.")
    ] = None,
    overrides: flags.Overrides,
    destinations: flags.Destinations,
) -> None:
    """List every design that no cheaper one beats, by cost or by other resources."""
    destinations.check(inputs=[problem, config])
    system = overrides.load_titled(problem)
    with search_progress(), holding_ctrl_c(), leaving_time_for_a_report(destinations.report):
        result = frontier(
            system,
            resources or "cost",
            points=points,
            algorithm=algorithm,
            parameters=flags.pairs("--set", settings),
            config=config,
            seed=seed,
            evaluations=evaluations,
            time_limit=time_limit,
        )
    destinations.send(result)
    if not result.points:
        raise Exit(NO_DESIGN)
