"""Notes by what they are about, so that those which could change a decision come first."""

from collections.abc import Iterable, Iterator
from enum import Enum


class Topic(Enum):
    """In the order in which they are shown, each with its heading."""

    DECISION = "Notes that could change the decision"
    NO_EFFECT = "Notes on what has no effect"
    INPUT = "Notes on how the input was read"
    MISSING = "Notes on figures that are not given"


class Note(str):
    """A sentence with its topic. A plain string is a note that could change the decision."""

    topic: Topic


def about(topic: Topic, sentences: Iterable[str]) -> Iterator[str]:
    for sentence in sentences:
        note = Note(sentence)
        note.topic = topic
        yield note


def topic_of(note: str) -> Topic:
    return note.topic if isinstance(note, Note) else Topic.DECISION


def by_topic(notes: Iterable[str]) -> dict[Topic, list[str]]:
    """The topics that have notes, in their order. No note stands twice."""
    once = dict.fromkeys(notes)
    groups = {topic: [note for note in once if topic_of(note) is topic] for topic in Topic}
    return {topic: its_notes for topic, its_notes in groups.items() if its_notes}
