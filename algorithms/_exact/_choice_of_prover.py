"""Which prover, if any, takes a problem."""

from rap_problems import RedundancyProblem

from .._core import Deadline
from . import _prover
from ._demand import DemandProver
from ._pool import PoolProver

AnyProver = _prover.Prover | DemandProver | PoolProver


def has_exact_solver(problem: RedundancyProblem) -> bool:
    return (
        DemandProver.takes(problem)
        or PoolProver.takes(problem)
        or _prover.has_exact_solver(problem)
    )


def prover_of(problem: RedundancyProblem, deadline: Deadline) -> AnyProver:
    """The prover for a problem, or an error that says why there is none."""
    if PoolProver.takes(problem):
        return PoolProver(problem, deadline)
    kind = _prover.Prover if problem.system.demand is None else DemandProver
    return kind(problem, deadline)
