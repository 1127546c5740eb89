"""What a reader must know to trust a design's figures. Each model adds what it alone knows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rap_problems import InputError, RedundancyProblem, System
from rap_problems._core import Ints, decimal, listed
from rap_problems._keys import has_own_model
from rap_problems._problem import is_constrained, problem_class, score, scorer_of, space_of

from .. import _words as words
from .._designs._given import read_design
from .._rating import Rating, rate
from .._reading._provenance import Provenance
from ._independence import independence_notes
from ._no_design import too_small

_UNDERFLOW = 1e-299

_MOST_NAMED = 10
_INDEPENDENT = {"crews": "ample", "shutoff": "none", "pool": None}
# A smaller difference does not show in the three digits of the note.
_SAME = 5e-3


def breaches(problem: RedundancyProblem, vector: Ints) -> Iterator[str]:
    """A sentence for each limit, bound and constraint that the design does not keep to."""
    system, space = problem.system, space_of(problem)
    for name, used in space.exact_usage(vector).items():
        if name in system.limits and used > (limit := decimal(system.limits[name])):
            amounts = (words.amount(float(amount)) for amount in (used, used - limit, limit))
            yield "The design uses {1} of {0}, which is {2} over the limit of {3}.".format(
                name, *amounts
            )
    yield from space.broken_bounds(vector)
    if is_constrained(problem):
        # The structure's own constraints stand between the limits' and the target's.
        constraints = score(problem, vector[None]).constraints[0, len(space.resources.limited) :]
        if (constraints[: len(constraints) - (system.target is not None)] > 0).any():
            yield f"The design breaks a constraint of structure {system.structure!r}."


def faults_of(problem: RedundancyProblem, vector: Ints) -> Iterator[str]:
    """Its breaches, and the target if it misses that."""
    yield from breaches(problem, vector)
    scorer = scorer_of(problem)
    target = scorer.objective.target
    if target is not None and scorer.figures(vector[None]).loss[0] > scorer.objective.target_loss:
        yield f"The design misses the target {words.measure_name(problem.system)} of {target}."


def model_notes(problem: RedundancyProblem, rating: Rating, *, chosen: bool) -> Iterator[str]:
    """Where the models may differ from the plant, for a design that is given or `chosen`."""
    scorer, vector = scorer_of(problem), space_of(problem).encode(rating.design)
    for batch, columns in scorer.space.placed:
        yield from batch.words.design_notes(vector[columns], rating.design.pool, chosen=chosen)
    least = min(rating.availability, *(subsystem.availability for subsystem in rating.subsystems))
    if small := list(too_small(problem, rating)):
        yield from small
    elif least < _UNDERFLOW:
        yield f"An availability below {_UNDERFLOW:g} is past double precision; read it as 0."
    yield from scorer.structure.precision_notes(rating.unavailability)
    yield from independence_notes(problem, rating)


def no_design_notes(problem: RedundancyProblem) -> Iterator[str]:
    """Where the models may differ from the plant, so that a design may exist after all."""
    space = space_of(problem)
    smallest = space.smallest_design()
    for batch, columns in space.placed:
        yield from batch.words.design_notes(
            smallest[columns], space.pool_size(smallest), chosen=True
        )


def left_out_rows(provenance: Provenance, ratings: Sequence[Rating]) -> Iterator[str]:
    """Name the rows of a sheet that were taken as alternatives, and that no design uses."""
    used = {
        (subsystem.name, type_name)
        for rating in ratings
        for subsystem in rating.subsystems
        for type_name, count in (subsystem.types or {}).items()
        if count
    }
    rows = [
        f"{type_name} for {name} ({place})"
        for name, places in provenance.alternatives.items()
        for type_name, place in places.items()
        if (name, type_name) not in used
    ]
    if rows and ratings:
        more = f"; and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
        yield (
            f"Left out, as another type was chosen: {'; '.join(rows[:_MOST_NAMED])}{more}. "
            "If the plant needs such a row as well, give it a name of its own."
        )


def textbook_figure(system: System, rating: Rating) -> Iterator[str]:
    """Give the figure for independent components, which a bare availability suggests."""
    names = [
        subsystem.name or ""
        for subsystem, count in zip(system.subsystems, rating.design.components, strict=True)
        if (count > 1 or system.crews == "pooled" or system.shutoff == "system")
        and not has_own_model(subsystem)
        and any(kind.availability for kind in subsystem.types or (subsystem,))
    ]
    if not names or (system.crews, system.shutoff) == ("ample", "none"):
        return
    design = replace(rating.design, repairmen=None, pool=None)
    try:
        independent = system.model_copy(update=_INDEPENDENT)
        problem = problem_class(independent)(independent)
        textbook = rate(problem, read_design(problem, design).vector).unavailability
    except InputError:
        # A plug-in's structure may not allow these rules.
        return
    if not math.isclose(textbook, rating.unavailability, rel_tol=_SAME):
        is_active = all(subsystem.standby == "active" for subsystem in system.subsystems)
        yield (
            f"The components of {listed(names)} are not independent here, as crews is "
            f'"{system.crews}" and shutoff is "{system.shutoff}". For independent '
            f"{'components' if is_active else 'repairs'}, as in a textbook, this design's "
            f"unavailability is {textbook:.3g}; ask for that with --crews ample --shutoff none."
        )
