"""A model's typed fields, and how a subsystem's `parameters` fill them."""

import inspect
import typing
from collections.abc import Mapping
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from pydantic import ConfigDict, TypeAdapter, ValidationError

from .._core import InputError, shown, unknown
from .._description._subsystem import Subsystem
from ._base import SubsystemModel
from ._markov import MarkovModel

_NOT_FIELDS = {*SubsystemModel.__annotations__, *MarkovModel.__annotations__}
_CONFIG = ConfigDict(arbitrary_types_allowed=True)


class Field(NamedTuple):
    """One parameter of a model."""

    annotation: Any
    checker: TypeAdapter[Any]


_known_fields: WeakKeyDictionary[type, Mapping[str, Field]] = WeakKeyDictionary()


def fields_of(model: type[SubsystemModel]) -> Mapping[str, Field]:
    """The model's annotated class attributes, but for private ones and those marked ClassVar."""
    if model not in _known_fields:
        _known_fields[model] = _read_fields(model)
    return _known_fields[model]


def _read_fields(model: type[SubsystemModel]) -> Mapping[str, Field]:
    try:
        hints = typing.get_type_hints(model, include_extras=True)
    except NameError as error:
        raise InputError(f"the fields of {model.__name__} have an unknown type: {error}.") from None
    return {
        name: Field(hint, _checker(hint))
        for name, hint in hints.items()
        if name not in _NOT_FIELDS
        and not name.startswith("_")
        and typing.ClassVar not in (hint, typing.get_origin(hint))
    }


def _checker(annotation: Any) -> TypeAdapter[Any]:
    # In a list, since pydantic takes no configuration for a type that has its own.
    return TypeAdapter(list[annotation], config=_CONFIG)


def built_for(model: type[SubsystemModel], subsystem: Subsystem) -> SubsystemModel:
    """The model of one subsystem. An error reads on from "model 'name': "."""
    fields, values = fields_of(model), {}
    for name, given in subsystem.parameters.items():
        if name not in fields:
            raise InputError(unknown("parameter", name, fields))
        values[name] = _checked(name, given, fields[name])
    for name in fields:
        if name not in values and not has_default(model, name):
            raise InputError(f"parameter {name!r} is missing; give it in parameters.")
    instance = model(**values)
    object.__setattr__(instance, "subsystem", subsystem)  # A frozen dataclass is welcome too.
    return instance


def _checked(name: str, given: object, field: Field) -> Any:
    try:
        value = field.checker.validate_python([given])[0]
    except ValidationError as error:
        fault = error.errors(include_url=False)[0]
        within = "".join(f"[{step!r}]" for step in fault["loc"][1:] if isinstance(step, int))
        rule = fault["msg"].replace("Input should", "it must").removeprefix("Value error, ")
        raise InputError(f"parameter {name}{within} is {shown(fault['input'])}; {rule}.") from None
    if isinstance(given, bool) and not isinstance(value, bool):
        raise InputError(f"parameter {name} is {shown(given)}; it must be a number.")
    return value


def has_default(model: type, name: str) -> bool:
    keyword = inspect.signature(model).parameters.get(name)
    return hasattr(model, name) or (keyword is not None and keyword.default is not keyword.empty)
