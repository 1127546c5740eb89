"""Data as strict JSON takes it."""

import math
from numbers import Integral, Real
from typing import Any


def strict(data: Any) -> Any:
    """`data` in JSON's own types, with null for infinity and NaN, which JSON does not have."""
    if data is None or isinstance(data, str | int):
        return data
    if isinstance(data, dict):
        return {key: strict(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [strict(value) for value in data]
    if isinstance(data, Integral):
        return int(data)
    if isinstance(data, Real):
        return float(data) if math.isfinite(data) else None
    return str(data)
