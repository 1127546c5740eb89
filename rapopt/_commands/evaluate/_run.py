"""`evaluate`: the figures of a given design."""

import math
import time
from collections.abc import Iterable, Sequence
from numbers import Real

from rap_problems import InputError
from rap_problems._keys import has_distribution

from ..._designs._assumptions import model_assumptions
from ..._designs._given import Given, GivenDesign, given_design
from ..._notes._design_notes import faults_of, left_out_rows, model_notes, textbook_figure
from ..._notes._key_notes import key_notes
from ..._rating import Rating, rate
from ..._rendering import Topic, about
from ..._systems import Source, located, read_once
from ._document import document_of
from ._result import Evaluation


def evaluate(
    problem: Source,
    components: Sequence[int] | None = None,
    repairmen: Sequence[int] | int | None = None,
    *,
    design: GivenDesign | None = None,
    at: Iterable[float] | float = (),
    stock: Sequence[int] | int | None = None,
) -> Evaluation:
    """The availability and the time figures of one design, whether or not it fits the limits.

    Give `components`, `repairmen` and `stock` in the order of the subsystems, or `design`: a
    `Design`, a result, or a result's JSON file. With pooled crews `repairmen` is one number. `at`
    lists the times of the figures over a mission. With no design, it is the plant as it stands.
    """
    from rap_problems._over_time import time_figures

    problem, provenance = read_once(problem)
    counts = {"components": components, "repairmen": repairmen, "stock": stock}
    given = given_design(problem, counts, design)
    built, vector, _ = given
    system, started = built.system, time.perf_counter()
    at = list(at) if isinstance(at, Iterable) else [at]
    if not all(isinstance(moment, Real) and math.isfinite(moment) for moment in at):
        raise InputError("each time of at must be a finite number.")
    rating, is_allowed, notes = _rated(problem, given)
    times = time_figures(built, vector, at)
    notes += about(Topic.MISSING, times.notes)
    if any(map(has_distribution, system.subsystems)):
        notes.append("The figures over time take lives and repairs to be exponential.")
    return Evaluation(
        system=system,
        status="feasible" if is_allowed else "over-limit",
        at=tuple(map(float, at)),
        seconds=time.perf_counter() - started,
        notes=tuple(notes),
        _inputs=provenance.files,
        _sources=provenance.remarks,
        _rating=rating,
        _assumptions=model_assumptions(built),
        _problem=built,
        _times=times,
        _document_of=document_of,
    )


def rated_as_given(problem: Source) -> tuple[Rating, bool, list[str]]:
    """The plant as it stands, without the figures over time; whether it is allowed; and notes."""
    return _rated(problem, given_design(problem, {}, None))


def _rated(problem: Source, given: Given) -> tuple[Rating, bool, list[str]]:
    (built, vector, design_notes), provenance = given, read_once(problem)[1]
    with located(problem):
        rating = rate(built, vector)
    faults = list(faults_of(built, vector))
    notes = [
        *faults,
        *design_notes,
        *key_notes(built, provenance, [rating.design], "evaluate"),
        *left_out_rows(provenance, [rating]),
        *textbook_figure(built.system, rating),
        *model_notes(built, rating, chosen=False),
    ]
    return rating, not faults, notes
