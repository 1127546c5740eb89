"""The subsystems of one design, as their models' Markov chains."""

from .._core import Ints, NoFigureError
from .._models._states import LongRun, OptionChain, long_run_of
from .._space import Space
from ._events import EventsOverTime


class Subsystems:
    """Each subsystem's chain and steady state. With a pool, both are those of ample crews.

    Any events follow, as if they were subsystems.
    """

    def __init__(self, space: Space, design: Ints) -> None:
        self.system, self.pool = space.system, space.pool_size(design)
        decisions = space.decisions(design)
        self._options = sorted(
            (position, batch.over_time, member, decisions[position])
            for batch in space.batches
            for member, position in enumerate(batch.positions.tolist())
        )
        events, count = EventsOverTime(space.system), len(space.system.events)
        self._options += [(space.size + number, events, number, {}) for number in range(count)]
        self._is_timed = False
        self._chains: dict[int, OptionChain] = {}
        self._long_runs: dict[int, LongRun] = {}

    def __len__(self) -> int:
        return len(self._options)

    def long_run(self, position: int) -> LongRun:
        """The steady state of one subsystem."""
        if position not in self._long_runs:
            _, model, member, decisions = self._options[position]
            self._long_runs[position] = model.special_long_run(member, decisions) or long_run_of(
                self._chain(position)
            )
        return self._long_runs[position]

    def _chain(self, position: int) -> OptionChain:
        if position not in self._chains:
            _, model, member, decisions = self._options[position]
            self._chains[position] = model.chain(member, decisions)
        return self._chains[position]

    def refuse_untimed(self) -> None:
        """Give the figure up if any subsystem has no time scale."""
        if not self._is_timed:
            for _, model, member, decisions in self._options:
                model.refuse_untimed(member, decisions)
            self._is_timed = True

    def chains(self, past_failure: bool = True) -> list[OptionChain]:
        """The chains, for figures that need their true time scale."""
        self.refuse_untimed()
        # A whole chain that is at hand serves as well as one that ends at the first failure.
        chains = [
            self._chain(position)
            if past_failure or position in self._chains
            else model.chain(member, decisions, past_failure=False)
            for position, model, member, decisions in self._options
        ]
        for subsystem, option in zip(self.system.subsystems, chains, strict=False):
            if not option.chain.up[0, 0]:
                raise NoFigureError(f"subsystem {subsystem.name!r} starts in a state that is down")
        return chains

    def contended_pool(self, most_in_repair: int) -> int | None:
        """The pooled crew's size, if that many components would have to queue for it."""
        return self.pool if self.pool and self.pool < most_in_repair else None
