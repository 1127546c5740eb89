"""What the steps of a sensitivity study work on: the optimum or a given design, and samples."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from algorithms._core import Deadline
from algorithms._running import AUTO, Run, method_named, run_method
from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import problem_class, unavailabilities_in
from rap_problems._uncertainty import Uncertainty, Worlds

from ..._designs._as_it_stands import has_installed
from ..._designs._given import Counts, GivenDesign, given_design
from ..._notes._design_notes import breaches
from ..._notes._no_design import Ending, why_no_design
from ..._rating import Rating, rate
from ..._systems import Source, located, problem_of, read_once, system_of


@dataclass(frozen=True)
class Study:
    """A design, its problem and the samples. The steps add their `notes`."""

    problem: RedundancyProblem
    design: Ints
    uncertainty: Uncertainty
    worlds: Worlds
    seed: int
    deadline: Deadline
    notes: list[str] = field(default_factory=list)

    def unavailabilities(self, worlds: Worlds, designs: Ints) -> Floats:
        """U in each world (row) of each design (column), for as many worlds as time allows."""
        found = [np.zeros((0, len(designs)))]
        with self.deadline.guard():
            self.deadline.check()
            for some in unavailabilities_in(self.problem, self.uncertainty, worlds, designs):
                found.append(some)
                self.deadline.check()
        return np.concatenate(found)


class StudiedDesign(NamedTuple):
    """The design to study, if there is one, and the `run` that found it, if it was not given."""

    problem: RedundancyProblem
    design: Ints | None
    rating: Rating | None
    run: Run | None
    # Whether the problem says enough to choose a design.
    is_bounded: bool
    notes: list[str]


def design_to_study(
    source: Source, counts: Counts, given: GivenDesign | None, seed: int, deadline: Deadline
) -> StudiedDesign:
    """A register with no limits has no optimum, so it is studied as it stands."""
    system, quantities = system_of(source), read_once(source)[1].quantities
    is_given = any(count is not None for count in (*counts.values(), given))
    try:
        problem = problem_of(source)
    except InputError:
        with located(source):
            problem_class(system)(system)
        if not (is_given or quantities or has_installed(system)):
            raise
        reason = "Nothing bounds the design, so no other is looked for. Give limits to have that."
        studied = _given(source, counts, given)
        return studied._replace(is_bounded=False, notes=[*studied.notes, reason])
    if is_given:
        return _given(source, counts, given)
    with located(source):
        run = run_method(problem, method_named(AUTO), seed, time_limit=deadline.left)
    deadline.interrupted |= run.interrupted
    if (design := run.outcome.design) is None:
        # This command has no budget of evaluations to raise, and no choice of algorithm.
        ending = Ending.of(run.interrupted, run.out_of_time, Ending.ELSEWHERE)
        note = why_no_design(problem, run.status, run.shortfalls, run.outcome.least_loss, ending)
        return StudiedDesign(problem, None, None, run, True, [note])
    unproved = "The design is the best that a search found, and is not proved."
    notes = [] if run.status == "optimal" else [unproved]
    return StudiedDesign(problem, design, rate(problem, design), run, True, notes)


def _given(source: Source, counts: Counts, design: GivenDesign | None) -> StudiedDesign:
    problem, vector, notes = given_design(source, counts, design)
    with located(source):
        rating = rate(problem, vector)
    return StudiedDesign(problem, vector, rating, None, True, [*breaches(problem, vector), *notes])
