"""The designs that a run has proposed, so that it spends its evaluations on new ones."""

from functools import lru_cache

import numpy as np

from rap_problems._core import Bools, Ints

_MOST_REMEMBERED = 1_000_000


@lru_cache(maxsize=8)
def _weights(n_var: int) -> Ints:
    return np.random.default_rng(0).integers(2**63, size=n_var)


class Memory:
    """Remembers a 64-bit hash of each design. A clash only makes a new design look old."""

    def __init__(self, n_var: int) -> None:
        self._weights = _weights(n_var)
        self._seen: set[int] = set()

    def are_new(self, designs: Ints) -> Bools:
        seen = self._seen
        return np.array([key not in seen for key in (designs @ self._weights).tolist()], dtype=bool)

    def add(self, designs: Ints) -> Bools:
        """Remember `designs`, and say which were new, counting the earlier rows as seen."""
        if len(self._seen) > _MOST_REMEMBERED:
            self._seen.clear()
        seen, new = self._seen, []
        for key in (designs @ self._weights).tolist():
            new.append(key not in seen)
            seen.add(key)
        return np.array(new, dtype=bool)
