"""Numbers as a person reads them, in every table, sentence and plot."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from rap_problems import Subsystem, System
from rap_problems._capacity import curve_of
from rap_problems._core import decimal
from rap_problems._description import PRODUCTION
from rap_problems._keys import YEARLY_COST, component_types, type_names

HOURS_A_YEAR = 8760
# In a study's tables, a figure that is not known.
DASH = "-"
NOT_MEASURED = "not measured"
_DIGITS, _MOST_NINES = 4, 12
# An amount with up to so many digits may have been typed, and is shown as it is.
_TYPED_DIGITS = 7
# A sum of such amounts may have so many.
_SUMMED_DIGITS = 13
_MONEY = ("cost", "total cost", "total-cost", "yearly_cost")


def availability(up: float, down: float) -> str:
    """Four digits of whichever of A and 1 - A is smaller."""
    nines = -Decimal(down).adjusted() - 1
    if down == 0 or up < 0.5:
        return f"{up:.{_DIGITS}g}"
    if nines >= _MOST_NINES:
        return f"1 - {down:.{_DIGITS}g}"
    return f"{1 - Decimal(down):.{_DIGITS + nines}f}"


def availabilities(pairs: Iterable[tuple[float, float]]) -> list[str]:
    return [availability(up, down) for up, down in pairs]


def amount(value: float) -> str:
    return f"{value:,.15g}"


def cost(value: float) -> str:
    """An amount. A computed one has four digits, or is a whole number if that has more."""
    if math.isclose(value, short := float(f"{value:.{_TYPED_DIGITS}g}"), rel_tol=1e-13):
        return amount(short)
    return amount(round(value) if value >= 1e3 else float(f"{value:.{_DIGITS}g}"))


def with_unit(system: System, resource: str, number: str) -> str:
    """An amount of a resource or of "capacity" with its unit, if known: "k$ 9,000" or "60 kW"."""
    is_money = resource in _MONEY
    if not (unit := system.units.get(resource) or (is_money and system.units.get("cost"))):
        return number
    return f"{unit} {number}" if is_money else f"{number} {unit}"


def amount_of(system: System, resource: str, value: float) -> str:
    """It is exact, unless it comes of rates or of real decisions, and so has endless digits."""
    is_exact = resource != YEARLY_COST and value == float(f"{value:.{_SUMMED_DIGITS}g}")
    return with_unit(system, resource, amount(value) if is_exact else cost(value))


def cost_of(system: System, resource: str, value: float) -> str:
    return with_unit(system, resource, cost(value))


def titled(system: System, resource: str, title: str) -> str:
    """The title of a column or an axis of a resource, with its unit."""
    unit = system.units.get(resource)
    return f"{title} ({unit})" if unit else title


def output_unit(system: System) -> str:
    """The unit of one unit of capacity for an hour, such as MWh."""
    unit = system.units.get("capacity", "%")
    if hourly := re.fullmatch(r"(.+)/(?:h|hr|hour)", unit):
        return hourly[1]
    if re.fullmatch("[kMGT]?W", unit):
        return f"{unit}h"
    return "unit-hours" if unit == "%" else f"{unit}-hours"


def rounded(value: float | None, unit: str = "") -> str:
    if value is None:
        return "not known"
    return f"{value:,.0f} {unit}".strip() if 1e3 <= value < 1e12 else f"{value:.4g} {unit}".strip()


def share(part: float) -> str:
    """A share that a simulation may not have measured."""
    return NOT_MEASURED if math.isnan(part) else percent(part)


def downtime(unavailability: float) -> str:
    """The time down in a year."""
    unit, in_a_year = _unit_for(unavailability)
    return rounded(unavailability * in_a_year, unit)


def downtimes(unavailabilities: Sequence[float | None], digits: int = 3) -> tuple[str, list[str]]:
    """The same for a table, in the one unit that suits the largest: that unit, and the figures."""
    unit, in_a_year = _unit_for(max(filter(None, unavailabilities), default=1))
    return unit, [
        "" if down is None else significant(down * in_a_year, digits) for down in unavailabilities
    ]


def _unit_for(unavailability: float) -> tuple[str, float]:
    for unit, in_an_hour in (("hours", 1), ("minutes", 60)):
        if unavailability * HOURS_A_YEAR * in_an_hour >= 1:
            return unit, HOURS_A_YEAR * in_an_hour
    return "seconds", HOURS_A_YEAR * 3600


def shortfall(system: System, missed: float) -> str:
    """The output that is lost in a year, given the share of the demand that is missed."""
    return rounded(missed * curve_of(system).mean * HOURS_A_YEAR, output_unit(system))


def yearly_loss(system: System, unavailability: float) -> str:
    """The downtime or the shortfall in a year, whichever is the system's measure."""
    is_output = system.measure == PRODUCTION
    return shortfall(system, unavailability) if is_output else downtime(unavailability)


