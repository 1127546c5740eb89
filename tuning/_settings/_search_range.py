"""Whether tuning can try the `search` range that a keyword's `Parameter` declares.

It is checked only when the range is used, so a fault in it does not keep an algorithm from solving.
"""

import math
from numbers import Real

from algorithms._core import Keyword
from rap_problems import InputError


def search_ends(keyword: Keyword) -> tuple[float, float]:
    """The ends of the declared range, as numbers of the keyword's type."""
    declared = keyword.declared
    assert declared is not None and declared.search is not None
    given = f"{keyword.name} declares search={declared.search!r}"
    if keyword.kind in (bool, str):
        raise InputError(f"{given}, but a range is for numbers; leave it out.")
    try:
        low, high = declared.search
        finite = all(isinstance(end, Real) and math.isfinite(end) for end in (low, high))
    except (TypeError, ValueError, OverflowError):
        finite = False
    if not finite:
        raise InputError(f"{given}; it must be two finite numbers, as in search=(1, 10).")
    if low > high:
        raise InputError(f"{given}; the lower end must come first.")
    whole = keyword.kind is int
    if whole and math.ceil(low) > high:
        raise InputError(f"{given}, which holds no whole number; widen it.")
    low, high = (int(low), int(high)) if whole else (float(low), float(high))
    if declared.log and low <= 0:
        start = "at 1 or above" if whole else "above 0"
        raise InputError(f"{given}; with log=True it must start {start}.")
    try:
        keyword.checked(low)
        keyword.checked(high)
    except InputError as error:
        raise InputError(f"{given}, but both ends must be valid values: {error}") from None
    return low, high
