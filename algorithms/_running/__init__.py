"""The registered algorithms, and how one is run on a problem or for a frontier."""

from ._builtin import AUTO, POLISHED, Proof
from ._front_search import has_one_objective, refuse_opening
from ._frontier import FRONT_EVALUATIONS, Front, find_front
from ._registry import Method, algorithm_names, labelled, method_named, register_algorithm
from ._revisions import FIRST_REVISION
from ._run import AUTO_SECONDS, Run, run_method
from ._shortfall import Shortfall, joint_shortfalls, plain_shortfalls

__all__ = [
    "AUTO",
    "AUTO_SECONDS",
    "FIRST_REVISION",
    "FRONT_EVALUATIONS",
    "POLISHED",
    "Front",
    "Method",
    "Proof",
    "Run",
    "Shortfall",
    "algorithm_names",
    "find_front",
    "has_one_objective",
    "joint_shortfalls",
    "labelled",
    "method_named",
    "plain_shortfalls",
    "refuse_opening",
    "register_algorithm",
    "run_method",
]
