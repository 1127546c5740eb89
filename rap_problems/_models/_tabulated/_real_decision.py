"""A decision that takes any real value in a range, held as an integer variable."""

import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

from ..._core import InputError, shown
from ..._description._design import COUNTED_DECISIONS

# A variable has this many bits: more than a double's 53, and few enough for differences to fit.
_BITS, _BITS_OF_A_DOUBLE = 61, 53
_LARGEST_END, _LEAST_WIDTH = 1e100, 1e-100


@dataclass(frozen=True)
class RealDecision:
    """A decision and the ends of its range. Its variable counts in a `unit` that is a power of 2.

    That unit is finer than a double near the larger end. So a design stays a vector of integers,
    and a value comes back from its variable just as it was given.
    """

    name: str
    smallest: float
    largest: float
    is_count = False

    @cached_property
    def unit(self) -> float:
        return math.ldexp(1, math.frexp(max(-self.smallest, self.largest))[1] - _BITS)

    @cached_property
    def low(self) -> int:
        return math.floor(self.smallest / self.unit)

    @cached_property
    def high(self) -> int:
        return math.ceil(self.largest / self.unit)

    def samples(self, count: int) -> list[int]:
        """Evenly spaced variables, with both ends."""
        return [self.low + (self.high - self.low) * step // (count - 1) for step in range(count)]

    def value(self, variable: int) -> float:
        if not self.low < variable < self.high:
            return self.smallest if variable <= self.low else self.largest
        value = variable * self.unit
        if abs(variable).bit_length() < _BITS_OF_A_DOUBLE:
            # Near 0 the unit is the coarser, and this gives back a decimal that was typed.
            value = round(value, math.floor(-math.log10(self.unit)))
        return min(max(value, self.smallest), self.largest)

    def variable(self, value: object) -> int:
        """An error reads on from the subsystem's place."""
        if not (_is_number(value) and self.smallest <= value <= self.largest):  # type: ignore[operator]
            raise InputError(
                f"{self.name} is {shown(value)}; it must be a number from "
                f"{shown(self.smallest)} to {shown(self.largest)}."
            )
        ends = {self.smallest: self.low, self.largest: self.high}
        number = float(value)  # type: ignore[arg-type]
        return ends.get(number, round(number / self.unit))


def checked_range(name: str, bounds: object) -> RealDecision:
    """The decision with the `bounds` of a pymoo `Real`. An error reads on from the model's name."""
    if name in COUNTED_DECISIONS:
        raise InputError(f"decision {name!r} is a count, so it cannot be a Real; give a range.")
    ends = list(bounds) if hasattr(bounds, "__iter__") else []
    if len(ends) != 2 or not all(_is_number(end) and abs(end) < _LARGEST_END for end in ends):
        raise InputError(
            f"decision {name!r} has the bounds {bounds!r}; give two finite numbers, as in "
            "Real(bounds=(0.5, 0.99))."
        )
    low, high = map(float, ends)
    about = f"the range of decision {name!r}, from {shown(low)} to {shown(high)}, is"
    if low > high:
        raise InputError(f"{about} reversed; give the lower bound first.")
    if high - low < _LEAST_WIDTH:
        raise InputError(f"{about} empty; widen it, or give one value as a list, [{shown(low)}].")
    return RealDecision(name, low, high)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
