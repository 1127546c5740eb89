"""`rapopt evaluate`."""

from typing import Annotated

from typer import Option

from ... import _flags as flags
from ._run import evaluate


def command(
    problem: flags.Problem,
    *,
    given: flags.GivenDesign,
    at: Annotated[
        str | None, Option(metavar="T,T,...", help="Times to give the point availability at.")
    ] = None,
    overrides: flags.Overrides,
    destinations: flags.Destinations,
) -> None:
    """Give the availability and the time figures of a design."""
    destinations.check(inputs=[problem])
    system = overrides.load_titled(problem)
    result = evaluate(system, **given.arguments(), at=flags.numbers("--at", at, float) or ())
    destinations.send(result)
