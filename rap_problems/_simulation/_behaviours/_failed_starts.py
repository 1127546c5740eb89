"""Failure to start: a spare that is called on after a failure may turn out to be failed itself."""

import numpy as np


class Starter:
    """Tries a subsystem's spares, each of which fails to start with the chance `start_failure`."""

    def __init__(self, start_failure: float, random: np.random.Generator) -> None:
        self._start_failure, self._random = start_failure, random

    def failed_starts(self, spares: int) -> int:
        """How many of the `spares` fail, when they are tried in turn until one starts."""
        if not self._start_failure:
            return 0
        failed = 0
        while failed < spares and self._random.random() < self._start_failure:
            failed += 1
        return failed
