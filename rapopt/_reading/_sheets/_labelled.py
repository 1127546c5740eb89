"""The figures in a `group` or an `event` row, each after its label: `mttr, 4` or `mttr: 4 h`."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ._grid import Value, as_text
from ._headings import read_heading, spellings_of, squashed

Cells = Sequence[tuple[int, Value]]

_OF_GROUPS = {"copies": "identical copies", "copies_needed": "needed copies,copies required"}
_OF_EVENTS = {
    "share": "beta,β,beta factor,common cause,ccf",
    "mttf": "mtbf",
    "failure_rate": "rate,frequency",
    "mttr": "repair time",
    "interval": "every",
    "duration": "for,lasts,lasting,length",
}
GROUP_LABELS, EVENT_LABELS = (spellings_of(keys, keys) for keys in (_OF_GROUPS, _OF_EVENTS))
_IN_ONE_CELL = re.compile(r"(.{1,60}?) ?(?:[:=] ?(.+)| ([-\d.,][^()]*)|(?<=[Ee]very) (\w+))")


class Labelled(NamedTuple):
    key: str
    unit: str
    column: int
    value: Value


def labelled(
    cells: Cells, labels: Mapping[str, str], names: Collection[str] = ()
) -> tuple[list[Labelled], list[tuple[int, Value]]]:
    """The figures among the cells, and the other cells. One that holds a name is no label."""
    figures, others, waiting = [], [], list(reversed(cells))
    while waiting:
        column, cell = waiting.pop()
        text = "" if as_text(cell) in names else as_text(cell)
        both = _IN_ONE_CELL.fullmatch(text)
        heading = read_heading(both[1] if both else text)
        key = labels.get(squashed(heading.label)) or labels.get(squashed(heading.key or ""))
        if key and both:
            # "Every year" is every 1 year.
            value = both[2] or both[3] or f"1 {both[4]}"
            figures.append(Labelled(key, heading.unit, column, value))
        elif key and waiting:
            figures.append(Labelled(key, heading.unit, *waiting.pop()))
        else:
            others.append((column, cell))
    return figures, others
