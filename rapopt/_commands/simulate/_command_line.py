"""`rapopt simulate`."""

from typing import Annotated

from typer import Option

from ... import _flags as flags
from ..._console import progress_bar
from ..._time_limit import leaving_time_for_a_report
from ._run import DEFAULT_PRECISION, DEFAULT_SECONDS, simulate


def command(
    problem: flags.Problem,
    *,
    given: flags.GivenDesign,
    seed: flags.Seed = None,
    precision: Annotated[
        float, Option(help="The interval's half-width, as a share of the unavailability.")
    ] = DEFAULT_PRECISION,
    time_limit: Annotated[float, flags.seconds("End with the estimate so far.")] = DEFAULT_SECONDS,
    jobs: Annotated[
        int | None, Option(help="Processes that share a long run; -1 is one for each core.")
    ] = None,
    overrides: flags.Overrides,
    destinations: flags.Destinations,
) -> None:
    """Simulate a design, with real queues and distributions."""
    destinations.check(inputs=[problem, given.file])
    system = overrides.load_titled(problem)
    with progress_bar("Simulating") as progress, leaving_time_for_a_report(destinations.report):
        result = simulate(
            system,
            **given.arguments(),
            seed=seed,
            precision=precision,
            time_limit=time_limit,
            progress=progress,
            jobs=jobs,
        )
    destinations.send(result)
