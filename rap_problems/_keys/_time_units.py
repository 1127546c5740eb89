"""The units of time that a problem may be stated in."""

HOURS_IN = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1.0,
    "days": 24.0,
    "weeks": 168.0,
    "months": 730.0,
    "years": 8760.0,
}
_TIME_SPELLINGS = {
    "seconds": ("s", "sec", "secs", "second"),
    "minutes": ("min", "mins", "minute"),
    "hours": ("h", "hr", "hrs", "hour"),
    "days": ("d", "day"),
    "weeks": ("wk", "wks", "week"),
    "months": ("mo", "month"),
    "years": ("y", "yr", "yrs", "year"),
}


def time_unit_named(text: str) -> str | None:
    """The key of `HOURS_IN` that `text` spells, if any."""
    word = text.strip().casefold()
    return next((unit for unit, also in _TIME_SPELLINGS.items() if word in (unit, *also)), None)


def year_in(time_unit: str) -> float:
    return HOURS_IN["years"] / HOURS_IN[time_unit]
