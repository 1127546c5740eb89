"""A design's subsystems and groups as boxes within boxes.

Each group is drawn in full once. A pointer stands for it in any other place, and wherever there
is no room for it, so the diagram grows only with the number of members.
"""

import math
from collections import Counter, deque
from dataclasses import dataclass, replace

from rap_problems._description import outermost, subsystem_names
from rap_problems._structures import network_names

from .. import _words as words
from .._rating import GroupRating
from ._diagram import PAGE_WIDTH, Card, cards
from ._document import BlockDiagram

# With more subsystems than this, cards are small. With more levels, frames leave no room for them.
_MOST_LARGE_CARDS, _MOST_LEVELS = 24, 5
# A vote with more members is split into stacks side by side, as far as the page has room.
_TALLEST_STACK = 8
# In pixels, as in the style sheet: a card with its gap, and what a frame and a stack add.
_LARGE_CARD, _SMALL_CARD, _FRAME, _STACK = 152, 110, 28, 32


@dataclass(frozen=True)
class Pointer:
    """A card that stands for a group which is drawn elsewhere."""

    name: str
    share: float
    is_shared: bool
    # Whether its frame comes earlier on the page.
    is_drawn: bool


@dataclass(frozen=True)
class Frame:
    """A group with its members. Those of a line are all in one stack, which is laid on its side."""

    name: str
    # Such as "2 of 3", or None for a line, which needs all its members.
    vote: str | None
    # Such as "1 of 2 copies", or None for a group that is built once.
    copies: str | None
    availability: str
    share: float
    is_shared: bool
    stacks: list[list["Box"]]
    # About how many pixels it takes if nothing in it wraps.
    width: int


Box = Card | Pointer | Frame


@dataclass(frozen=True)
class Nesting:
    """The boxes that are in no other, and the frames that had no room in their own place."""

    outermost: list[Box]
    apart: list[Frame]
    is_dense: bool
    has_shared: bool


def nesting(diagram: BlockDiagram, *, is_wired: bool) -> Nesting:
    """A network whose edges are drawn `is_wired`, and has only a card's room for each node."""
    system = diagram.system
    if system.structure == "network":
        names = network_names(system)
    else:
        names = outermost(system.groups, subsystem_names(system))
    layout = _Layout(diagram, names)
    boxes = [layout.box(name, _MOST_LEVELS if is_wired else 0) for name in names]
    return Nesting(boxes, layout.frames_left(), layout.is_dense, bool(layout.shared))


class _Layout:
    """Makes the boxes in the order of the page, and remembers which groups it has drawn."""

    def __init__(self, diagram: BlockDiagram, outermost_names: list[str]) -> None:
        self._cards = {card.name: card for card in cards(diagram)}
        self._groups = {group.name: group for group in diagram.groups}
        places = Counter(outermost_names)
        places.update(member for group in diagram.groups for member in group.members)
        self.shared = {name for name, count in places.items() if count > 1}
        self.is_dense = len(self._cards) > _MOST_LARGE_CARDS
        self._adds_up = diagram.system.demand is not None
        self._drawn: set[str] = set()
        self._put_off: deque[str] = deque()

    def box(self, name: str, level: int) -> Box:
        is_shared = name in self.shared
        if name in self._cards:
            return replace(self._cards[name], is_shared=is_shared)
        if name not in self._drawn and level < _MOST_LEVELS:
            return self._frame(name, level)
        self._put_off.append(name)
        return Pointer(name, self._groups[name].downtime_share, is_shared, name in self._drawn)

    def frames_left(self) -> list[Frame]:
        frames = []
        while self._put_off:
            if (name := self._put_off.popleft()) not in self._drawn:
                frames.append(self._frame(name, 0))
        return frames

    def _frame(self, name: str, level: int) -> Frame:
        self._drawn.add(name)
        group = self._groups[name]
        members = [self.box(member, level + 1) for member in group.members]
        card = _SMALL_CARD if self.is_dense else _LARGE_CARD
        widths = [member.width if isinstance(member, Frame) else card for member in members]
        vote, stacks, width = None, [members], sum(widths)
        if group.k < len(members):
            vote = f"{group.k} of {len(members)}"
            room = PAGE_WIDTH - level * (_FRAME + _STACK) - _FRAME
            stacks = _stacked(members, room // (max(widths) + _STACK))
            width = len(stacks) * (max(widths) + _STACK)
        return Frame(
            name,
            vote,
            _copies_in_words(group, self._adds_up),
            words.availability(group.availability, group.unavailability),
            group.downtime_share,
            name in self.shared,
            stacks,
            width + _FRAME,
        )


def _copies_in_words(group: GroupRating, adds_up: bool) -> str | None:
    if group.copies == 1:
        return None
    return (
        f"{group.copies} copies" if adds_up else f"{group.copies_needed} of {group.copies} copies"
    )


def _stacked(members: list[Box], most_stacks: int) -> list[list[Box]]:
    count = max(min(math.ceil(len(members) / _TALLEST_STACK), most_stacks), 1)
    height = math.ceil(len(members) / count)
    return [members[start : start + height] for start in range(0, len(members), height)]
