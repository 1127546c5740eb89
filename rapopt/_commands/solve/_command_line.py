"""`rapopt solve`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from algorithms._core import holding_ctrl_c

from ... import _flags as flags
from ..._console import NO_DESIGN, search_progress
from ..._time_limit import leaving_time_for_a_report
from ._run import solve


def command(
    problem: flags.Problem,
    *,
    algorithm: Annotated[
        str | None, flags.algorithm("See `rapopt algorithms`. The default is auto.")
    ] = None,
    settings: flags.Settings = None,
    config: flags.ConfigFile = None,
    seed: flags.Seed = None,
    evaluations: flags.Evaluations = None,
    opening: flags.Opening = None,
    time_limit: Annotated[
        float | None, flags.seconds("End with the best so far. The default is 60 for auto.")
    ] = None,
    what_next: Annotated[
        bool | None,
        Option(help="Try higher limits and cheaper designs. The default: after a quick proof."),
    ] = None,
    start: Annotated[
        Path | None,
        Option(metavar="RESULT.json", help="Begin from this design, and end with none worse."),
    ] = None,
    overrides: flags.Overrides,
    destinations: flags.Destinations,
) -> None:
    """Find the best design."""
    destinations.check(inputs=[problem, config])
    system = overrides.load_titled(problem)
    with search_progress(), holding_ctrl_c(), leaving_time_for_a_report(destinations.report):
        result = solve(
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
