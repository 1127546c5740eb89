"""What the algorithms and the commands may do with a problem, beyond pymoo's interface."""

import copy
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._core import Figures, Floats, InputError, Ints, describe
from .._description._copies import has_copies
from .._description._system import System
from .._description._unfolded import unfolded
from .._models import using_models
from .._space import Space
from .._structures import Structure
from ._problem import RedundancyProblem, has_own_evaluation, runs_in_a_loop
from ._scorer import Scorer, Scores

# pymoo takes an equality constraint as met within this.
_EQUALITY_TOLERANCE = 1e-4


def scorer_of(problem: RedundancyProblem) -> Scorer:
    return problem._rapopt_scorer


def space_of(problem: RedundancyProblem) -> Space:
    return problem._rapopt_scorer.space


def takes_batches(problem: RedundancyProblem) -> bool:
    """Whether `look_at` gives all that pymoo's evaluation would, and does all that it would."""
    plain = problem._rapopt_meter is not None or not has_own_evaluation(problem)
    return plain and runs_in_a_loop(problem)


def look_at(problem: RedundancyProblem, designs: Ints) -> Scores:
    """Score valid designs as part of a search, which a meter may count."""
    meter = problem._rapopt_meter
    return meter(designs) if meter else score(problem, designs, remember=True)


def score(
    problem: RedundancyProblem,
    designs: Ints,
    remember: bool = False,
    figures: Figures | None = None,
) -> Scores:
    """Score designs, with all that the problem's class adds, and without any meter.

    Their `figures` may be given, if they are at hand.
    """
    if not has_own_evaluation(problem):
        scorer = problem._rapopt_scorer
        return scorer.scores_from(designs, figures or scorer.figures(designs, remember))
    vectors = space_of(problem).reals.for_pymoo(designs)
    try:
        out = problem.evaluate(vectors, return_values_of=["F", "G", "H"], return_as_dictionary=True)
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"structure {problem.system.structure!r} failed to evaluate a design: {describe(error)}"
        ) from error
    return rearranged(problem, designs, out["F"], out.get("G"), out.get("H"))


def rearranged(
    problem: RedundancyProblem, designs: Ints, F: Floats, G: Floats | None, H: Floats | None
) -> Scores:
    """pymoo's F, G and H in the order of `Scores`.

    All that a subclass has added to the constraints becomes one: the largest of them.
    """
    scorer, nothing = problem._rapopt_scorer, np.empty((len(designs), 0))
    plain = scorer.score(designs)
    given = nothing if G is None else G.reshape(len(designs), -1)
    is_added = (given[:, :, None] != plain.constraints[:, None, :]).all(axis=2)
    equalities = nothing if H is None else np.abs(H.reshape(len(designs), -1)) - _EQUALITY_TOLERANCE
    added = np.hstack([np.where(is_added, given, -1), equalities]).max(axis=1, initial=-1)
    before_target = plain.constraints.shape[1] - (scorer.objective.target is not None)
    constraints = np.insert(plain.constraints, before_target, np.nan_to_num(added, nan=1), axis=1)
    return plain._replace(value=F.reshape(len(designs), -1)[:, 0], constraints=constraints)


def metered(problem: RedundancyProblem, meter: Callable[[Ints], Scores]) -> RedundancyProblem:
    """A copy of the problem for which `meter` scores every design, by whatever route it comes."""
    watched = copy.copy(problem)
    watched._rapopt_meter = meter
    if has_own_evaluation(problem):
        # The meter has already run the subclass's code, so the copy must not run it again.
        watched.do = partial(_evaluation_by, meter, space_of(problem))  # type: ignore[method-assign]
        watched.evaluate = partial(RedundancyProblem.evaluate, watched)
        watched.n_ieq_constr, watched.n_eq_constr = (
            problem._rapopt_scorer.count_constraints() + 1,
            0,
        )
    return watched


def _evaluation_by(
    meter: Callable[[Ints], Scores], space: Space, X: Any, *args: Any, **kwargs: Any
) -> dict[str, Floats]:
    if len(X) and isinstance(X[0], dict):
        X = [[x[f"x{column}"] for column in range(space.n_var)] for x in X]
    scores = meter(space.designs_of(X))
    values, nothing = scores.value.reshape(len(X), -1), np.empty((len(X), 0))
    return {"F": values, "G": scores.constraints, "H": nothing}


def varied(
    problem: RedundancyProblem, system: System, kind: type[RedundancyProblem] | None = None
) -> RedundancyProblem:
    """The problem of the same subsystems in another system, of the same `kind` by default.

    Options that a user's model has been asked about are not computed again.
    """
    with using_models(space_of(problem).model_classes):
        other = (kind or type(problem))(system)
    for mine, theirs in zip(space_of(other).batches, space_of(problem).batches, strict=True):
        mine.share_figures(theirs)
    return other


def written_out(problem: RedundancyProblem, design: Ints) -> tuple[RedundancyProblem, Ints]:
    """The same plant and design with each copy on its own, as `unfolded` orders them."""
    if not has_copies(problem.system.groups):
        return problem, design
    space, plant = space_of(problem), unfolded(problem.system)
    with using_models(space.model_classes):
        other = type(problem)(plant.system)
    return other, space_of(other).encode(plant.design(space.decode(design)))


def with_structure(problem: RedundancyProblem, structure: Structure) -> RedundancyProblem:
    """The same subsystems and objective under another structure, with no constraints of its own."""

    class Restructured(RedundancyProblem):
        def _rapopt_structure(self) -> Structure:
            return structure

    other = varied(problem, problem.system, Restructured)
    other._rapopt_scorer.objective = problem._rapopt_scorer.objective
    return other


def cheapest_within(
    problem: RedundancyProblem, resource: str, most_down: float
) -> RedundancyProblem:
    """The problem that asks for the least of a resource with a U of at most `most_down`."""
    # A target so close to 1 may have no digits left, so its loss is set afterwards.
    asked = varied(
        problem, problem.system.model_copy(update={"objective": resource, "target": 0.5})
    )
    asked._rapopt_scorer.objective.target_loss = -math.log1p(-most_down)
    return asked
