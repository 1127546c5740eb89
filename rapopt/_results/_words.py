"""Figures as a person reads them."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from rap_problems._inner import listed as listed

HOURS_A_YEAR = 8760
_DIGITS, _MOST_NINES = 6, 12


def availability(up: float, down: float) -> str:
    """Six digits of whichever of A and 1 - A is smaller, which tells close designs apart."""
    return availabilities([(up, down)])[0]


def availabilities(pairs: Iterable[tuple[float, float]]) -> list[str]:
    """A column of them, where all that are near 1 have the same number of decimals."""
    rows = [(up, down, -Decimal(down).adjusted() - 1) for up, down in pairs]
    places = _DIGITS + max((nines for *_, nines in rows if nines < _MOST_NINES), default=0)
    texts = []
    for up, down, nines in rows:
        if down == 0 or up < 0.5:
            texts.append(f"{up:.{_DIGITS}g}")
        elif nines >= _MOST_NINES:
            texts.append(f"1 - {down:.{_DIGITS}g}")
        else:
            # No more than 14 digits of U, which is all that it has.
            texts.append(f"{1 - Decimal(down):.{min(places, nines + 14)}f}")
    return texts


def amount(value: float) -> str:
    return f"{value:,.15g}"


def cost(value: float) -> str:
    """A computed amount: to the cent where it is large, and else to six digits."""
    return amount(round(value, 2) if value >= 1e3 else float(f"{value:.{_DIGITS}g}"))


def rounded(value: float | None, unit: str = "") -> str:
    if value is None:
        return "not known"
    return f"{value:,.0f} {unit}".strip() if 1e3 <= value < 1e12 else f"{value:.4g} {unit}".strip()


def downtime(unavailability: float) -> str:
    """The time down in a year."""
    hours = unavailability * HOURS_A_YEAR
    if hours >= 1:
        return rounded(hours, "hours")
    return rounded(hours * 60, "minutes") if hours * 60 >= 1 else rounded(hours * 3600, "seconds")


def percent(share: float) -> str:
    return f"{share:.1%}"


def spelt(counts: Sequence[int | None] | None) -> str:
    """One count for each subsystem, where one without that decision has 0."""
    return ", ".join(str(count or 0) for count in counts or ())


def total(counts: Sequence[int | None] | None) -> int:
    return sum(count or 0 for count in counts or ())


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or f'{one}s'}"
