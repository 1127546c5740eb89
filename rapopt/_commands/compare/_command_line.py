"""`rapopt compare`."""

from typing import Annotated

from typer import Exit, Option

from algorithms._running import algorithm_names

from ... import _flags as flags
from ..._console import NO_DESIGN, emit
from ..._studies import _flags as study_flags
from ._run import compare


def command(
    *,
    algorithms: Annotated[
        list[str], flags.algorithm('A name, "NAME KEY=VALUE ...", or a config file. Repeat it.')
    ],
    problems: study_flags.Problems = None,
    suites: study_flags.Suites = None,
    runs: Annotated[int | None, Option(help="Runs of each on each. The default is 30.")] = None,
    evaluations: flags.Evaluations = None,
    opening: flags.Opening = None,
    resources: flags.Resources = None,
    seed: flags.Seed = None,
    time_limit: Annotated[float | None, flags.seconds("End each run with its best so far.")] = None,
    overrides: flags.Overrides,
    as_json: flags.Json = False,
    out: study_flags.Out = None,
    workers: study_flags.Workers,
) -> None:
    """Compare algorithms over many seeded runs."""
    # In `-a pso sa`, the parser takes the second name for a problem.
    names = [name for name in problems or () if name in algorithm_names()]
    problems = [name for name in problems or () if name not in names]
    with study_flags.study_progress("Comparing") as progress:
        result = compare(
            study_flags.load_problems(problems, overrides),
            [*algorithms, *names],
            runs=runs,
            evaluations=evaluations,
            seed=seed,
            time_limit=time_limit,
            out=out or study_flags.DEFAULT_OUT,
            progress=progress,
            suite=study_flags.load_suites(suites, overrides),
            opening=opening,
            resource=resources or None,
            **vars(workers),
        )
    emit(result, as_json)
    if result._all_infeasible:
        raise Exit(NO_DESIGN)