def yearly_losses(system: System, unavailabilities: Sequence[float]) -> tuple[str, list[str]]:
    """The same for a table: their one unit, and the figures."""
    if system.measure != PRODUCTION:
        return downtimes(unavailabilities, digits=4)
    in_a_year = curve_of(system).mean * HOURS_A_YEAR
    return output_unit(system), [rounded(missed * in_a_year) for missed in unavailabilities]


def rough_yearly_loss(system: System, unavailability: float) -> str:
    """The same to two digits, for a figure that comes of uncertain data."""
    number, unit = yearly_loss(system, unavailability).split(maxsplit=1)
    return rounded(float(f"{float(number.replace(',', '')):.2g}"), unit)


def loss_name(system: System) -> str:
    return "shortfall" if system.measure == PRODUCTION else "downtime"


def measure_name(system: System) -> str:
    return "production availability" if system.measure == PRODUCTION else "availability"


def delivered(missed: float) -> str:
    """The share that is not missed as a percentage, with two digits past its nines."""
    places = min(max(-Decimal(100 * missed or 1).adjusted() + 1, 1), _MOST_NINES)
    return f"{100 * (1 - missed):.{places}f}%"


def percent(share: float) -> str:
    return f"{share:.1%}"


def spelt(counts: Sequence[int | None] | None) -> str:
    """One count for each subsystem, where one without that decision has 0."""
    return ", ".join(str(count or 0) for count in counts or ())


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or f'{one}s'}"


def spaced(counts: Iterable[int | None]) -> str:
    return " ".join(str(count or 0) for count in counts)


def owner(subsystem: str, kind: str | None) -> str:
    """A subsystem, or one of its types."""
    return f"{subsystem} ({kind})" if kind else subsystem


def types_text(types: Mapping[str, int] | None) -> str:
    return ", ".join(f"{count} x {name}" for name, count in (types or {}).items())


def capacity_of(subsystem: Subsystem, components: int, types: Mapping[str, int] | None) -> str:
    """What a subsystem carries with all its components good, or nothing if it has no capacity."""
    counts = [(types or {}).get(name, 0) for name in type_names(subsystem)] or [components]
    pairs = zip(component_types(subsystem), counts, strict=True)
    whole = sum(decimal(kind.capacity or 0) * count for kind, count in pairs)
    return amount(float(whole)) if whole else ""


def choices_text(choices: Mapping[str, object] | None) -> str:
    return ", ".join(f"{name} = {value}" for name, value in (choices or {}).items())


def significant(value: float | None, digits: int = 3) -> str:
    """To `digits` significant digits, or as a whole number where that has more."""
    if value is None or not math.isfinite(value):
        return DASH
    return f"{value:,.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"


def availability_to_nines(value: float | None, like: float | None = None) -> str:
    """Six digits, and more for each nine past the second in it, or in the number it is `like`."""
    if value is None:
        return DASH
    if value < 0.1:
        return f"{value:#.6g}"
    nines = int(-math.log10(max(1 - (like or value), 1e-16)))
    return f"{value:.{min(max(6, nines + 4), 16)}f}"


def significant_percent(share: float | None) -> str:
    return DASH if share is None else f"{significant(100 * share)}%"


def parameter_value(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return str(value).lower() if isinstance(value, bool | None) else str(value)


def parameter_values(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name} = {parameter_value(value)}" for name, value in values.items())
