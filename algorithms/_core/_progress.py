"""Tell whoever watches how a long search stands."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from rap_problems import RedundancyProblem
from rap_problems._problem import score, scorer_of

from ._deadline import Deadline
from ._outcome import Outcome, relative_gap


@dataclass(frozen=True)
class Standing:
    """A search so far: its `best` value, which is called `name`, and its gap, where it has them.

    A frontier has instead a count of `designs`. `limit` is the seconds that the search may take.
    """

    seconds: float
    name: str
    best: float | None
    gap: float | None
    limit: float = math.inf
    designs: int = 0


Watcher = Callable[[Standing], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Within the block, each search calls `watcher` about once a second, after its first."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report_progress(problem: RedundancyProblem, deadline: Deadline) -> None:
    """If anyone is watching, have the search that keeps this deadline report to them."""
    if (watcher := _watcher.get()) is None:
        return
    objective = scorer_of(problem).objective
    value, bound, scored = math.inf, -math.inf, b""

    def report(so_far: Outcome) -> None:
        nonlocal value, bound, scored
        if so_far.design is not None and so_far.design.tobytes() != scored:
            scores, scored = score(problem, so_far.design[None]), so_far.design.tobytes()
            if (scores.constraints <= 0).all():
                value = min(value, float(scores.value[0]))
        if so_far.bound is not None:
            bound = max(bound, so_far.bound)
        name, best = objective.value_name or objective.resource, value
        if not objective.charges:
            name, best = "unavailability", -math.expm1(-value)
        gap = relative_gap(value, bound) if 0 <= bound <= value < math.inf else None
        found = best if value < math.inf else None
        watcher(Standing(deadline.elapsed, name, found, gap, deadline.limit))

    deadline.report = report


def report_count(deadline: Deadline, count: Callable[[], int]) -> None:
    """The same for a frontier, which tells how many designs it has."""
    if (watcher := _watcher.get()) is not None:
        deadline.report = lambda _: watcher(
            Standing(deadline.elapsed, "", None, None, deadline.limit, count())
        )
