"""Find the header among a sheet's titles and notes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from rap_problems._inner import FAILURE_KEYS, REPAIR_KEYS

from ._grid import Row
from ._headings import NAME_STAND_INS, Heading, identifier_rank, read_heading, squashed

SEARCHED_ROWS = 1000
MAX_COLUMNS = 500
_RATES = frozenset((*FAILURE_KEYS, *REPAIR_KEYS, "availability"))


@dataclass(frozen=True)
class Header:
    """The row that names the columns: its position among the filled rows, and its keys."""

    position: int
    keys: frozenset[str]

    @property
    def has_rates(self) -> bool:
        return bool(self.keys & _RATES)


def find_header(rows: Sequence[Row]) -> Header | None:
    """The first row that names two keys, one of them a rate; else the row that names the most."""
    # A title may hold an identifier too, as in "Asset ID", so those count only as a last resort.
    return _best_header(rows, lambda heading: squashed(heading.label) in NAME_STAND_INS) or (
        _best_header(rows, lambda heading: identifier_rank(heading) is not None)
    )


def _best_header(rows: Sequence[Row], is_name: Callable[[Heading], bool]) -> Header | None:
    best = None
    for position, row in enumerate(rows[:SEARCHED_ROWS]):
        header = Header(position, _keys_in(row, is_name))
        if best and best.has_rates:
            # A row that only groups the columns may stand right above their names.
            return header if header.has_rates and len(header.keys) > len(best.keys) else best
        if len(header.keys) > 1 and (
            header.has_rates or best is None or len(header.keys) > len(best.keys)
        ):
            best = header
    return best


def _keys_in(row: Row, is_name: Callable[[Heading], bool]) -> frozenset[str]:
    keys = set()
    for value in islice(row.cells.values(), MAX_COLUMNS):
        if isinstance(value, str) and not value[0].isdigit():
            heading = read_heading(value)
            keys.add("name" if is_name(heading) else heading.key)
    return frozenset(filter(None, keys))
