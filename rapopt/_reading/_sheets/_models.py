"""Which users' models a sheet names, which columns fill their fields, and how those are read.

In an equipment list, "Model" is mostly the manufacturer's. So a column or a title with that word
counts only where it names registered models.
"""

import enum
import typing
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Number
from types import UnionType
from typing import Annotated, Any, Literal

from pydantic import ValidationError

from rap_problems import InputError
from rap_problems._core import shown
from rap_problems._keys import BUILT_IN_MODEL, FAILURE_KEYS, REPAIR_KEYS, FieldError
from rap_problems._models import fields_of, registered_models

from ..._warning import warn
from .._spelling import as_known
from ._body import Body
from ._columns import has_limit
from ._grid import Row, Unreadable, Value, as_text
from ._headings import SPELLINGS, Heading, misspelt_key, squashed
from ._model_names import MODEL_LABELS, field_names, model_named, unknown_model
from ._numbers import typed_number
from ._other_headers import SHARED_WITH_FIELDS
from ._settings import Setting
from ._stand_ins import with_yearly_failure_rate
from ._units import TIMED_KEYS
from ._values import TRUTHS, ValueReader, is_blank, is_unlimited

# A header that starts so fills a field alone, even one that is named like a standard key.
_FIELD_PREFIX = "parameters_"


@dataclass(frozen=True)
class SheetModels:
    """What a sheet says of users' models."""

    # The model of the rows that name none.
    default: str | None = None
    # Whether any row has a user's model, so that the sheet may do without rates.
    are_used: bool = False
    # The squashed name of the field that a column fills, by the column's index.
    field_columns: Mapping[int, str] = field(default_factory=dict)
    # A message for each name that was passed over, though a row that lacks its rates may need it.
    missed: tuple[str, ...] = ()

    @contextmanager
    def explaining_faults(self) -> Iterator[None]:
        """Add to a refusal of the sheet that a model which it may need is not registered."""
        try:
            yield
        except InputError as error:
            raise InputError("\n".join([str(error), *self.missed])) from None


def with_models(
    body: Body, settings: list[Setting], given: Mapping[str, Any], resources: Collection[str]
) -> tuple[Body, list[Setting], SheetModels]:
    """The body with its columns of models and fields known, and the settings that count.

    `given` are the top-level keys of a problem file that names the sheet. A column that has a
    limit, or is among `resources`, stays a resource.
    """
    titles = [each for each in settings if _is_only_a_title(each, body)]
    settings = [each for each in settings if each not in titles]
    default = _default_model(body, settings, given)
    candidates = [
        index
        for index, heading in body.headings.items()
        if squashed(heading.label) in MODEL_LABELS and not _is_resource(body, index, resources)
    ]
    column = next((index for index in candidates if _names_models(body, index, default)), None)
    names = {default}
    if column is not None:
        body = body.with_heading(column, Heading("model", "model"))
        names |= {model_named(text) for _, text in _filled_cells(body, column)}
    used = [name for name in names if name and name != BUILT_IN_MODEL]

    for title in titles:
        warn(f"{_unknown_setting(title)} The row is taken as a title.")
    if not used:
        return body, settings, SheetModels(missed=tuple(_missed_models(body, titles, candidates)))
    fields = {squashed(name): name for model in used for name in field_names(model)}
    field_columns = _field_columns(body, fields)
    _check_spelling(body, fields, field_columns, resources)
    for index in field_columns:
        heading = body.headings[index]
        is_taken = heading.key or heading.label in SHARED_WITH_FIELDS
        if not (is_taken or _is_resource(body, index, resources)):
            unit = "%" if as_text(body.header.cells[index]).endswith("%") else heading.unit
            body = body.with_heading(index, Heading(heading.label, "parameters", unit))
    return body, settings, SheetModels(default, True, field_columns)


def _unknown_setting(setting: Setting) -> str:
    place = setting.grid.place(setting.row, setting.cells[0][0])
    return f"{place}: {unknown_model(setting.text)}"


def _is_only_a_title(setting: Setting, body: Body) -> bool:
    """Above the header, "Model, XR-200" tells what the list is about."""
    is_above = setting.grid is body.grid
    return setting.key == "model" and is_above and not model_named(setting.text)


