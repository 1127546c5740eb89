"""What is kept of one finished run."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from algorithms._core import Status
from algorithms._running import FIRST_REVISION
from rap_problems import Design

Key = tuple[str, str, str, int, int | None, int | None]


@dataclass(frozen=True)
class RunRecord:
    """What is kept of one finished run.

    The first five fields and the algorithm's `revision` say which run this is; `problem` is the
    digest of its case.

    `history` has the evaluations, the seconds and the value at each improvement. The status
    "invalid" is for a setting that the algorithm refused or failed on, and `error` says why.
    A run for a front has no one design. Its `front` has the losses, and then each resource's uses.
    """

    problem: str
    algorithm: str
    parameters: dict[str, Any]
    seed: int
    budget: int | None
    status: Status | Literal["invalid"]
    seconds: float
    evaluations: int | None
    value: float | None
    availability: float | None
    unavailability: float | None
    design: Design | None
    history: tuple[tuple[int, float, float], ...]
    error: str | None = None
    revision: int = FIRST_REVISION
    front: tuple[tuple[float, ...], ...] = ()

    @property
    def key(self) -> Key:
        return key_of(
            self.problem, self.algorithm, self.parameters, self.seed, self.budget, self.revision
        )


def key_of(
    problem: str,
    algorithm: str,
    parameters: Mapping[str, Any],
    seed: int,
    budget: int | None,
    revision: int,
) -> Key:
    """A run with no budget is a problem's reference, which holds whichever revision found it."""
    setting = json.dumps(dict(parameters), sort_keys=True)
    return problem, algorithm, setting, seed, budget, revision if budget else None
