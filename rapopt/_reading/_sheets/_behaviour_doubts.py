"""Signs that a column which offers a behaviour's key could be read in more than one way."""

from collections.abc import Mapping

from ._behaviour_cells import plain_number
from ._behaviour_headings import Offer
from ._body import Body
from ._columns import Column
from ._format_units import sign_of
from ._grid import cell_name
from ._headings import squashed
from ._plain_sheet import Unusable
from ._units import DURATION_KEYS, TIME_KEYS, span_of
from ._values import ValueReader

# People count these in days, weeks or months, and a year has no more of those than this.
_LONG_TIMES = ("lead_time", "maintenance_interval")
_DAYS_IN_YEAR = 365
# Headers that do not say whether the maintenance is planned or is a repair.
_ANY_MAINTENANCE = ("maintenancetime", "maintenanceduration", "maintenanceoutage")


def check_headers(body: Body, offers: Mapping[int, Offer], columns: list[Column]) -> None:
    """Raise `Unusable` for two columns of one key, or for amounts in another unit."""
    units = {column.limited: column.unit for column in columns if column.limited}
    seen: dict[str, int] = {}
    for index, offer in offers.items():
        place = body.grid.place(body.header, index)
        if (first := seen.setdefault(offer.title, index)) != index:
            twin = cell_name(body.header.number, first)
            raise Unusable(
                f"{place}: this column and the one at {twin} both give {offer.title}; keep one."
            )
        resource = "cost" if offer.key == "stock_cost" else offer.resource
        unit = units.get(resource) if resource else None
        if unit and offer.unit and sign_of(unit) != sign_of(offer.unit):
            raise Unusable(
                f"{place}: {offer.title} is in {offer.unit!r} and {resource} in {unit!r}, but "
                "amounts are not converted; use one unit."
            )


def check_times_without_units(
    body: Body, offers: Mapping[int, Offer], columns: list[Column], reader: ValueReader
) -> None:
    """Raise `Unusable` for times that would be read in hours, but may well be in another unit."""
    has_other_units = any(
        column.key in TIME_KEYS and column.unit and span_of(column.key, column.unit) != 1
        for column in columns
    )
    for index, offer in offers.items():
        if offer.key not in DURATION_KEYS or offer.unit or offer.is_verbatim:
            continue
        bare = _bare_numbers(body, index, offer, reader)
        is_short = offer.key in _LONG_TIMES and max(bare, default=0) <= _DAYS_IN_YEAR
        if any(bare) and (has_other_units or is_short):
            raise Unusable(
                f"{body.grid.place(body.header, index)}: {offer.key} has no unit, and may not be "
                "in hours; put the unit in the header, such as (h), (days) or (weeks)."
            )


def check_maintenance_is_planned(
    body: Body, offers: Mapping[int, Offer], reader: ValueReader
) -> None:
    """Raise `Unusable` for a "Maintenance time" that has neither a unit nor an interval."""
    if any(offer.key == "maintenance_interval" for offer in offers.values()):
        return
    for index, offer in offers.items():
        is_vague = squashed(body.headings[index].label) in _ANY_MAINTENANCE
        is_bare = not (offer.unit or offer.is_verbatim)
        if is_vague and is_bare and any(_bare_numbers(body, index, offer, reader)):
            raise Unusable(
                f"{body.grid.place(body.header, index)}: this may be the time that a repair "
                'takes. If it is planned, head it "Planned outage (h per year)", or add a column '
                '"PM interval".'
            )


def _bare_numbers(body: Body, index: int, offer: Offer, reader: ValueReader) -> list[float]:
    cells = [row.cells[index] for row in body.rows if index in row.cells]
    return [plain_number(cell) or 0 for cell in cells if reader.is_bare_number(offer.key, cell)]
