"""A table of a problem file: frozen, and strict about its keys."""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn, Self

from pydantic import BaseModel, ConfigDict, model_validator

from .._core import unknown

Place = tuple[str | int, ...]


class PlacedError(ValueError):
    """A fault that the check of a whole table finds in one of the entries within it."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.place = place


class FrozenDict(dict[str, Any]):
    """A dictionary that cannot change, so that a `System` is frozen all the way down."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("a System cannot be changed; build a new one")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type[Self], tuple[dict[str, Any]]]:
        return type(self), (dict(self),)


class Record(BaseModel):
    """A frozen table of a problem file, which answers an unknown key with the nearest known one."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_by_name=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if not isinstance(data, (dict, Mapping)):
            return data
        fields = cls.__pydantic_fields__
        if data.keys() <= fields.keys():
            return data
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

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def _check_order(self, low_key: str, high_key: str) -> None:
        low, high = getattr(self, low_key), getattr(self, high_key)
        if low is not None and high is not None and high < low:
            raise ValueError(f"{high_key} is {high}; it must be at least {low_key} ({low}).")


def first_repeat(names: Iterable[str]) -> int | None:
    """The position of the first name that stands earlier too."""
    seen = set()
    for position, name in enumerate(names):
        if name in seen:
            return position
        seen.add(name)
    return None
