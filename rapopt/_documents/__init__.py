"""A result as a document, and that document in a terminal, a notebook or a page."""

from ._model import Block, BlockDiagram, Bullets, Document, Plot, Section, Table
from ._reportable import Reportable

__all__ = [
    "Block",
    "BlockDiagram",
    "Bullets",
    "Document",
    "Plot",
    "Reportable",
    "Section",
    "Table",
]
