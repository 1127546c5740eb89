"""What a reader must know to trust a design's figures. Each model adds what it alone knows."""

from collections.abc import Iterator

from rap_problems import RedundancyProblem
from rap_problems._core import listed
from rap_problems._problem import scorer_of, space_of

from .._result_data._rating import Rating
from ._common_cause_note import common_cause_note
from ._unmet_demand import too_small

_UNDERFLOW = 1e-299


def input_notes(problem: RedundancyProblem) -> Iterator[str]:
    """Where the problem's keys may not do what their author thinks."""
    space = space_of(problem)
    for batch in space.batches:
        yield from batch.words.input_notes()
    yield from scorer_of(problem).constraints.notes()
    names, limited = space.resources.names, space.resources.limited
    if unused := [names[column] for column in limited if not space.is_used[column]]:
        yield f"Nothing uses {listed(unused)}, so a limit there has no effect."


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
    yield from common_cause_note(problem, rating)


def no_design_notes(problem: RedundancyProblem) -> Iterator[str]:
    """Where the models may differ from the plant, so that a design may exist after all."""
    space = space_of(problem)
    smallest = space.smallest_design()
    for batch, columns in space.placed:
        yield from batch.words.design_notes(
            smallest[columns], space.pool_size(smallest), chosen=True
        )


def model_assumptions(problem: RedundancyProblem) -> tuple[str, ...]:
    """How the structure and the subsystems are taken to behave, in sentences."""
    scorer = scorer_of(problem)
    # Users' models come first, since the built-in model's sentences say whom they hold for.
    of_models = [
        own for batch in reversed(scorer.space.batches) for own in batch.words.assumptions()
    ]
    return (*scorer.structure.assumptions(), *of_models)
