"""`rapopt sensitivity`."""

from typing import Annotated

from typer import Exit, Option

from algorithms._core import holding_ctrl_c

from ... import _flags as flags
from ..._console import NO_DESIGN, progress_bar
from ..._time_limit import leaving_time_for_a_report
from ._run import DEFAULT_ERROR_FACTOR, DEFAULT_SAMPLES, sensitivity


def command(
    problem: flags.Problem,
    *,
    given: flags.GivenDesign,
    error_factor: Annotated[
        float, Option(help="How far off a mean time may be, where the problem does not say.")
    ] = DEFAULT_ERROR_FACTOR,
    samples: Annotated[int, Option(help="How many sets of mean times to try.")] = DEFAULT_SAMPLES,
    seed: flags.Seed = None,
    jobs: Annotated[
        int | None, Option(help="Processes that solve the samples; -1 is one for each core.")
    ] = None,
    time_limit: Annotated[
        float | None, flags.seconds("Solve only the samples that fit. The default is 60.")
    ] = None,
    overrides: flags.Overrides,
    destinations: flags.Destinations,
) -> None:
    """See how sure the best design is, or a given one, if the failure data is wrong."""
    destinations.check(inputs=[problem, given.file])
    system = overrides.load_titled(problem)
    with (
        progress_bar("Sampling") as progress,
        holding_ctrl_c(),
        leaving_time_for_a_report(destinations.report),
    ):
        result = sensitivity(
            system,
            **given.arguments(),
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
