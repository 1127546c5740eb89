"""The subsystems with users' models, where some have real decisions."""

from collections.abc import Callable, Sequence

import numpy as np

from ..._core import Floats, Ints
from ..._description._system import System
from .._resources import as_typed
from .._variables import Box, Scope
from ._batch import TabulatedBatch
from ._box import TabulatedBox
from ._real_decision import RealDecision
from ._table import OptionTable

# Of each member, the answers about so many options are kept. A search never runs out of new ones.
_MOST_KEPT = 5_000

Option = tuple[int, ...]


class RealBatch(TabulatedBatch):
    """No table holds all its options, so the models are asked about each design as it comes."""

    cuts_hold = False
    real_units: Floats

    def __init__(self, system: System, positions: Sequence[int], tables: list[OptionTable]) -> None:
        super().__init__(system, positions, tables)
        decisions = [decision for table in tables for decision in table.decisions]
        self.real_units = np.array(
            [each.unit if isinstance(each, RealDecision) else 0.0 for each in decisions]
        )
        self._ends: list[int] = [*self._starts[1:].tolist(), len(decisions)]
        self._known_usage: list[dict[Option, list[float]]] = [{} for _ in tables]

    def _amounts(self, design: Ints) -> Floats:
        amounts, places = self._usage_of(design[None])
        of_members: Floats = amounts[places[0]]
        return of_members

    def usage(self, designs: Ints) -> Floats:
        if not len(designs):
            return np.zeros((0, self.amounts.shape[1]))
        # Beside real decisions no resource has a smallest unit, so units are amounts.
        amounts, places = self._usage_of(designs)
        used: Floats = amounts[places].sum(axis=1)
        return used

    def least_usage(self) -> Floats:
        """Between the listed values of a real decision a member may use anything, down to 0."""
        listed = np.minimum.reduceat(self.units, self._first_entries)
        least: Floats = listed[[not table.reals for table in self._tables]].sum(axis=0)
        return least

    def box(self, scope: Scope) -> Box:
        is_real = self.real_units > 0
        steps = self._step_usage() * ~is_real[:, None]
        return TabulatedBox(self._low, self._high, steps, self._is_count, self._member, is_real)

    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        for table in self._tables:
            if table.reals and len(table.known_figures) > _MOST_KEPT:
                table.known_figures.clear()
        answers, places = self._asked(
            designs, lambda member, option: self._tables[member].figures(option)
        )
        up, down = answers.reshape(-1, 2).T
        return up[places], down[places]

    def _usage_of(self, designs: Ints) -> tuple[Floats, Ints]:
        columns = self.resources.columns

        def ask(member: int, option: Option) -> list[float]:
            table, known = self._tables[member], self._known_usage[member]
            if option not in known:
                if len(known) > _MOST_KEPT:
                    known.clear()
                known[option] = table.asked_usage(option)
            return known[option]

        answers, places = self._asked(designs, ask)
        return columns.widened(as_typed(answers)), places

    def _asked(
        self, designs: Ints, ask: Callable[[int, Option], Sequence[float]]
    ) -> tuple[Floats, Ints]:
        """The answers (rows), and the place among them of each design's (row) member (column).

        Designs that follow each other mostly differ in few members, and only those are asked.
        """
        differs = np.ones((len(designs), len(self._tables)), dtype=bool)
        differs[1:] = np.logical_or.reduceat(designs[1:] != designs[:-1], self._starts, axis=1)
        members, rows = np.nonzero(differs.T)
        starts, ends = self._starts.tolist(), self._ends
        answers = [
            ask(member, tuple(designs[row, starts[member] : ends[member]].tolist()))
            for member, row in zip(members.tolist(), rows.tolist(), strict=True)
        ]
        return np.array(answers), differs.T.cumsum().reshape(differs.T.shape).T - 1