def _default_model(body: Body, settings: list[Setting], given: Mapping[str, Any]) -> str | None:
    """The model of the rows that name none. A problem file's beats the sheet's own."""
    if isinstance(name := given.get("model"), str):
        if not model_named(name):
            raise InputError(f"{body.grid.source}: its problem file has an {unknown_model(name)}")
        return model_named(name)
    for setting in settings:
        if setting.key == "model":
            if not model_named(setting.text):
                raise InputError(_unknown_setting(setting))
            return model_named(setting.text)
    return None


def _is_resource(body: Body, index: int, resources: Collection[str]) -> bool:
    is_named = squashed(body.headings[index].label) in map(squashed, resources)
    return is_named or has_limit(body, index)


def _filled_cells(body: Body, index: int) -> list[tuple[Row, str]]:
    """The text of a column's cells, each with its row. A cell alone in its row is a note."""
    rows = (row for row in body.rows if len(row.cells) > 1 and not is_blank(row.cells.get(index)))
    return [(row, text) for row in rows if (text := as_text(row.cells[index]))]


def _names_models(body: Body, index: int, default: str | None) -> bool:
    """Whether a column called Model gives each row's model, and not the manufacturer's."""
    cells = [(row, model_named(text)) for row, text in _filled_cells(body, index)]
    if default not in (None, BUILT_IN_MODEL):
        return any(name for _, name in cells)
    modelled = [row for row, name in cells if name and name != BUILT_IN_MODEL]
    if all(name for _, name in cells):
        return bool(modelled)
    # Beside unknown names a known one may be chance, unless its row cannot do without it.
    return not all(_has_rates(body, row) for row in modelled)


def _has_rates(body: Body, row: Row) -> bool:
    headings = with_yearly_failure_rate(body).headings
    keys = {each.key for at, each in headings.items() if not is_blank(row.cells.get(at))}
    return "availability" in keys or bool(keys & {*FAILURE_KEYS} and keys & {*REPAIR_KEYS})


def _missed_models(body: Body, titles: list[Setting], columns: list[int]) -> Iterator[str]:
    """The unknown names that would have spared a row its rates; of a column, only the first."""
    if titles and not all(_has_rates(body, row) for row in body.rows):
        yield _unknown_setting(titles[0])
    for index in columns:
        for row, text in _filled_cells(body, index):
            if not (model_named(text) or _has_rates(body, row)):
                yield f"{body.grid.place(row, index)}: {unknown_model(text)}"
                break


def _field_columns(body: Body, fields: Collection[str]) -> dict[int, str]:
    """The field that each column fills. One of a standard key fills a field of its name too."""
    headings = {
        index: heading
        for index, heading in body.headings.items()
        if heading.key not in ("name", "type", "model")
    }
    words = {at: squashed(each.label.removeprefix(_FIELD_PREFIX)) for at, each in headings.items()}
    prefixed = {words[at] for at, each in headings.items() if each.label.startswith(_FIELD_PREFIX)}
    columns: dict[str, int] = {}
    for index, heading in headings.items():
        word = words[index] if words[index] in fields else squashed(heading.key or "")
        if word not in fields or (word in prefixed and not heading.label.startswith(_FIELD_PREFIX)):
            continue
        if columns.setdefault(word, index) != index:
            cause = f"an earlier column gives the field {shown(heading.label)} too; keep one."
            raise body.fault(index, cause)
    return {index: word for word, index in columns.items()}


def _check_spelling(
    body: Body, fields: Mapping[str, str], columns: Mapping[int, str], resources: Collection[str]
) -> None:
    """A field whose header is misspelt would keep its default."""
    missing = {word: name for word, name in fields.items() if word not in columns.values()}
    for index, heading in body.headings.items():
        if heading.key or index in columns or _is_resource(body, index, resources):
            continue
        word = squashed(heading.label.removeprefix(_FIELD_PREFIX))
        if word not in MODEL_LABELS and (name := misspelt_key(word, missing)):
            raise body.misspelt(index, name)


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
