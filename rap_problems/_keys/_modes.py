"""Failure modes: the ways in which one component can fail, each with rates of its own.

The noticed modes act as one, and so do the hidden ones. Their rates add up, and each of their other
figures is a mean, weighted by rate.
"""

import math
from collections.abc import Callable, Sequence
from typing import Annotated, Self

from pydantic import StrictBool, model_validator

from ._component import FAILURE_KEYS, REPAIR_KEYS, Rates, mean_life
from ._declarations import Key
from ._values import Amount


class Mode(Rates):
    """One way to fail. Its `delay` and `repair_cost` are by default its subsystem's."""

    delay: Annotated[Amount | None, Key("time", "Delay")] = None
    needs_part: Annotated[StrictBool, Key("word", "Needs part")] = True
    hidden: Annotated[StrictBool, Key("word", "Hidden")] = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name is None:
            raise ValueError("name is missing; each mode needs one.")
        for keys in (FAILURE_KEYS, REPAIR_KEYS):
            if len(given := self._given(*keys)) > 1:
                raise ValueError(f"{given[0]} and {given[1]} are both given; keep one.")
            if not given:
                raise ValueError(f"{keys[0]} is missing; give {' or '.join(keys)}.")
        return self


def rate_of(mode: Mode) -> float:
    return 1 / (mean_life(mode) or math.inf)


def total_rate(modes: Sequence[Mode], *, hidden: bool) -> float:
    return math.fsum(rate_of(mode) for mode in modes if mode.hidden == hidden)


def mean_over_modes(
    modes: Sequence[Mode], figure: Callable[[Mode], float | None], default: float, *, hidden: bool
) -> float:
    """The mean of a figure over the noticed or the hidden modes.

    It is `default` for a mode that does not give it, and where there is no such mode.
    """
    if not (modes and (whole := total_rate(modes, hidden=hidden))):
        return default
    pairs = ((rate_of(mode), figure(mode)) for mode in modes if mode.hidden == hidden)
    return math.fsum(rate * (default if value is None else value) for rate, value in pairs) / whole
