"""A problem as a study holds it."""

import hashlib
import json
from dataclasses import dataclass

from rap_problems import RedundancyProblem, System
from rap_problems._system import to_data

from ._plugin_code import code_digest


@dataclass(frozen=True)
class Case:
    """`digest` stands for the content, so a moved or renamed file is still the same problem.

    The structure's class is kept because a worker's registry may not have it.
    """

    label: str
    system: System
    structure: type[RedundancyProblem]
    digest: str


def case_of(label: str, problem: RedundancyProblem) -> Case:
    content = [to_data(problem.system), code_digest(type(problem))]
    return Case(label, problem.system, type(problem), digest_of(content))


def digest_of(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12]
