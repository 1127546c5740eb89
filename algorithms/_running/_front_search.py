"""Search for a front with any registered algorithm. Every design that it rates is a candidate."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Ints
from rap_problems._keys import FrozenDict
from rap_problems._problem import Scores, metered, score, space_of, varied

from .._core import StopSearch, seeded
from ._archive import Archive
from ._registry import Method
from ._run import drive

# An algorithm of one objective makes a run for each of some budgets. Each run has about this many
# times as many evaluations as there are runs.
_EVALUATIONS_TO_RUNS = 50
# Multiples of this, less their whole parts, lie evenly between 0 and 1 however few are taken.
_GOLDEN = (math.sqrt(5) - 1) / 2
# How far the budget of one of several resources strays from the others', as a share of its range.
_STRAYING = 0.2


def refuse_opening(method: Method) -> None:
    if method.opening_of(method.build()):
        raise InputError(
            f"{method.name}: an opening seeks one design, so it cannot be used for a front; "
            "leave it out."
        )


def has_one_objective(algorithm: Any) -> bool:
    """Whether a pymoo algorithm says so, which it does by the kind of its `output`."""
    from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
    from pymoo.util.display.single import SingleObjectiveOutput

    # pymoo's MixedVariableGA is given several objectives by its survival alone.
    ranks_fronts = isinstance(getattr(algorithm, "survival", None), RankAndCrowding)
    return (
        isinstance(getattr(algorithm, "output", None), SingleObjectiveOutput) and not ranks_fronts
    )


def search_front(archive: Archive, method: Method, seed: int, evaluations: int) -> None:
    """Fill the archive. The designs that use least of each resource count among the evaluations."""
    space, deadline = space_of(archive.problem), archive.deadline
    end = archive.evaluations + evaluations
    with seeded(seed), deadline.guard():
        algorithm = method.build()
        _counted(archive, end, np.array([space.smallest_design(c) for c in archive.columns]))
        deadline.check()
        if has_one_objective(algorithm):
            _sweep(archive, method, seed, end)
            return

        def objectives(designs: Ints) -> Scores:
            # The logarithm of the loss spreads the designs evenly.
            scores = _counted(archive, end, designs)
            logs = np.log(np.maximum(scores.value, 0) + 1e-300)
            used = space.amounts_used(designs, archive.columns)
            return scores._replace(value=np.column_stack([logs, used]))

        trade_off = metered(archive.problem, objectives)
        trade_off.n_obj = 1 + len(archive.columns)
        with method.blamed():
            drive(algorithm, trade_off, seed, evaluations, deadline)


def _counted(archive: Archive, end: int, designs: Ints) -> Scores:
    """Their scores, unless they bring the archive's evaluations to the `end`."""
    if archive.evaluations >= end:
        raise StopSearch
    scores = archive.look_at(designs[: end - archive.evaluations])
    if archive.evaluations >= end:
        raise StopSearch
    return scores


def _sweep(archive: Archive, method: Method, seed: int, end: int) -> None:
    """Minimise the loss within the problem's limits, and then within ever other budgets."""
    deadline, random = archive.deadline, np.random.default_rng(seed)
    runs = max(round(math.sqrt((end - archive.evaluations) / _EVALUATIONS_TO_RUNS)), 1)
    for run in range(runs):
        budget = (end - archive.evaluations) // (runs - run)
        problem = _tightened(archive, run * _GOLDEN % 1, random) if run else archive.problem
        watched = metered(problem, _meter(archive, problem, archive.evaluations + budget))
        with method.blamed():
            drive(method.build(), watched, int(random.integers(2**31)), budget, deadline)
        deadline.check()


def _meter(archive: Archive, problem: RedundancyProblem, end: int) -> Callable[[Ints], Scores]:
    def meter(designs: Ints) -> Scores:
        _counted(archive, end, designs)
        return score(problem, designs, remember=True)

    return meter


def _tightened(archive: Archive, share: float, random: np.random.Generator) -> RedundancyProblem:
    """The problem with limits at about this share of the way along the front so far."""
    problem, used = archive.problem, archive.points[:, 1:]
    if not len(used):
        return problem
    strays = _STRAYING * (2 * random.random(len(archive.columns)) - 1)
    shares = np.clip(share + strays - strays.mean(), 0, 1)
    budgets = used.min(axis=0) + shares * np.ptp(used, axis=0)
    names = [space_of(problem).resources.names[column] for column in archive.columns]
    limits = FrozenDict(
        {**problem.system.limits, **dict(zip(names, budgets.tolist(), strict=True))}
    )
    return varied(problem, problem.system.model_copy(update={"limits": limits}))
