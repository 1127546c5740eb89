"""The cells that fill the fields of a subsystem's model, read as each field's type asks."""

import enum
import typing
from collections.abc import Iterator
from numbers import Number
from types import UnionType
from typing import Annotated, Any, Literal

from pydantic import ValidationError

from rap_problems._core import shown
from rap_problems._description import BUILT_IN_MODEL, FieldError
from rap_problems._models import fields_of, has_default, registered_models

from .._spelling import as_known
from ._grid import Unreadable, Value, as_text
from ._headings import SPELLINGS, Heading, squashed
from ._numbers import typed_number
from ._other_headers import SHARED_WITH_FIELDS
from ._units import TIMED_KEYS
from ._values import TRUTHS, ValueReader, is_unlimited


def field_of(model: str, word: str) -> str | None:
    """The field of a registered model whose squashed name is `word`, if it has one."""
    if model == BUILT_IN_MODEL:
        return None
    fields = fields_of(registered_models()[model])
    return next((name for name in fields if squashed(name) == word), None)


def required_fields(model: str) -> list[str]:
    """The fields of a registered model that have no default."""
    if model == BUILT_IN_MODEL:
        return []
    model_class = registered_models()[model]
    return [name for name in fields_of(model_class) if not has_default(model_class, name)]


def read_field(model: str, name: str, cell: Value, heading: Heading, reader: ValueReader) -> Any:
    """A cell as the value of a field. Raises `FieldError`, whose text reads on from its name."""
    if isinstance(cell, Unreadable):
        raise FieldError(cell.cause)
    field = fields_of(registered_models()[model])[name]
    # A field such as mttr_days names its own unit, and must not be converted.
    key = heading.key if squashed(name) in SPELLINGS else None
    if key and key in TIMED_KEYS:
        value = reader.read(key, cell, heading.unit)
    elif name in TIMED_KEYS and name in SHARED_WITH_FIELDS and heading.key is None:
        value = reader.read(name, cell, heading.unit)
    else:
        value = _value(cell, list(_alternatives(field.annotation)), heading, reader)
    try:
        field.checker.validate_python([value])
    except ValidationError as error:
        rule = error.errors()[0]["msg"].replace("Input should", "it must")
        raise FieldError(f"is {shown(cell)}; {rule.removeprefix('Value error, ')}.") from None
    return value


def _alternatives(annotation: Any) -> Iterator[Any]:
    """The types and the fixed values that an annotation allows: `int | Literal["all"]` has two."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Annotated:
        yield from _alternatives(arguments[0])
    elif origin in (typing.Union, UnionType, Literal):
        for argument in arguments:
            yield from _alternatives(argument)
    elif isinstance(annotation, type) and issubclass(annotation, enum.Enum):
        yield from (member.value for member in annotation)
    elif annotation in (Any, object):
        yield from (bool, float, str)
    else:
        yield origin or annotation


def _value(cell: str | float, allowed: list[Any], heading: Heading, reader: ValueReader) -> Any:
    types = {each if isinstance(each, type) else type(each) for each in allowed}
    takes_number = any(issubclass(each, Number) for each in types - {bool})
    text = as_text(cell)
    is_figure = typed_number(text) is not None or is_unlimited(cell)
    if bool in types and text.casefold() in TRUTHS and not (takes_number and is_figure):
        return TRUTHS[text.casefold()]
    if takes_number and (is_figure or str not in types):
        number = reader.read_parameter(cell, heading.unit, heading.label)
        return int(number) if int in types and number.is_integer() else number
    if types - {type(None)} == {bool}:
        raise FieldError(f"is {shown(cell)}; it must be true or false.")
    if str not in types and any(hasattr(each, "__iter__") for each in types):
        raise FieldError("takes a list or a table, which no cell can hold; use a TOML file.")
    return as_known(text, [each for each in allowed if isinstance(each, str)])
