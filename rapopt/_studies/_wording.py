"""A study's figures and names as text. A figure that is not known is a dash."""

import math
from collections.abc import Mapping

NONE = "-"


def figure(value: float | None, digits: int = 3) -> str:
    if value is None or not math.isfinite(value):
        return NONE
    return f"{value:,.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"


def availability(value: float | None, like: float | None = None) -> str:
    """Six digits, and more for each nine past the second in it, or in the number it is `like`."""
    if value is None:
        return NONE
    if value < 0.1:
        return f"{value:#.6g}"
    nines = int(-math.log10(max(1 - (like or value), 1e-16)))
    return f"{value:.{min(max(6, nines + 4), 16)}f}"


def percent(share: float | None) -> str:
    return NONE if share is None else f"{figure(100 * share)}%"


def level(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return str(value).lower() if isinstance(value, bool | None) else str(value)


def setting(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name} = {level(value)}" for name, value in values.items())
