"""The design that a sensitivity study is of: the optimum, or one that is given."""

from typing import NamedTuple

from algorithms._inner import AUTO, Run, method_named, run_method
from rap_problems import InputError, RedundancyProblem
from rap_problems._inner import Ints, problem_class

from ..._result_data._rating import rate
from ..._systems import Source, located, problem_of, read_once, system_of
from .._given_design import Counts, breaches, given_design_notes, problem_and_design
from .._no_design import why_no_design
from .._standing import has_installed


class Subject(NamedTuple):
    """The design to study, if there is one, and the `run` that found it, if it was not given."""

    problem: RedundancyProblem
    design: Ints | None
    run: Run | None
    # Whether the problem says enough to choose a design.
    is_bounded: bool
    notes: list[str]


def subject_of(source: Source, counts: Counts, seed: int, seconds: float) -> Subject:
    """A register with no limits has no optimum, so it is studied as it stands."""
    system, quantities = system_of(source), read_once(source)[1].quantities
    is_given = any(own is not None for own in counts)
    with located(source):
        problem_class(system)(system)
    try:
        problem = problem_of(source)
    except InputError:
        if not (is_given or quantities or has_installed(system)):
            raise
        reason = "Nothing bounds the design, so no other is looked for. Give limits to have that."
        given = _given(source, counts)
        return given._replace(is_bounded=False, notes=[*given.notes, reason])
    if is_given:
        return _given(source, counts)
    with located(source):
        run = run_method(problem, method_named(AUTO), seed, time_limit=seconds)
    if run.interrupted:
        raise KeyboardInterrupt
    notes = []
    if run.outcome.design is None:
        notes.append(why_no_design(problem, run.status, run.shortfalls, run.outcome.least_loss))
    elif run.status != "optimal":
        notes.append("The design is the best that a search found, and is not proved.")
    return Subject(problem, run.outcome.design, run, True, notes)


def _given(source: Source, counts: Counts) -> Subject:
    problem, design = problem_and_design(source, *counts)
    with located(source):
        rating = rate(problem, design)
    quantities = read_once(source)[1].quantities
    notes = [*breaches(problem, design), *given_design_notes(problem, rating, counts, quantities)]
    return Subject(problem, design, None, True, notes)
