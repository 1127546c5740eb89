"""The registered algorithms, and how one is run on a problem or for a frontier."""

from ._builtin import AUTO, POLISHED, Proof
from ._frontier import Front, find_front
from ._registry import Method, algorithm_names, labelled, method_named, register_algorithm
from ._revisions import FIRST_REVISION
from ._run import AUTO_SECONDS, Run, run_method
from ._shortfall import Shortfall, joint_shortfalls, plain_shortfalls

__all__ = [
    "AUTO",
    "AUTO_SECONDS",
    "FIRST_REVISION",
    "POLISHED",
    "Front",
    "Method",
    "Proof",
    "Run",
    "Shortfall",
    "algorithm_names",
    "find_front",
    "joint_shortfalls",
    "labelled",
    "method_named",
    "plain_shortfalls",
    "register_algorithm",
    "run_method",
]
