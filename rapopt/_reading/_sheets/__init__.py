"""Sheets as problems: a file becomes grids of cells, and a grid the data of a problem file."""

from ._problem import read_sheet

__all__ = ["read_sheet"]
