"""Find the header among a sheet's titles and notes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from rap_problems._models import registered_models

from ._grid import Row
from ._headings import NAME_STAND_INS, Heading, identifier_rank, read_heading, squashed
from ._model_names import MODEL_LABELS, field_names
from ._units import RELIABILITY_KEYS

SEARCHED_ROWS = 1000
MAX_COLUMNS = 500


@dataclass(frozen=True)
class Header:
    """The row that names the columns: its position among the filled rows, and its keys."""

    position: int
    keys: frozenset[str]

    @property
    def has_rates(self) -> bool:
        return bool(self.keys & RELIABILITY_KEYS)


def find_header(rows: Sequence[Row]) -> Header | None:
    """The first row that names two keys, one of them a rate; else the row that names the most."""
    # A title may hold an identifier too, as in "Asset ID", so those count only as a last resort.
    header = _best_header(rows, _key_or_name) or _best_header(rows, _key_or_identifier)
    if header and header.has_rates:
        return header
    # With users' models a table needs no rates, and its other columns are theirs.
    fields = {squashed(name) for model in registered_models() for name in field_names(model)}

    def key_or_field(heading: Heading) -> str | None:
        word = squashed(heading.label)
        is_of_a_model = word in MODEL_LABELS or word in fields
        key = _key_or_name(heading) or _key_or_identifier(heading)
        return key or (f"parameters.{word}" if is_of_a_model else None)

    modelled = _best_header(rows, key_or_field)
    # "Model" beside a lone rate is a list of manufacturers' figures, not the table.
    return modelled if modelled and not modelled.has_rates else header


def _key_or_name(heading: Heading) -> str | None:
    return "name" if squashed(heading.label) in NAME_STAND_INS else heading.key


def _key_or_identifier(heading: Heading) -> str | None:
    return "name" if identifier_rank(heading) is not None else heading.key


def _best_header(rows: Sequence[Row], key_of: Callable[[Heading], str | None]) -> Header | None:
    best = None
    for position, row in enumerate(rows[:SEARCHED_ROWS]):
        header = Header(position, _keys_in(row, key_of))
        if best and best.has_rates:
            # A row that only groups the columns may stand right above their names.
            return header if header.has_rates and len(header.keys) > len(best.keys) else best
        if len(header.keys) > 1 and (
            header.has_rates or best is None or len(header.keys) > len(best.keys)
        ):
            best = header
    return best


def _keys_in(row: Row, key_of: Callable[[Heading], str | None]) -> frozenset[str]:
    keys = set()
    for value in islice(row.cells.values(), MAX_COLUMNS):
        if isinstance(value, str) and not value[0].isdigit():
            keys.add(key_of(read_heading(value)))
    return frozenset(filter(None, keys))
