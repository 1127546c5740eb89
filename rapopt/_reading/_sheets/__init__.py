"""Sheets as problems: a file becomes grids of cells, and a grid the data of a problem file."""

from ._problem import Sheet, read_sheet

__all__ = ["Sheet", "read_sheet"]
