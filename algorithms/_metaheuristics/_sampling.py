"""The designs that a user gives a run to start from, in pymoo's `sampling=`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.sampling import Sampling

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import space_of


def first_designs(
    problem: RedundancyProblem, sampling: Any, usual: Ints, random: np.random.Generator
) -> Ints:
    """The designs of `sampling`, made valid, and as many of `usual` as make up their number.

    As in pymoo, `sampling` is an operator, a population, or an array of vectors.
    """
    if sampling is None:
        return usual
    if isinstance(sampling, Sampling):
        sampling = sampling(problem, len(usual), random_state=random)
    if isinstance(sampling, Population):
        sampling = [[*x.values()] if isinstance(x, Mapping) else x for x in sampling.get("X")]
    try:
        vectors = np.atleast_2d(np.array(sampling, dtype=float))
    except (TypeError, ValueError):
        vectors = np.empty(0)
    if vectors.shape[1:] != (problem.n_var,) or not np.isfinite(vectors).all():
        raise InputError(
            "sampling must be a pymoo Sampling or Population, or an array with the "
            f"{problem.n_var} variables of a design in each row, as problem.encode gives them."
        )
    return np.vstack([space_of(problem).designs_of(vectors), usual[len(vectors) :]])


def start_from(algorithm: Any, design: Ints | Floats) -> None:
    """Have an algorithm's first population hold pymoo's vector `design`, if it has one."""
    if hasattr(algorithm, "given_sampling"):
        algorithm.given_sampling = design
    elif isinstance(
        usual := getattr(getattr(algorithm, "initialization", None), "sampling", None), Sampling
    ):
        algorithm.initialization.sampling = _WithDesign(usual, design)


class _WithDesign(Sampling):
    """Another sampling, whose first design is replaced."""

    def __init__(self, usual: Sampling, design: Ints | Floats) -> None:
        super().__init__()
        self._usual, self._design = usual, design

    def _do(self, problem: Any, n_samples: int, **context: Any) -> Any:
        vectors = self._usual(problem, n_samples, **context).get("X")
        named = isinstance(vectors[0], Mapping)
        vectors[0] = dict(zip(vectors[0], self._design, strict=True)) if named else self._design
        return vectors
