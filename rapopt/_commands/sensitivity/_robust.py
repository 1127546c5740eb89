"""A design's mean downtime over all that the data allows, and the design for which that is best."""

from collections import Counter
from contextlib import suppress

import numpy as np

from algorithms._running import AUTO, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._core import Figures, Ints, TooLargeError, loss_of
from rap_problems._problem import averaged, score, scorer_of
from rap_problems._uncertainty import Averaging

from ..._rating import rate
from ._result import RobustDesign
from ._solving import Solved
from ._study import Study

# A mean that is this much smaller than the one that it was integrated for needs rarer worlds.
_TOO_SMALL = 100
# The search's share of the time, which leaves some to rate its design.
_FOR_SEARCH = 0.8
# The samples' own best designs that are tried in all the samples.
_MOST_CANDIDATES = 20


def integrated_mean(study: Study) -> float | None:
    """The design's mean U by quadrature, unless that is too much work."""
    with study.deadline.guard(), suppress(TooLargeError):
        study.deadline.check()
        size = _unavailability(study.problem, study.design)
        return _unavailability(_averaged(study, size), study.design)
    return None


def robust_by_search(study: Study) -> RobustDesign | None:
    """An ordinary solve on each option's mean figures. None if that is too much work."""
    with study.deadline.guard(), suppress(TooLargeError):
        study.deadline.check()
        size = _unavailability(study.problem, study.design)
        while True:
            problem, left = _averaged(study, size), _FOR_SEARCH * study.deadline.left
            run = run_method(
                problem, method_named(AUTO), study.seed, None, left, start=study.design
            )
            study.deadline.interrupted |= run.interrupted
            study.deadline.check()
            if (design := run.outcome.design) is None:
                return RobustDesign(run.status, None, None)
            mean = _unavailability(problem, design)
            if mean * _TOO_SMALL >= size:
                return RobustDesign(run.status, mean, rate(study.problem, design))
            size = mean
    return None


def robust_among(study: Study, solved: list[Solved], mean: float) -> RobustDesign | None:
    """The best, over the samples, of the design and of those that they chose most often.

    `mean` is the design's own. The others' are scaled to it, so that the samples' error cancels.
    """
    counts = Counter(
        tuple(sample.design.tolist()) for sample in solved if sample.design is not None
    )
    del counts[tuple(study.design.tolist())]
    commonest = sorted(counts, key=lambda design: (-counts[design], design))[:_MOST_CANDIDATES]
    designs = np.array([study.design, *commonest])
    sampled = study.unavailabilities(study.worlds, designs) if solved else np.zeros(0)
    if not len(sampled):
        return None
    downs = sampled.mean(axis=0)
    downs = np.minimum(downs * (mean / downs[0] if downs[0] else 1), 1)
    figures = Figures(1 - downs, downs, loss_of(1 - downs, downs))
    scores = score(study.problem, designs, figures=figures)
    study.notes.append(
        f"The design for the mean is the best of the {len(designs)} that were tried in "
        f"{len(sampled):,} samples, and is not proved."
    )
    is_feasible = scores.constraints.max(axis=1, initial=0) <= 0
    is_feasible[0] &= not any(scorer_of(study.problem).space.broken_bounds(study.design))
    if not len(feasible := np.flatnonzero(is_feasible)):
        return RobustDesign("not-found", None, None)
    best = feasible[np.lexsort([scores.tie[feasible], scores.value[feasible]])[0]]
    return RobustDesign("feasible", float(downs[best]), rate(study.problem, designs[best]))


def _averaged(study: Study, size: float) -> RedundancyProblem:
    return averaged(study.problem, Averaging(study.uncertainty, size, study.deadline.check))


def _unavailability(problem: RedundancyProblem, design: Ints) -> float:
    return float(scorer_of(problem).figures(design[None]).unavailability[0])
