"""`solve`: the best design of a problem."""

import math
import os
from collections.abc import Iterator, Mapping

from algorithms._running import AUTO, AUTO_SECONDS, POLISHED, Method, Proof, Run, run_method
from rap_problems._core import NEGLIGIBLE, listed
from rap_problems._description import AVAILABILITY, PRODUCTION

from ... import _words as words
from ..._config import checked_seed, read_config, seconds, whole
from ..._designs._as_it_stands import unavailability_as_it_stands
from ..._designs._assumptions import model_assumptions
from ..._designs._given import Given, GivenDesign, read_design
from ..._notes._design_notes import (
    faults_of,
    left_out_rows,
    model_notes,
    no_design_notes,
    textbook_figure,
)
from ..._notes._key_notes import key_notes
from ..._notes._no_design import UNCOVERED, Ending, beyond_every_design, why_no_design
from ..._rating import Rating, rate
from ..._systems import Source, files_among, located, problem_of, read_once, system_of
from ..._time_limit import command_deadline
from ._document import document_of
from ._result import Result
from ._what_next import Solver, is_quick, with_what_next

# The share of the time limit that the first search gets, if "what next" is asked for.
_BEFORE_WHAT_NEXT = 0.5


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
    start: GivenDesign | None = None,
    opening: float | None = None,
) -> Result:
    """Find the best design of a `System`, a problem file or a packaged example.

    `algorithm` is a registered name, and "auto" by default. The arguments beat the `config` file.
    `what_next` solves again with 10% more of each limit, and for a cheaper design that is nearly as
    good; by default it runs only after a quick proof. All the solves share the `time_limit`. Ctrl-C
    ends the search with the best design so far.

    `start` is a design to begin from, in any form of `evaluate`'s `design`. The result is never
    worse than a feasible start. `opening` is the share of a search that ils takes first.
    """
    settings = read_config(config)
    method = settings.method(algorithm, parameters).with_opening(opening)
    seed = checked_seed(seed, settings.seed)
    evaluations = whole("evaluations", evaluations, 1) or settings.evaluations
    time_limit = seconds("time limit", time_limit)
    problem, provenance = read_once(problem)
    limit = time_limit or (AUTO_SECONDS if method.name == AUTO else None)
    deadline = command_deadline(system_of(problem), limit)
    built = problem_of(problem)
    method.build()  # A fault in the parameters is no fault of the problem's file.
    given = None if start is None else read_design(built, start, "start")
    first = given.vector if given else None
    before, notes_on_before = unavailability_as_it_stands(built)
    for_search = deadline.left * (_BEFORE_WHAT_NEXT if what_next else 1)
    with located(problem):
        run = run_method(built, method, seed, evaluations, for_search, start=first)

    vector, least_loss = run.outcome.design, run.outcome.least_loss
    rating = None if vector is None else rate(built, vector)
    notes = []
    if rating is None:
        otherwise = Ending.EVALUATIONS if run.outcome.spent_budget else Ending.METHOD
        ending = Ending.of(run.interrupted, run.out_of_time, otherwise)
        notes.append(why_no_design(built, run.status, run.shortfalls, least_loss, ending))
    if unmet := None if run.interrupted else beyond_every_design(built, rating, deadline.left):
        notes.insert(0, unmet)
    notes += [
        *_search_notes(run, method, evaluations),
        *(_start_notes(given) if given else ()),
        *key_notes(built, provenance, [rating.design] if rating else [], "solve"),
        *notes_on_before,
    ]
    if opening and not method.opening_key:
        notes.append(f"{method.name} takes no opening, so the one given has no effect.")
    if least_loss is not None:
        notes += no_design_notes(built)
    if rating:
        notes += [*left_out_rows(provenance, [rating]), *textbook_figure(built.system, rating)]
        notes += [*model_notes(built, rating, chosen=True), *_growth_notes(rating)]
    result = Result(
        system=built.system,
        status=run.status,
        algorithm=run.algorithm,
        parameters=method.setting,
        bound=run.bound,
        evaluations=run.outcome.evaluations,
        seed=run.seed,
        installed_unavailability=before.get(AVAILABILITY),
        installed_production_unavailability=before.get(PRODUCTION),
        _unmet_demand=unmet,
        seconds=deadline.elapsed,
        notes=tuple(notes),
        _inputs=provenance.files + files_among(config),
        _sources=provenance.remarks,
        _rating=rating,
        _assumptions=model_assumptions(built),
        _shortfalls=run.shortfalls,
        _best_availability=None if least_loss is None else math.exp(-least_loss),
        _document_of=document_of,
    )
    wanted = is_quick(built, run, time_limit) if what_next is None else what_next
    if rating is None or run.interrupted or not wanted:
        return result
    return with_what_next(result, built, rating, Solver(built, run, method, evaluations, deadline))


def _search_notes(run: Run, method: Method, evaluations: int | None) -> Iterator[str]:
    if run.interrupted:
        yield "The search was interrupted."
    elif run.out_of_time:
        yield "The time limit ended the search; a longer --time-limit may do better."
    elif run.bound_refuted:
        yield "The method's bound lay above this design's own value, so it proves nothing."
    elif run.algorithm == "exhaustive" and run.status in ("feasible", "not-found"):
        yield UNCOVERED
    elif run.algorithm == "exact" and run.status == "feasible":
        yield "There are too many designs within the gap for a proof, but the gap itself is proved."
    elif run.seed is not None and not run.outcome.spent_budget:
        spent = words.counted(run.outcome.evaluations or 0, "evaluation")
        yield f"{run.algorithm} stopped itself after {spent}, short of its budget."
    if method.name == AUTO and run.seed is not None:
        yield f"This problem is too large for a proof, so {run.algorithm} searched it."
    if run.algorithm == POLISHED:
        yield (
            "Real decisions allow no proof. The whole numbers were searched, and SciPy's SLSQP "
            "polished the real values of each promising design."
        )
    if evaluations and run.seed is None and isinstance(method.build(), Proof):
        yield f"{run.algorithm} has no budget of evaluations, so the one given has no effect."


def _start_notes(start: Given) -> Iterator[str]:
    problem, vector, notes = start
    yield from notes
    if faults := list(faults_of(problem, vector)):
        yield " ".join(["The design to start from is not feasible.", *faults])


def _growth_notes(rating: Rating) -> Iterator[str]:
    floor = NEGLIGIBLE * (1 + 1e-9)  # One that stops just on it may round to either side.
    if names := [
        subsystem.name for subsystem in rating.subsystems if 0 < subsystem.unavailability < floor
    ]:
        yield (
            f"The unavailability of {listed(names)} is below {NEGLIGIBLE:g}, "
            "where a subsystem stops growing whatever the limits allow."
        )
