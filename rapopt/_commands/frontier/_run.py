"""`frontier`: the trade-off between downtime and one resource."""

import os
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from algorithms._core import Deadline
from algorithms._running import (
    AUTO_SECONDS,
    FRONT_EVALUATIONS,
    Front,
    Method,
    find_front,
    has_one_objective,
    joint_shortfalls,
    plain_shortfalls,
    refuse_opening,
)
from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._objectives import Availability
from rap_problems._problem import (
    checked_resources,
    for_a_front,
    problem_class,
    space_of,
    traded_columns,
)

from ..._config import checked_seed, read_config, seconds, whole
from ..._designs._assumptions import model_assumptions
from ..._notes._design_notes import left_out_rows, model_notes
from ..._notes._key_notes import key_notes
from ..._notes._no_design import UNCOVERED, Ending, why_no_design
from ..._rating import Rating, rate
from ..._systems import Source, files_among, located, read_once, system_of
from ..._time_limit import command_deadline
from ._document import document_of
from ._result import Frontier

DEFAULT_POINTS = 200

# The seconds that rating may go on after the limit, and after Ctrl-C.
_OVERTIME, _AFTER_CTRL_C = 0.5, 1.5
# About what it takes to write one subsystem of one design as JSON.
_SECONDS_A_ROW = 5e-5
_BOTH_ENDS = 2
# From so many designs on, the figures of about so many subsystems are computed at once.
_MANY_DESIGNS, _SUBSYSTEMS_AT_ONCE = 500, 300


def frontier(
    problem: Source,
    resource: str | Iterable[str] = "cost",
    *,
    points: int = DEFAULT_POINTS,
    algorithm: str | None = None,
    seed: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    parameters: Mapping[str, object] | None = None,
    config: str | os.PathLike[str] | None = None,
) -> Frontier:
    """Every design within the limits that none using less of `resource` beats, up to `points`.

    `resource` may be a list of up to three. "auto", the default, proves the designs where it can,
    and otherwise runs "nsga2". `algorithm`, `parameters` and `config` are as for `solve`.
    The problem's own objective and target play no part. The `time_limit` covers rating the designs
    too, and they are thinned to those that fit in it. Ctrl-C ends the search with those so far.
    """
    resources, settings = checked_resources(resource), read_config(config)
    method = settings.method(algorithm, parameters)
    refuse_opening(method)
    problem, provenance = read_once(problem)
    given = system_of(problem)
    points = whole("points", points, 2) or DEFAULT_POINTS
    seed = checked_seed(seed, settings.seed)
    budget = whole("evaluations", evaluations, 1) or settings.evaluations or FRONT_EVALUATIONS
    deadline = command_deadline(given, seconds("time limit", time_limit) or AUTO_SECONDS)

    system = for_a_front(given)
    with located(problem):
        built = problem_class(system)(system)
        columns = traded_columns(built, resources)
        rater = PointRater(built, columns[0], points, deadline)
        front = find_front(
            built,
            columns,
            points,
            deadline,
            method=method,
            seed=seed,
            evaluations=budget,
            seconds_for=rater.seconds_to_keep,
        )
        ratings = rater.ratings(front)
    if ratings:
        notes = list(model_notes(built, ratings[-1], chosen=True))
    elif (short := plain_shortfalls(built)) or (front.exact and not front.out_of_time):
        notes = [why_no_design(built, "infeasible", short or joint_shortfalls(built, deadline))]
    else:
        otherwise = Ending.EVALUATIONS if front.evaluations else Ending.METHOD
        ending = Ending.of(deadline.interrupted, front.out_of_time, otherwise)
        notes = [why_no_design(built, "not-found", (), ending=ending)]
    notes += [
        *_search_notes(front, method, len(ratings), deadline),
        *key_notes(built, provenance, [point.design for point in ratings], "frontier"),
    ]
    notes += left_out_rows(provenance, ratings)
    if given.objective != Availability.name:
        notes.append("The problem's objective and target have no effect on a frontier.")
    return Frontier(
        system=system,
        resource=resources[0],
        resources=resources,
        points=ratings,
        exact=front.exact,
        thinned=front.thinned or len(ratings) < len(front.designs),
        algorithm=front.algorithm,
        parameters=method.setting,
        evaluations=front.evaluations,
        seed=None if front.evaluations is None else seed,
        seconds=deadline.elapsed,
        notes=tuple(notes),
        _assumptions=model_assumptions(built),
        _inputs=provenance.files + files_among(config),
        _sources=provenance.remarks,
        _document_of=document_of,
    )


