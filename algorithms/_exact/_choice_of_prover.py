"""Which prover, if any, takes a problem."""

from rap_problems import RedundancyProblem

from .._deadline import Deadline
from . import _prover
from ._demand import DemandProver

AnyProver = _prover.Prover | DemandProver


def has_exact_solver(problem: RedundancyProblem) -> bool:
    return DemandProver.takes(problem) or _prover.has_exact_solver(problem)


def prover_of(problem: RedundancyProblem, deadline: Deadline) -> AnyProver:
    """The prover for a problem, or an error that says why there is none."""
    kind = _prover.Prover if problem.system.demand is None else DemandProver
    return kind(problem, deadline)
