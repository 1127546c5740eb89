"""The kinds of value a problem file holds, each with its check and its message."""

import math
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Annotated, Any, NoReturn, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

from ._errors import unknown

MAX_SUBSYSTEMS = 10_000
MAX_COMPONENTS = 10_000
MAX_TYPES = 100
MAX_RESOURCES = 100
# Products and ratios of numbers in this range stay inside double precision.
SMALLEST, LARGEST = 1e-50, 1e50

HOURS_IN = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1.0,
    "days": 24.0,
    "weeks": 168.0,
    "months": 730.0,
    "years": 8760.0,
}
_TIME_SPELLINGS = {
    "seconds": ("s", "sec", "secs", "second"),
    "minutes": ("min", "mins", "minute"),
    "hours": ("h", "hr", "hrs", "hour"),
    "days": ("d", "day"),
    "weeks": ("wk", "wks", "week"),
    "months": ("mo", "month"),
    "years": ("y", "yr", "yrs", "year"),
}


class FieldError(ValueError):
    """A fault in one value. Its text reads on from the key: "mttr" + "is 0; it must be ..."."""


class FrozenDict(dict[str, float]):
    """A dictionary that cannot change, so that a `System` is frozen all the way down."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("a System cannot be changed; build a new one")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type[Self], tuple[dict[str, float]]]:
        return type(self), (dict(self),)


class Record(BaseModel):
    """A frozen table of a problem file, which answers an unknown key with the nearest known one."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_by_name=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        fields = cls.__pydantic_fields__
        for key in data.keys() - fields.keys():
            spellings = {field.alias or name: name for name, field in fields.items()}
            if key not in spellings:
                raise ValueError(cls._unknown_key(str(key), list(spellings)))
            if spellings[key] in data:
                raise ValueError(f"{key} and {spellings[key]} are both given; keep one.")
        return data

    @classmethod
    def _unknown_key(cls, key: str, known: list[str]) -> str:
        return unknown("key", key, known)


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, int) and abs(value) > LARGEST:
        return "far too large"
    text = "empty" if value is None else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def joined(words: Sequence[object], conjunction: str = "and") -> str:
    """One or more words as a sentence lists them: "a, b and c"."""
    *others, last = map(str, words)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def decimal(value: float) -> Decimal:
    """The decimal number that was typed: 0.1 is one tenth, not the nearest binary fraction."""
    return Decimal(repr(float(value)))


def time_unit_named(text: str) -> str | None:
    """The key of `HOURS_IN` that `text` spells, if any."""
    word = text.strip().casefold()
    return next((unit for unit, also in _TIME_SPELLINGS.items() if word in (unit, *also)), None)


def _number(allowed: Callable[[float], bool], rule: str) -> Callable[[object], float]:
    def check(value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, float | int | Real | Decimal):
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


_amount = _number(lambda value: value >= 0, "0 or more")
_whole = _number(
    lambda value: 1 <= value <= MAX_COMPONENTS and value.is_integer(),
    f"a whole number from 1 to {MAX_COMPONENTS:,}",
)


def _limit(value: object) -> float:
    spelt_out = isinstance(value, str) and value.strip().casefold() in ("inf", "infinity")
    return math.inf if value is None or value == math.inf or spelt_out else _amount(value)


def _name(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return shown(value)
    if not isinstance(value, str) or not value.strip():
        raise FieldError(f"is {shown(value)}; it must be some text.")
    if any(0xD800 <= ord(character) <= 0xDFFF for character in value):
        raise FieldError(f"is {shown(value)}, which is not valid Unicode.")
    return value.strip()


def _time_unit(value: object) -> str:
    if unit := time_unit_named(str(value)):
        return unit
    raise ValueError(unknown("time_unit", str(value), HOURS_IN))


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
Amount = Annotated[float, BeforeValidator(_amount)]
Positive = Annotated[float, BeforeValidator(_number(lambda value: value > 0, "above 0"))]
Share = Annotated[float, BeforeValidator(_number(lambda value: 0 <= value <= 1, "from 0 to 1"))]
Probability = Annotated[
    float, BeforeValidator(_number(lambda value: 0 < value < 1, "above 0 and below 1"))
]
Amounts = Annotated[Mapping[Name, Amount], AfterValidator(FrozenDict)]
Limits = Annotated[
    Mapping[Name, Annotated[float, BeforeValidator(_limit)]], AfterValidator(FrozenDict)
]
