"""`solve`: the best design of a problem."""

import math
import os
from collections.abc import Iterator, Mapping

from algorithms._builtin import AUTO
from algorithms._run import Run, run_method
from rap_problems._chain import NEGLIGIBLE

from .._config import DEFAULT_SEED, first_given, read_config, seconds, whole
from .._results import Result
from .._results import _words as words
from .._results._notes import input_notes, model_notes
from .._results._rating import Rating, rate
from .._systems import Source, files_among, located, problem_of, read_once
from ._input_notes import left_out_rows, textbook_figure
from ._no_design import why_no_design
from ._raised_limits import is_quick, raised_limits


def solve(
    problem: Source,
    algorithm: str | None = None,
    *,
    parameters: Mapping[str, object] | None = None,
    config: str | os.PathLike[str] | None = None,
    seed: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    what_next: bool | None = None,
) -> Result:
    """Find the best design of a `System`, a problem file or a packaged example.

    `algorithm` is a registered name, and "auto" by default. The arguments beat the `config` file.
    `what_next` solves again with 10% more of each limit; by default it runs only after a quick
    proof. Ctrl-C ends the search with the best design so far.
    """
    settings = read_config(config)
    method = settings.method(algorithm, parameters)
    seed = first_given(whole("seed", seed, 0), settings.seed, default=DEFAULT_SEED)
    evaluations = whole("evaluations", evaluations, 1) or settings.evaluations
    time_limit = seconds("time limit", time_limit)
    problem, provenance = read_once(problem)
    built = problem_of(problem)
    method.build()  # A fault in the parameters is no fault of the problem's file.
    with located(problem):
        run = run_method(built, method, seed, evaluations, time_limit)

    vector, least_loss = run.outcome.design, run.outcome.least_loss
    rating = None if vector is None else rate(built, vector)
    notes = [] if rating else [why_no_design(built.system, run.status, run.shortfalls, least_loss)]
    notes += [
        *_search_notes(run, method.name, evaluations),
        *provenance.warnings,
        *input_notes(built),
    ]
    steps = None
    if rating:
        notes += [*left_out_rows(provenance, [rating]), *textbook_figure(built.system, rating)]
        notes += [*model_notes(built, rating, chosen=True), *_growth_notes(rating)]
        wanted = is_quick(built, run, time_limit) if what_next is None else what_next
        if wanted and not run.interrupted:
            steps = raised_limits(built, rating, run, method, evaluations, time_limit)
            if steps is None:
                notes.append("The solves with higher limits were interrupted.")
    return Result(
        system=built.system,
        status=run.status,
        algorithm=run.algorithm,
        parameters=method.setting,
        bound=run.bound,
        evaluations=run.outcome.evaluations,
        seed=run.seed,
        seconds=run.seconds,
        notes=tuple(notes),
        _inputs=provenance.files + files_among(config),
        _rating=rating,
        _shortfalls=run.shortfalls,
        _best_availability=None if least_loss is None else math.exp(-least_loss),
        _what_next=steps,
    )


def _search_notes(run: Run, asked_for: str, evaluations: int | None) -> Iterator[str]:
    if run.interrupted:
        yield "The search was interrupted."
    elif run.out_of_time:
        yield "The time limit ended the search; a longer --time-limit may do better."
    if asked_for == AUTO and run.seed is not None:
        yield f"This problem is too large for a proof, so {run.algorithm} searched it."
    if evaluations and run.seed is None:
        yield f"{run.algorithm} has no budget of evaluations, so the one given has no effect."


def _growth_notes(rating: Rating) -> Iterator[str]:
    floor = NEGLIGIBLE * (1 + 1e-9)  # One that stops just on it may round to either side.
    if names := [part.name for part in rating.subsystems if part.unavailability < floor]:
        yield (
            f"The unavailability of {words.listed(names)} is below {NEGLIGIBLE:g}, "
            "where a subsystem stops growing whatever the limits allow."
        )
