"""Which users' models a sheet names, and which of its columns fill their fields.

In an equipment list, "Model" is mostly the manufacturer's. So a column or a title with that word
counts only where it names registered models.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from rap_problems import InputError
from rap_problems._core import shown
from rap_problems._description import BUILT_IN_MODEL, FAILURE_KEYS, REPAIR_KEYS

from ..._warning import warn
from ._body import Body
from ._columns import has_limit
from ._grid import Row, as_text
from ._headings import Heading, squashed
from ._misspellings import misspelt_key
from ._model_names import MODEL_LABELS, field_names, model_named, unknown_model
from ._other_headers import SHARED_WITH_FIELDS
from ._settings import Setting
from ._stand_ins import with_yearly_failure_rate
from ._values import is_blank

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
        body = replace(body, headings=body.headings | {column: Heading("model", "model")})
        names |= {model_named(text) for _, text in _filled_cells(body, column)}
    used = [name for name in names if name and name != BUILT_IN_MODEL]

    for title in titles:
        warn(f"{_unknown_setting(title)} The row is taken as a title.")
    if not used:
        return body, settings, SheetModels(missed=tuple(_missed_models(body, titles, candidates)))
    fields = {squashed(name): name for model in used for name in field_names(model)}
    field_columns = _field_columns(body, fields)
    _check_spelling(body, fields, field_columns, resources)
    headings = {
        index: _field_heading(body, index)
        for index in field_columns
        if body.headings[index].key is None
        and body.headings[index].label not in SHARED_WITH_FIELDS
        and not _is_resource(body, index, resources)
    }
    body = replace(body, headings=body.headings | headings)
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
    return has_limit(body, index) or squashed(body.headings[index].label) in map(
        squashed, resources
    )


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
            raise body.grid.fault(body.header, index, cause)
    return {index: word for word, index in columns.items()}


def _field_heading(body: Body, index: int) -> Heading:
    heading = body.headings[index]
    is_percent = as_text(body.header.cells[index]).endswith("%")
    return Heading(heading.label, "parameters", "%" if is_percent else heading.unit)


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
