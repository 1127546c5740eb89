"""An algorithm's parameters as JSON data."""

import math
from typing import Any

from algorithms._running import Method


def plain_setting(method: Method) -> dict[str, Any]:
    """Every parameter's value. One that JSON cannot hold, such as inf, is given as text."""

    def plain(value: object) -> object:
        finite = isinstance(value, float) and math.isfinite(value)
        return value if finite or isinstance(value, int | str | None) else repr(value)

    return {name: plain(value) for name, value in method.setting.items()}
