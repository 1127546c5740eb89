"""All that the project's other packages may use of this one, beside its public names.

It is no part of the public interface.
"""

from ._builtin import AUTO, Proof
from ._ctrl_c import holding_ctrl_c
from ._deadline import Deadline
from ._frontier import Front, find_front
from ._outcome import DEFAULT_EVALUATIONS, PROOF_GAP, Status, relative_gap
from ._parameters import Keyword, Value, from_text
from ._progress import Standing, watching
from ._registry import Method, algorithm_names, labelled, method_named
from ._revisions import FIRST_REVISION
from ._run import AUTO_SECONDS, Run, run_method
from ._shortfall import Shortfall, joint_shortfalls, plain_shortfalls

__all__ = [
    "AUTO",
    "AUTO_SECONDS",
    "DEFAULT_EVALUATIONS",
    "FIRST_REVISION",
    "PROOF_GAP",
    "Deadline",
    "Front",
    "Keyword",
    "Method",
    "Proof",
    "Run",
    "Shortfall",
    "Standing",
    "Status",
    "Value",
    "algorithm_names",
    "find_front",
    "from_text",
    "holding_ctrl_c",
    "joint_shortfalls",
    "labelled",
    "method_named",
    "plain_shortfalls",
    "relative_gap",
    "run_method",
    "watching",
]
