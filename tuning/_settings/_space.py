"""The factors that tuning varies, and the ones that an algorithm has by default."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from algorithms._core import Keyword, Value
from algorithms._running import Method
from rap_problems import InputError

from ._search_range import search_ends

# An undeclared number is tried from its default over this to its default times this.
_REACH = 4


@dataclass(frozen=True)
class Range:
    """The numbers that tuning may try: from `low` to `high`, and only integers if `whole`."""

    low: float
    high: float
    log: bool = False
    whole: bool = False


@dataclass(frozen=True)
class Factor:
    """A parameter that tuning varies, or several that all take the same value."""

    parameters: tuple[str, ...]
    values: Range | tuple[Value, ...]

    @property
    def name(self) -> str:
        return " = ".join(self.parameters)

    @property
    def levels(self) -> tuple[Value, ...]:
        """The listed values, or the ends and the middle of the range."""
        if not isinstance(span := self.values, Range):
            return span
        middle = (
            math.sqrt(span.low) * math.sqrt(span.high) if span.log else span.low / 2 + span.high / 2
        )
        rounded = round(middle) if span.whole else float(f"{middle:.3g}")
        if not (span.whole or span.low < rounded < span.high):
            rounded = middle
        return tuple(dict.fromkeys([span.low, rounded, span.high]))


def setting_of(factors: Sequence[Factor], values: Sequence[Value]) -> dict[str, Value]:
    pairs = zip(factors, values, strict=True)
    return {name: value for factor, value in pairs for name in factor.parameters}


def without_fixed(factors: Sequence[Factor], method: Method) -> list[Factor]:
    """The factors, less the parameters that `method` was given."""
    free = [
        replace(
            factor, parameters=tuple(n for n in factor.parameters if n not in method.parameters)
        )
        for factor in factors
    ]
    return [factor for factor in free if factor.parameters]


def declared_space(method: Method) -> list[Factor]:
    """A factor for each parameter that is not fixed and has values to try."""
    free = [keyword for name, keyword in method.keywords.items() if name not in method.parameters]
    try:
        factors = [Factor((keyword.name,), _values(keyword)) for keyword in free]
    except InputError as error:
        raise InputError(f"algorithm {method.name!r}: {error}") from None
    return [factor for factor in factors if factor.values]


def _values(keyword: Keyword) -> Range | tuple[Value, ...]:
    whole, default = keyword.kind is int, keyword.default
    if keyword.declared is not None:
        if keyword.declared.search is None:
            return ()
        low, high = search_ends(keyword)
        return Range(low, high, keyword.declared.log, whole)
    if keyword.choices:
        return keyword.choices
    numeric = keyword.kind in (int, float) and isinstance(default, int | float)
    if not numeric or not math.isfinite(default) or keyword.name == "seed":
        return ()
    if default == 0:
        return () if whole else Range(0.0, 1.0)
    if default < 0:
        return Range(
            default * _REACH, default // _REACH if whole else default / _REACH, False, whole
        )
    if whole:
        # A population of 1 breaks most algorithms.
        return Range(max(default // _REACH, min(default, 2)), default * _REACH, True, True)
    # A number below 1 is most often a chance or a share.
    high = min(default * _REACH, 1.0) if default < 1 else float(default * _REACH)
    return Range(default / _REACH, high, log=high != 1)
