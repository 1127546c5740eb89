"""What the workers do. Each task calls a command's function, and keeps its document."""

import json
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, NonNegativeInt

from algorithms._core import Standing, was_pressed, watching
from rap_problems import Design, InputError

from ..._console import progress_line
from ..._designs._as_it_stands import installed_design, stands
from ..._designs._given import design_in
from ..._rendering import BlockDiagram, Section
from ..._rendering._page import page
from ..._results import Savable
from ..._systems import LoadedProblem
from ..concepts._run import concepts
from ..evaluate._run import evaluate, rated_as_given
from ..frontier._run import frontier
from ..sensitivity._run import DEFAULT_ERROR_FACTOR, sensitivity
from ..simulate._run import DEFAULT_PRECISION, simulate
from ..solve._run import solve
from ._draft import Draft, problem_in
from ._worker import Tell

SUFFIXES = (".html", ".json", ".xlsx")
_POINTS = 50


class Order(BaseModel):
    """A command, with the options that the page offers."""

    command: Literal["evaluate", "solve", "frontier", "sensitivity", "simulate", "concepts"]
    # A number is a frontier's point, counted from 0.
    design: Literal["standing", "smallest", "best"] | NonNegativeInt | None = None
    time_limit: float | None = None
    resource: str = "cost"
    error_factor: float = DEFAULT_ERROR_FACTOR
    precision: float = DEFAULT_PRECISION
    as_given: bool = False
    new: bool = False


@dataclass(frozen=True)
class Task:
    """An order with its drafts, which are several only for concepts.

    `earlier` is the JSON of the result that holds the ordered design, if there is one.
    """

    order: Order
    drafts: list[Draft]
    earlier: Path | None
    folder: Path

    def __call__(self, tell: Tell) -> None:
        def watch(search: Standing) -> None:
            tell(min(search.seconds / search.limit, 1) or None, progress_line(search))

        with watching(watch):
            result = self._result(tell)
        tell(None, "drawing the report")
        result.report(self.folder / "result.html")
        for suffix in SUFFIXES[1:]:
            result.save(self.folder / f"result{suffix}")

    def _result(self, tell: Tell) -> Savable:
        order, limit = self.order, self.order.time_limit
        if order.command == "concepts":
            named = {draft.name: problem_in(draft) for draft in self.drafts}
            return concepts(named, as_given=order.as_given, new=order.new, time_limit=limit)
        problem = problem_in(self.drafts[0])
        if order.command == "solve":
            return solve(problem, time_limit=limit)
        if order.command == "frontier":
            return frontier(problem, order.resource, points=_POINTS, time_limit=limit)
        design = self._design(problem)
        if order.command == "evaluate":
            return evaluate(problem, design=design)
        if order.command == "simulate":
            return simulate(
                problem,
                design=design,
                precision=order.precision,
                time_limit=limit,
                progress=partial(_tell_or_stop, tell),
            )
        return sensitivity(
            problem,
            # Given no design, it would study the optimum.
            design=design or rated_as_given(problem)[0].design,
            error_factor=order.error_factor,
            time_limit=limit,
            progress=lambda share: tell(share, ""),
        )

    def _design(self, problem: LoadedProblem) -> Design | None:
        if self.earlier:
            data = json.loads(self.earlier.read_bytes())
            if isinstance(point := self.order.design, int):
                if point >= len(data["points"]):
                    raise InputError("the frontier has no such point; pick it again.")
                data = data["points"][point]
            return design_in(problem.system, data)
        if self.order.design == "smallest":
            return installed_design(problem.system)
        if self.order.design != "best":
            return None
        best = solve(problem, time_limit=self.order.time_limit, what_next=False)
        if best.design is None:
            raise InputError(best.notes[0])
        return best.design


def _tell_or_stop(tell: Tell, share: float) -> None:
    """A simulation has no deadline that a stop would end, but keeps its estimate at Ctrl-C."""
    tell(share, "")
    if was_pressed():
        raise KeyboardInterrupt


def quick_rating(draft: Draft, solved: Path | None, tell: Tell) -> dict[str, Any]:
    """The answer and the diagram of `evaluate`, for the design that says most about the draft."""
    problem = problem_in(draft)
    system, result = problem.system, None
    if stands(system, problem.provenance):
        of, result = "standing", evaluate(problem)
    elif solved:
        try:
            design = design_in(system, json.loads(solved.read_bytes()))
            of, result = "solved", evaluate(problem, design=design)
        except (InputError, OSError):
            pass  # It is the design of other rows than these.
    if result is None:
        of, result = "smallest", evaluate(problem, design=installed_design(system))
    document = result._document()
    blocks = (block for section in document.sections for block in section.blocks)
    diagram = Section("Block diagram", [each for each in blocks if isinstance(each, BlockDiagram)])
    shown = page(replace(document, sections=[diagram], deciding=None))
    # The first note then says why the design is not allowed.
    why = result.notes[:1] if result.status == "over-limit" else ()
    return {"of": of, "answer": " ".join([document.answer, *why]), "page": shown}


def warm_up_rating() -> None:
    """Import and compile beforehand what the first edit would wait for."""
    page(replace(evaluate("upgrade")._document(), sections=[]))


def warm_up_reports() -> None:
    import_module("matplotlib.figure")