def _search_notes(front: Front, method: Method, rated: int, deadline: Deadline) -> Iterator[str]:
    if front.evaluations is not None:
        name = "NSGA-II" if front.algorithm == "nsga2" else front.algorithm
        yield f"This frontier comes from {name} and is not proved: there may be better designs."
        if has_one_objective(method.build()):
            yield f"{name} has one objective, so its evaluations went to runs at several budgets."
    elif front.algorithm == "exact" and not front.exact and len(front.designs) > 1:
        yield "Some designs are the best that was found for their budget, and are not proved."
    elif not (front.exact or front.out_of_time):
        yield f"This frontier is not proved. {UNCOVERED}"
    if deadline.interrupted:
        yield "The search was interrupted, so designs may be missing."
    elif front.out_of_time:
        yield "Time ran out, so designs may be missing; raise --time-limit."
    if rated < len(front.designs):
        yield (
            f"There was time to rate {rated:,} of the {len(front.designs):,} designs found, "
            f"spread over the frontier{'' if deadline.interrupted else '; raise --time-limit'}."
        )
    elif front.thinned and not (front.out_of_time or deadline.interrupted):
        # A proof by budgets ends at the first design too many.
        among = f" of the {front.found:,} found" if front.found > rated + 1 else ""
        yield f"The frontier is thinned to {rated:,} designs{among}; raise --points for more."


class PointRater:
    """Rates up to `points` designs. It starts with the smallest, to learn how long one takes.

    In a large plant, rating them outweighs the search.
    """

    def __init__(
        self, problem: RedundancyProblem, column: int, points: int, deadline: Deadline
    ) -> None:
        self._problem, self._points = problem, points
        self._deadline, self._kept_for_result = deadline, deadline.kept_back
        self._seconds_to_write = _SECONDS_A_ROW * space_of(problem).size
        self._known: dict[bytes, Rating] = {}
        self._seconds_to_rate = 0.0
        if space_of(problem).fits(smallest := space_of(problem).smallest_design(column)):
            self._rated(smallest)

    def seconds_to_keep(self, designs: int) -> float:
        """How long before the limit a search must end that has so many designs."""
        needed = min(designs, self._points) * (self._seconds_to_rate + self._seconds_to_write)
        return self._kept_for_result + needed - _OVERTIME

    def ratings(self, front: Front) -> tuple[Rating, ...]:
        """As many of its designs as there is time for, and at least two, by rising use."""
        deadline, found = self._deadline, dict[int, Rating]()
        end = deadline.limit - self._kept_for_result + _OVERTIME
        with deadline.until_interrupted():
            for place, alone in self._in_turn(front):
                if deadline.interrupted:
                    end = min(end, deadline.elapsed + _AFTER_CTRL_C)
                needed = self._seconds_to_rate + (len(found) + 1) * self._seconds_to_write
                if len(found) >= _BOTH_ENDS and deadline.elapsed + needed > end:
                    break
                found[place] = self._rated(front.designs[place], alone)
                deadline.report_if_due()
        if len(front.designs) and not found:
            raise KeyboardInterrupt
        return tuple(found[place] for place in sorted(found))

    def _in_turn(self, front: Front) -> Iterator[tuple[int, Floats | None]]:
        """The places of the designs, with their subsystems' figures where that saves time."""
        space, places = space_of(self._problem), front.spread.tolist()
        if len(places) < _MANY_DESIGNS or space.pool or space.system.demand is not None:
            yield from ((place, None) for place in places)
            return
        at_once = _SUBSYSTEMS_AT_ONCE // space.size + 1
        for start in range(0, len(places), at_once):
            some = places[start : start + at_once]
            yield from zip(some, np.stack(space.figures(front.designs[some]), axis=1), strict=True)

    def _rated(self, design: Ints, alone: Floats | None = None) -> Rating:
        if (key := design.tobytes()) not in self._known:
            began = self._deadline.elapsed
            self._known[key] = rate(self._problem, design, alone)
            self._seconds_to_rate = self._deadline.elapsed - began
        return self._known[key]
