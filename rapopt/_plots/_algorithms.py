"""How the plots of a comparison tell its algorithms apart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._canvas import COLOURS, label

if TYPE_CHECKING:
    pass

_DASHES = ("-", "--", ":", "-.")


def distinct_labels(names: Sequence[str]) -> list[str]:
    """A label for each name. Where two would be cut to the same, they are whole, on more lines."""
    short = [label(name) for name in names]
    return [
        text
        if short.count(text) == 1
        else "\n".join(label(name[start : start + 30]) for start in range(0, len(name), 30))
        for name, text in zip(names, short, strict=True)
    ]


def line_style(place: int, count: int) -> dict[str, Any]:
    """The look of one of `count` lines. Each is thinner than the last, so that none is hidden."""
    dashes, colour = divmod(place, len(COLOURS))
    return {
        "color": COLOURS[colour],
        "linestyle": _DASHES[dashes % len(_DASHES)],
        "linewidth": min(1.2 + 0.6 * (count - 1 - place), 3.6),
    }
