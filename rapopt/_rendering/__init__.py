"""What a document is made of, and how it looks in a terminal, a notebook and a page."""

from ._document import Block, BlockDiagram, Bullets, Document, Pick, Picker, Plot, Section, Table
from ._notes import Topic, about, topic_of

__all__ = [
    "Block",
    "BlockDiagram",
    "Bullets",
    "Document",
    "Pick",
    "Picker",
    "Plot",
    "Section",
    "Table",
    "Topic",
    "about",
    "topic_of",
]
