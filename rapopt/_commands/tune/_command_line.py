"""`rapopt tune`."""

from typing import Annotated, Literal

from typer import Exit, Option

from ... import _flags as flags
from ..._console import NO_DESIGN, emit, tell
from ..._studies import _flags as study_flags
from ._run import NoFeasibleDesignError, tune


def command(
    problems: study_flags.Problems = None,
    *,
    algorithm: Annotated[
        str | None, flags.algorithm('The one to tune. "NAME KEY=VALUE" fixes a parameter.')
    ] = None,
    suites: study_flags.Suites = None,
    method: Annotated[Literal["optuna", "taguchi"], Option(help="How to search.")] = "optuna",
    config: flags.ConfigFile = None,
    settings: flags.Settings = None,
    trials: Annotated[
        int | None, Option(help="The Optuna study's total of settings. The default is 50.")
    ] = None,
    runs: Annotated[
        int | None,
        Option(help="Runs of a setting on a problem. The default is 10, or 3 for taguchi."),
    ] = None,
    evaluations: flags.Evaluations = None,
    opening: flags.Opening = None,
    resources: flags.Resources = None,
    seed: flags.Seed = None,
    test: Annotated[
        list[str] | None, Option(metavar="PROBLEM", help="Hold this problem out, for the verdict.")
    ] = None,
    overrides: flags.Overrides,
    as_json: flags.Json = False,
    out: study_flags.Out = None,
    storage: Annotated[
        str | None,
        Option(
            metavar="URL",
            help="Optuna's database. The default is optuna.db in --out.",
            rich_help_panel=study_flags.WHERE,
        ),
    ] = None,
    workers: study_flags.Workers,
) -> None:
    """Tune an algorithm's parameters, and tell whether that helped."""
    try:
        with study_flags.study_progress("Tuning") as progress:
            result = tune(
                study_flags.load_problems(problems, overrides),
                algorithm,
                method=method,
                config=config,
                parameters=flags.pairs("--set", settings),
                trials=trials,
                runs=runs,
                evaluations=evaluations,
                seed=seed,
                storage=storage,
                test=study_flags.load_problems(test, overrides),
                out=out or study_flags.DEFAULT_OUT,
                progress=progress,
                suite=study_flags.load_suites(suites, overrides),
                opening=opening,
                resource=resources or None,
                **vars(workers),
            )
    except NoFeasibleDesignError as error:
        tell("error", error)
        raise Exit(NO_DESIGN) from None
    emit(result, as_json)
