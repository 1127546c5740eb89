"""What a result has to say, apart from how it is shown. All text here is plain, never markup."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rap_problems import Design, System

from .._rating import GroupRating

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Table:
    """Rows of text under a header. A page and a notebook show the caption.

    The first `labels` columns are text, set left; the others are figures, set right, but for the
    last `texts`.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str
    labels: int = 1
    texts: int = 0


@dataclass(frozen=True)
class Bullets:
    """A list of sentences."""

    items: Sequence[str]


@dataclass(frozen=True)
class Plot:
    """A figure with a caption, which only a page shows.

    `size` is in inches; two plots up to 4.5 wide stand side by side.
    """

    draw: Callable[["Axes"], object]
    caption: str
    size: tuple[float, float] = (9, 3.6)


@dataclass(frozen=True)
class BlockDiagram:
    """A design as connected boxes, which only a page shows.

    `shares` are the subsystems' shares of the downtime.
    """

    system: System
    design: Design
    shares: Sequence[float]
    groups: Sequence[GroupRating] = ()


@dataclass(frozen=True)
class Pick:
    """A point of a plot, in the units of its axes, with its name and what choosing it shows."""

    point: tuple[float, float]
    name: str
    blocks: Sequence[str | Table]


@dataclass(frozen=True)
class Picker:
    """A plot whose points can be chosen, which only a page shows. They go from left to right."""

    plot: Plot
    picks: Sequence[Pick]


# A string is a paragraph.
Block = str | Table | Bullets | Plot | BlockDiagram | Picker


@dataclass(frozen=True)
class Section:
    """Blocks under a title.

    A `detail` is left out of the terminal and the notebook. The terminal has an `extra` only where
    it fits on one screen.
    """

    title: str
    blocks: Sequence[Block]
    detail: bool = False
    extra: bool = False


@dataclass(frozen=True)
class Document:
    """All that a result has to say.

    `answer` leads, in plain words, and the labelled `figures` follow it. The first
    `deciding` sections stand before even the notes that could change the decision.
    """

    title: str
    answer: str
    figures: Sequence[tuple[str, str]] = ()
    sections: Sequence[Section] = ()
    notes: Sequence[str] = ()
    deciding: int | None = None
