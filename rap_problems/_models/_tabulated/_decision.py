"""One decision of a user's model, as an integer variable."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pymoo.core.variable import Real

from ..._core import InputError, shown, unknown
from ..._description._design import COUNTED_DECISIONS
from ..._keys._sizes import MAX_COMPONENTS
from .._options import MAX_OPTIONS
from ._real_decision import RealDecision, checked_range

_LARGEST_VARIABLE = 10**9


@dataclass(frozen=True)
class Decision:
    """A decision and its values.

    Where those are consecutive whole numbers, the variable is the value itself. Otherwise it is
    the value's place among them, from 0.
    """

    name: str
    values: Sequence[Any]

    @property
    def is_count(self) -> bool:
        return self.name in COUNTED_DECISIONS

    @cached_property
    def _consecutive(self) -> bool:
        first = self.values[0]
        if isinstance(self.values, range):
            return self.values.step == 1
        if type(first) is not int or abs(first) > _LARGEST_VARIABLE:
            return False
        return all(type(value) is int and value == first + i for i, value in enumerate(self.values))

    @property
    def low(self) -> int:
        return int(self.values[0]) if self._consecutive else 0

    @property
    def high(self) -> int:
        return self.low + len(self.values) - 1

    @property
    def smallest(self) -> Any:
        """The least of its values, or the first where some are text."""
        if self._consecutive or any(isinstance(value, str) for value in self.values):
            return self.values[0]
        return min(self.values)

    def samples(self, count: int) -> Sequence[int]:
        """The variables that a table lists, which are all."""
        return range(self.low, self.high + 1)

    def value(self, variable: int) -> Any:
        return variable if self._consecutive else self.values[variable]

    def variable(self, value: object) -> int:
        """An error reads on from the subsystem's place."""
        if value in self.values:
            return self.low + self.values.index(value)
        if isinstance(value, str) and all(isinstance(choice, str) for choice in self.values):
            raise InputError(unknown(self.name, value, self.values))
        choices = "one of " + ", ".join(map(shown, self.values[:30]))
        if self._consecutive:
            choices = f"a whole number from {self.low} to {self.high}"
        raise InputError(f"{self.name} is {shown(value)}; it must be {choices}.")


def checked_decision(name: object, given: Any) -> Decision | RealDecision:
    """One entry of what `decisions` gave. An error reads on from the model's name."""
    if not isinstance(name, str) or not name.isidentifier() or name in ("types", "state", "self"):
        raise InputError(f"{shown(name)} cannot be the name of a decision; choose another.")
    if isinstance(given, Real):
        return checked_range(name, given.bounds)
    if isinstance(given, str | set | frozenset) or not hasattr(given, "__len__"):
        raise InputError(
            f"the values of decision {name!r} must be a list, a tuple or a range, or pymoo's Real."
        )
    if not 0 < len(given) <= MAX_OPTIONS:
        raise InputError(
            f"decision {name!r} has {len(given):,} values; it must have from 1 to {MAX_OPTIONS:,}."
        )
    # numpy's numbers become Python's own, which JSON can hold.
    values = [value.item() if hasattr(value, "item") else value for value in given]
    for value in values:
        _check_value(name, value)
    if len(set(values)) < len(values):
        raise InputError(f"decision {name!r} lists a value twice.")
    return Decision(name, sorted(values) if name in COUNTED_DECISIONS else values)


def _check_value(name: str, value: object) -> None:
    if name in COUNTED_DECISIONS:
        if type(value) is not int or not 0 <= value <= MAX_COMPONENTS:
            raise InputError(
                f"decision {name!r} has the value {shown(value)}; "
                f"a count is a whole number from 0 to {MAX_COMPONENTS:,}."
            )
    elif not isinstance(value, str | int | float) or not -1e300 < _size(value) < 1e300:
        raise InputError(
            f"decision {name!r} has the value {shown(value)}; "
            "a value is a finite number, text, true or false."
        )


def _size(value: str | float) -> float:
    return len(value) if isinstance(value, str) else value
