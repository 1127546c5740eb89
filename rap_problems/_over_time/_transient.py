"""The chance that each watched thing is up at a given time, by the cheaper of two methods."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from .._chains import Chain
from .._core import Floats, Ints
from ._effort import Effort
from ._jumps import Jumps, jump_rate, poisson_reach
from ._squaring import Squaring, squaring_work
from ._stepping import Stepping

# Chains that are stepped together save calls, but all take as many jumps as the slowest needs.
_CHAINS_AT_ONCE = 128
# The work of building one move of a chain and holding it.
_MOVE_WORK = 500
# Every chain has settled after this many mean times between jumps, and twice it is still finite.
_FOREVER = 1e305
# Stepping gives way once it has cost this share of what squaring would, so little is wasted.
_STEPPING_SHARE = 0.25


class Transient:
    """The solution of independent chains from all good, valid up to the time `until`."""

    def __init__(self, chains: Iterable[Chain], until: float = math.inf) -> None:
        self._effort, self._until = Effort(), until
        self._solutions: list[tuple[Ints, Stepping | Squaring]] = []
        self._watched = 0
        by_rate = defaultdict(list)
        for chain in chains:
            self._effort.spend(_MOVE_WORK * len(chain.rate))
            by_rate[jump_rate(chain)].append((self._watched + np.arange(len(chain.up)), chain))
            self._watched += len(chain.up)
        self.fastest = max(by_rate)
        for rate, members in by_rate.items():
            members.sort(key=lambda member: member[1].size)
            for start in range(0, len(members), _CHAINS_AT_ONCE):
                self._solve(members[start : start + _CHAINS_AT_ONCE], rate)

    def _solve(self, members: list[tuple[Ints, Chain]], rate: float) -> None:
        """Take jumps until squaring the chains that are still unsettled would have been cheaper."""
        stepping = Stepping(Jumps([chain for _, chain in members], rate))
        self._solutions.append((np.concatenate([rows for rows, _ in members]), stepping))
        mean = self._until * rate
        while stepping.count < mean + poisson_reach(mean):
            unsettled = [members[i] for i in np.flatnonzero(~stepping.advance(self._effort))]
            by_squaring = sum(squaring_work(chain.size) for _, chain in unsettled)
            if stepping.work > _STEPPING_SHARE * by_squaring:
                for rows, chain in unsettled:
                    self._solutions.append((rows, Squaring(Jumps([chain], rate), self._effort)))
                return

    @property
    def longest(self) -> float:
        """The largest time that the arithmetic can take."""
        return _FOREVER / max(self.fastest, 1)

    def __call__(self, times: Floats) -> tuple[Floats, Floats]:
        """The chances of up and of down, for each watched thing (row) and time (column)."""
        up, down = np.empty((2, self._watched, len(times)))
        for rows, solution in self._solutions:
            up[rows], down[rows] = np.split(solution(np.minimum(times, self.longest)), 2)
        whole = up + down
        return up / whole, down / whole
