"""`rapopt reproduce`."""

from dataclasses import replace
from typing import Annotated

from typer import Option

from ... import _flags as flags
from ..._console import emit
from ..._studies import _flags as study_flags
from ._run import reproduce


def command(
    *,
    runs: Annotated[
        int | None, Option(help="Runs of each algorithm on each instance. The default is 100.")
    ] = None,
    evaluations: flags.Evaluations = None,
    seed: flags.Seed = None,
    as_json: flags.Json = False,
    out: study_flags.Out = None,
    workers: study_flags.Workers,
) -> None:
    """Repeat the experiments of Jahromi and Arabi (2015), by default on every core."""
    if workers.jobs is None and workers.scheduler is None:
        workers = replace(workers, jobs=-1)
    with study_flags.study_progress("Reproducing") as progress:
        result = reproduce(
            runs=runs,
            evaluations=evaluations,
            seed=seed,
            out=out or study_flags.DEFAULT_OUT,
            progress=progress,
            **vars(workers),
        )
    emit(result, as_json)
