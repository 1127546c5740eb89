"""A state that comes and goes by itself, whatever the components do."""

from collections.abc import Callable

from .._core import Random
from ._agenda import Agenda
from ._durations import Duration, Streams


class Alternation:
    """Spells of the length `spell`, with the exponential time `gap` from one to the next."""

    def __init__(self, gap: Duration, spell: Duration, streams: Streams, random: Random) -> None:
        self._next_gap, self._next_spell = streams(gap), streams(spell)
        self._spell, self._random = spell, random
        self._share = spell.mean / (gap.mean + spell.mean)

    def start(self, agenda: Agenda, switch: Callable[[bool], None]) -> None:
        """From a random moment on, tell `switch` when a spell begins (True) and ends (False)."""

        def begin(length: float | None = None) -> None:
            switch(True)
            agenda.after(length or self._next_spell(), end, brings_back=True)

        def end() -> None:
            switch(False)
            await_next()

        def await_next() -> None:
            agenda.after(self._next_gap(), begin, brings_back=False)

        if self._random.random() < self._share:
            begin(float(self._spell.draw_under_way(self._random, 1)[0]) * self._random.random())
        else:
            await_next()
