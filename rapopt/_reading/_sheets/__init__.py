"""Sheets as problems: a file becomes grids of cells, and a grid the data of a problem file."""

from ._as_text import rows_as_text
from ._columns import COLUMN_KEYS
from ._grid import column_letters
from ._meanings import is_known
from ._problem import read_sheet

__all__ = ["COLUMN_KEYS", "column_letters", "is_known", "read_sheet", "rows_as_text"]
