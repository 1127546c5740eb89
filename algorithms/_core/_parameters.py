"""An algorithm's parameters, declared once in its signature.

The one declaration feeds the checks, `--set`, config files, `rapopt algorithms` and the tuners.
"""

import inspect
import math
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Integral, Real
from typing import Annotated, Any, Literal

from rap_problems import InputError
from rap_problems._core import shown, unknown

Value = bool | int | float | str | None
_KIND_NAMES = {int: "a whole number", float: "a number", bool: "true or false", str: "text"}


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """Describes a keyword, as in `Annotated[int, Parameter(low=2, search=(10, 100))] = 40`.

    `low` and `high` bound the valid values. `search` is the range that tuning tries, on a
    logarithmic scale if `log` is set; without it, tuning leaves the keyword alone.
    """

    help: str = ""
    low: float | None = None
    high: float | None = None
    search: tuple[float, float] | None = None
    log: bool = False


def declare(
    help: str, low: float, high: float, search: tuple[float, float], scale: str = "linear"
) -> Parameter:
    """A `Parameter` in one line, for the built-in algorithms' long signatures."""
    return Parameter(help=help, low=low, high=high, search=search, log=scale == "log")


@dataclass(frozen=True)
class Keyword:
    """One keyword of an algorithm. `declared` is None when it has no `Parameter`."""

    name: str
    kind: type | None
    default: Any
    choices: tuple[Value, ...] = ()
    declared: Parameter | None = None

    def checked(self, value: object) -> Value:
        """`value` as this keyword's type, whether it came as that type or as typed text."""
        if isinstance(value, str) and self.kind is not str:
            value = from_text(value)
        if value is None and self.default is None:
            return None
        if self.choices and value not in self.choices:
            raise InputError(
                f"{self.name} has an {unknown('value', str(value), map(str, self.choices))}"
            )
        if self.kind in (int, float):
            return self._checked_number(value)
        if self.kind is not None and not isinstance(value, self.kind):
            raise InputError(f"{self.name} is {shown(value)}; it must be {_KIND_NAMES[self.kind]}.")
        return typing.cast(Value, value)

    def _checked_number(self, value: object) -> float:
        assert self.kind is not None
        rule = f"{self.name} is {shown(value)}; it must be"
        if isinstance(value, bool) or not isinstance(value, Real) or not -1e300 < value < 1e300:  # type: ignore[operator]
            raise InputError(f"{rule} {_KIND_NAMES[self.kind]}.")
        number = int(value) if isinstance(value, Integral) else float(value)
        low, high = self.valid_range
        closest = self.kind(min(max(round(number) if self.kind is int else number, low), high))
        if closest != number:
            kind = _KIND_NAMES[self.kind]
            raise InputError(
                f"{rule} {f'{kind} {self.describe_range()}'.strip()}. "
                f"The nearest valid value is {shown(closest)}."
            )
        return typing.cast(float, closest)

    @property
    def valid_range(self) -> tuple[float, float]:
        """The lowest and the highest valid value, which are infinite unless declared."""
        declared = self.declared or Parameter()
        low = -math.inf if declared.low is None else declared.low
        high = math.inf if declared.high is None else declared.high
        if not (isinstance(low, Real) and isinstance(high, Real) and low <= high):
            raise InputError(
                f"{self.name} declares low={declared.low!r} and high={declared.high!r}; each must "
                "be a number or None, and low must not be above high."
            )
        return low, high

    def describe_range(self) -> str:
        low, high = self.valid_range
        if self.choices:
            return ", ".join(map(str, self.choices))
        if math.isfinite(low) and math.isfinite(high):
            return f"from {low:g} to {high:g}"
        if math.isfinite(low):
            return f"from {low:g} up"
        return f"up to {high:g}" if math.isfinite(high) else ""


# Every metaheuristic takes it, whether its signature has it or not.
OPENING = Keyword(
    "opening",
    float,
    0.0,
    declared=Parameter(help="share of the run that ils takes first", low=0, high=1),
)


def from_text(text: str) -> Value:
    """What typed text means: a number, true, false, none, or else itself."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return {"true": True, "false": False, "none": None}.get(text.strip().casefold(), text)


@cache
def keywords_of(factory: Callable[..., Any]) -> dict[str, Keyword]:
    """The keywords of a function or class that text can set: numbers, flags and words."""
    found = {}
    for name, entry in inspect.signature(factory, eval_str=True).parameters.items():
        if entry.kind in (entry.VAR_POSITIONAL, entry.VAR_KEYWORD):
            continue
        if entry.default is entry.empty:
            raise InputError(f"parameter {name!r} of {factory.__name__} needs a default.")
        kind, declared = entry.annotation, None
        if typing.get_origin(kind) is Annotated:
            kind, *extras = typing.get_args(kind)
            declared = next((extra for extra in extras if isinstance(extra, Parameter)), None)
        if kind is entry.empty:
            kind = None if entry.default is None else type(entry.default)
        if typing.get_origin(kind) in (types.UnionType, typing.Union):
            members = set(typing.get_args(kind)) - {type(None)}
            kind = (
                float if members == {int, float} else members.pop() if len(members) == 1 else None
            )
        choices = typing.get_args(kind) if typing.get_origin(kind) is Literal else ()
        kind = type(choices[0]) if choices else kind
        if kind is None or kind in _KIND_NAMES:
            found[name] = Keyword(name, kind, entry.default, choices, declared)
    return found


def checked_values(
    owner: str, keywords: Mapping[str, Keyword], values: Mapping[str, object]
) -> dict[str, Value]:
    try:
        if not isinstance(values, Mapping):
            raise InputError("parameters must be a dictionary of names and values.")
        for name in values.keys() - keywords.keys():
            raise InputError(unknown("parameter", name, keywords))
        return {name: keywords[name].checked(value) for name, value in values.items()}
    except InputError as error:
        raise InputError(f"{owner}: {error}") from None
