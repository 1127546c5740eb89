"""The kinds of value a problem file holds, each with its check and its message."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from .._core import shown, unknown
from ._record import FrozenDict
from ._sizes import LARGEST, MAX_CHOICES, MAX_COMPONENTS, MAX_ERROR_FACTOR, SMALLEST
from ._time_units import HOURS_IN, time_unit_named

# In place of a list of times to choose from, this stands for a usual one.
BEST = "best"


class FieldError(ValueError):
    """A fault in one value. Its text reads on from the key: "mttr" + "is 0; it must be ..."."""


def _number(allowed: Callable[[float], bool], rule: str) -> Callable[[object], float]:
    def check(value: Any) -> float:
        # Nearly every value is such, and a large problem has a hundred thousand.
        is_plain = type(value) is float or type(value) is int
        if is_plain and SMALLEST <= value <= LARGEST and allowed(float(value)):
            return float(value)
        if isinstance(value, bool) or not isinstance(value, (float, int, Real, Decimal)):
            hint = ", without quotes" if isinstance(value, str) else ""
            raise FieldError(f"is {shown(value)}; it must be a number{hint}.")
        number = LARGEST * 10 if isinstance(value, int) and value > LARGEST else value
        number = -LARGEST if isinstance(value, int) and value < -LARGEST else float(number)
        if math.isnan(number) or not allowed(number):
            raise FieldError(f"is {shown(value)}; it must be {rule}.")
        if number and not SMALLEST <= number <= LARGEST:
            raise FieldError(f"is {shown(value)}; it must be between {SMALLEST} and {LARGEST}.")
        return number

    return check


checked_amount = _number(lambda value: value >= 0, "0 or more")
_positive = _number(lambda value: value > 0, "above 0")
_whole = _number(
    lambda value: 1 <= value <= MAX_COMPONENTS and value.is_integer(),
    f"a whole number from 1 to {MAX_COMPONENTS:,}",
)
_whole_from_zero = _number(
    lambda value: 0 <= value <= MAX_COMPONENTS and value.is_integer(),
    f"a whole number from 0 to {MAX_COMPONENTS:,}",
)


def _is_infinite(value: object) -> bool:
    if isinstance(value, str):
        return value.strip().casefold() in ("inf", "infinity")
    return isinstance(value, float) and value == math.inf


def _limit(value: object) -> float:
    return math.inf if value is None or _is_infinite(value) else checked_amount(value)


def _life(value: object) -> float:
    return math.inf if _is_infinite(value) else _positive(value)


def _times_to_choose(value: Any) -> float | tuple[float, ...] | str:
    if isinstance(value, str) and value.strip().casefold() == BEST:
        return BEST
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple | range):
        if not 0 < len(value) <= MAX_CHOICES:
            raise FieldError(f"lists {len(value):,} times; it must list from 1 to {MAX_CHOICES}.")
        return tuple(map(_life, value))
    if isinstance(value, str | Mapping) and not _is_infinite(value):
        raise FieldError(f'is {shown(value)}; it must be a time, a list of times, or "{BEST}".')
    return _life(value)


def _name(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return shown(value)
    if not isinstance(value, str) or not value.strip():
        raise FieldError(f"is {shown(value)}; it must be some text.")
    if not value.isascii() and any(0xD800 <= ord(character) <= 0xDFFF for character in value):
        raise FieldError(f"is {shown(value)}, which is not valid Unicode.")
    return value.strip()


def _time_unit(value: object) -> str:
    if unit := time_unit_named(str(value)):
        return unit
    raise ValueError(unknown("time_unit", str(value), HOURS_IN))


def _frozen(value: Any) -> Any:
    """Plain data with its lists as tuples and its tables frozen."""
    if hasattr(value, "tolist"):  # numpy's arrays and numbers
        return _frozen(value.tolist())
    if isinstance(value, Mapping):
        return FrozenDict({str(key): _frozen(entry) for key, entry in value.items()})
    if isinstance(value, list | tuple | range):
        return tuple(map(_frozen, value))
    if value is None or isinstance(value, str | int | float):
        return value
    raise FieldError(f"holds {shown(value)}; it can hold numbers, text, lists and tables.")


def one_of(*words: str) -> BeforeValidator:
    """A check that takes any of `words`, in any letter case."""

    def check(value: object) -> str:
        word = str(value).strip().casefold()
        if word not in words:
            raise FieldError(f"has an {unknown('value', str(value), words)}")
        return word

    return BeforeValidator(check)


Name = Annotated[str, BeforeValidator(_name)]
TimeUnit = Annotated[str, BeforeValidator(_time_unit)]
Count = Annotated[int, BeforeValidator(lambda value: int(_whole(value)))]
CountFromZero = Annotated[int, BeforeValidator(lambda value: int(_whole_from_zero(value)))]
Amount = Annotated[float, BeforeValidator(checked_amount)]
Positive = Annotated[float, BeforeValidator(_positive)]
# A part that never fails has an infinite life, or an availability of 1.
Life = Annotated[float, BeforeValidator(_life)]
TimesToChoose = Annotated[
    float | tuple[float, ...] | Literal["best"], BeforeValidator(_times_to_choose)
]
YearlyRate = Annotated[
    float,
    BeforeValidator(_number(lambda value: 0 <= value < 1, "0 or more, and below 1: 8% is 0.08")),
]
UpShare = Annotated[
    float, BeforeValidator(_number(lambda value: 0 < value <= 1, "above 0 and at most 1"))
]
Share = Annotated[float, BeforeValidator(_number(lambda value: 0 <= value <= 1, "from 0 to 1"))]
BelowOne = Annotated[
    float, BeforeValidator(_number(lambda value: 0 <= value < 1, "0 or more, and below 1"))
]
checked_factor = _number(
    lambda value: 1 <= value <= MAX_ERROR_FACTOR, f"a factor from 1 to {MAX_ERROR_FACTOR:,}"
)
ErrorFactor = Annotated[float, BeforeValidator(checked_factor)]
Probability = Annotated[
    float, BeforeValidator(_number(lambda value: 0 < value < 1, "above 0 and below 1"))
]
Amounts = Annotated[Mapping[Name, Amount], AfterValidator(FrozenDict)]
Limits = Annotated[
    Mapping[Name, Annotated[float, BeforeValidator(_limit)]], AfterValidator(FrozenDict)
]
Parameters = Annotated[Mapping[Name, Any], AfterValidator(_frozen)]
