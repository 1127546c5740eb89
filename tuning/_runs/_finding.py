"""Find what the runs of a study are measured against."""

from collections.abc import Sequence

from algorithms._running import AUTO, method_named

from ._case import Case
from ._front_reference import FrontReference
from ._reference import Reference
from ._runner import Runner
from ._task import Task


def find_references(
    runner: Runner, cases: Sequence[Case], time_limit: float | None = None
) -> list[Reference]:
    """Solve each case with `auto`. The runs are saved, so a resumed study keeps its references."""
    records = runner.run([Task(case, method_named(AUTO), 0, None, time_limit) for case in cases])
    return [
        FrontReference.of(case, record) if case.resources else Reference(case, record)
        for case, record in zip(cases, records, strict=True)
    ]
