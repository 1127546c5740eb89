"""Iterated local search over the whole variables, in which every design is polished."""

from itertools import islice

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Ints
from rap_problems._problem import scorer_of

from .._core import PROOF_GAP, Deadline, Meter, Outcome
from .._operators._changes import Neighbourhood
from .._operators._moves import Moves
from ._candidates import Candidates, paired_changes, single_changes
from ._polish import Polished, polish
from ._trades import promising_designs

# A descent polishes so many of the promising designs, and from the best one of the search, more.
_TRIED, _TRIED_FROM_BEST = 4, 40
# The search ends after so many descents in a row that found nothing better.
_PATIENCE = 12
# A kick draws each subsystem afresh with one of these chances, in turn.
_KICK_CHANCES = (1.0, 0.5, 0.25)


def search_and_polish(problem: RedundancyProblem, deadline: Deadline) -> Outcome:
    """The best design found. Its random draws are the same in every run."""
    meter = Meter(problem, deadline)
    with deadline.guard(), meter.on_the_clock():
        _Search(problem, meter).run()
    return meter.outcome()


class _Search:
    def __init__(self, problem: RedundancyProblem, meter: Meter) -> None:
        self._scorer, self._meter = scorer_of(problem), meter
        self._space, self._random = self._scorer.space, np.random.default_rng(0)
        self._moves = Moves(problem, self._random)
        self._near = Neighbourhood(self._space, self._random)
        # The whole values of the designs that descents have polished, and have gone on from.
        self._polished: set[bytes] = set()
        self._left: set[bytes] = set()

    def run(self) -> None:
        best, idle = self._settle(self._polish(self._moves.sample(1)[0])), 0
        while idle < _PATIENCE:
            chance = _KICK_CHANCES[idle % len(_KICK_CHANCES)]
            found = self._descend(self._polish(self._kicked(best.design, chance)))
            idle += 1
            if _beats(found, best):
                best, idle = self._settle(found), 0

    def _kicked(self, design: Ints, chance: float) -> Ints:
        draws = self._random.random(self._space.size)
        is_fresh = (draws < chance) | (draws == draws.min())
        return np.where(is_fresh[self._space.subsystem], self._moves.sample(1)[0], design)

    def _descend(self, present: Polished) -> Polished:
        """Move on while one of the few most promising designs is better, but not on an old path."""
        while (whole := self._whole(present.design)) not in self._left:
            self._left.add(whole)
            singles = single_changes(self._space, present.design, self._near)
            present = self._better(present, singles, _TRIED) or present
        return present

    def _settle(self, present: Polished) -> Polished:
        """The same, more thoroughly, and with changes to pairs where no others help."""
        while True:
            singles = single_changes(self._space, present.design, self._near)
            better = self._better(present, singles, _TRIED_FROM_BEST)
            if not better and (
                pairs := paired_changes(self._scorer, present.design, singles, self._random)
            ):
                better = self._better(present, pairs, _TRIED_FROM_BEST)
            if not better:
                self._left.add(self._whole(present.design))
                return present
            present = better

    def _better(self, present: Polished, changes: Candidates, tried: int) -> Polished | None:
        """The first of the promising designs that is better once it is polished."""
        designs = promising_designs(self._scorer, present, self._meter, changes)
        new = (each for each in designs if self._whole(each) not in self._polished)
        rivals = map(self._polish, islice(new, tried))
        return next((each for each in rivals if _beats(each, present)), None)

    def _polish(self, design: Ints) -> Polished:
        self._polished.add(self._whole(design))
        return polish(self._space, design, self._meter)

    def _whole(self, design: Ints) -> bytes:
        return np.delete(design, self._space.reals.columns).tobytes()


def _beats(one: Polished, other: Polished) -> bool:
    """Whether it is better by more than polishing may leave undone."""
    (excess, value), (other_excess, other_value) = one.rank, other.rank
    if excess or other_excess:
        return excess < other_excess * (1 - 1e-6)
    return value < other_value - PROOF_GAP * abs(other_value)
