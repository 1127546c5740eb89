"""`rapopt ui`."""

from importlib.util import find_spec
from typing import Annotated

from typer import Argument, Option

from rap_problems import InputError


def command(
    problem: Annotated[
        str | None,
        Argument(metavar="[PROBLEM]", help="A problem file, a sheet, or an example's name."),
    ] = None,
    *,
    port: Annotated[
        int, Option(min=0, max=65535, metavar="N", help="The default is any that is free.")
    ] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the workbench in the browser."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise InputError(
            "the workbench needs the extra ui. In rapopt's folder, run: pip install '.[ui]'"
        )
    from ._run import serve

    serve(problem, port, opens_browser=not no_browser)
