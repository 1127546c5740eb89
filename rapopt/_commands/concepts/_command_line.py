"""`rapopt concepts`."""

from typing import Annotated

from typer import Argument, Exit, Option

from algorithms._core import holding_ctrl_c

from ... import _flags as flags
from ..._console import NO_DESIGN, search_progress
from ..._reading import load
from ._run import concepts


def command(
    problems: Annotated[
        list[str], Argument(metavar="PROBLEM...", help="Two or more files or examples' names.")
    ],
    *,
    as_given: Annotated[
        bool, Option("--as-given", help="Rate each as it stands, and solve none.")
    ] = False,
    new: Annotated[bool, Option("--new", help="Charge what is installed too.")] = False,
    seed: flags.Seed = None,
    time_limit: Annotated[
        float | None, flags.seconds("For all the solves. The default is 60 for each.")
    ] = None,
    overrides: flags.Overrides,
    destinations: flags.Destinations,
) -> None:
    """Set several ways to build a plant side by side, and say which wins."""
    destinations.check(inputs=problems)
    loaded = overrides.load_each(problems, load)
    with search_progress(), holding_ctrl_c():
        result = concepts(loaded, as_given=as_given, new=new, seed=seed, time_limit=time_limit)
    destinations.send(result)
    if not any(concept.design for concept in result.concepts):
        raise Exit(NO_DESIGN)
