"""Numbers as they were typed, since limits and targets hold in decimal arithmetic."""

from decimal import Decimal


def decimal(value: float) -> Decimal:
    """The decimal number that was typed: 0.1 is one tenth, not the nearest binary fraction."""
    return Decimal(repr(float(value)))
