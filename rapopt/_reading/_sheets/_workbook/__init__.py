"""XLSX, XLS and ODS files as grids.

calamine reads the values. It shows an error, or a formula that was never calculated, as an empty
cell, and tells nothing of number formats, so each kind of file also has a survey that finds those.
"""

from ._grids import is_workbook, workbook_grids

__all__ = ["is_workbook", "workbook_grids"]
