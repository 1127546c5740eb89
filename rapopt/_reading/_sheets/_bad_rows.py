"""The faults of a sheet's rows, gathered so that one message names them all."""

import re
from dataclasses import dataclass, field

from rap_problems import InputError

from ._grid import Row, Value, as_text

NEVER_FAILS = (
    "A part that never fails has an mttf of inf, a failure_rate of 0 or an availability of 100%, "
    "and needs no repair time."
)
_MOST_NAMED = 10
# What else people write for such a component, under each key.
_ZERO = r"0(?:[.,]0*)? ?%?|never|none|n/?\.?a\.?"
_NO_FAILURE = {
    **dict.fromkeys(("mttf", "mtbf"), rf"{_ZERO}|inf.*|∞.*"),
    **dict.fromkeys(("failure_rate", "mttr", "repair_rate"), _ZERO),
    "availability": r"100(?:[.,]0*)?",
}


def means_no_failure(key: str, cell: Value) -> bool:
    return key in _NO_FAILURE and bool(re.fullmatch(_NO_FAILURE[key], as_text(cell).casefold()))


@dataclass
class BadRows:
    """The first fault of each row."""

    _messages: dict[int, str] = field(default_factory=dict)
    _some_never_fail: bool = False

    def add(self, row: Row, message: str, *, never_fails: bool = False) -> None:
        self._messages.setdefault(row.number, message)
        self._some_never_fail |= never_fails

    def __contains__(self, row: Row) -> bool:
        return row.number in self._messages

    def refuse(self, remarks: list[str]) -> None:
        """Raise an `InputError` if there is any bad row. `remarks` follow the list of them."""
        if not self._messages:
            return
        lines = [self._messages[number] for number in sorted(self._messages)[:_MOST_NAMED]]
        if (more := len(self._messages) - _MOST_NAMED) > 0:
            lines.append(f"... and {more:,} more bad {'row' if more == 1 else 'rows'}.")
        raise InputError("\n".join([*lines, *remarks, *[NEVER_FAILS] * self._some_never_fail]))
