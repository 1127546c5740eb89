"""Files out: tables as CSV or XLSX, problems, and writing that never leaves half a file."""

from ._example import write_example
from ._output import check_output_path, refuse_input, write_atomically
from ._problem import (
    PROBLEM_SUFFIXES,
    is_same_problem,
    problem_content,
    without_infinities,
    write_problem,
)
from ._problem_rows import group_row
from ._tables import Cell, csv_bytes, xlsx_bytes

__all__ = [
    "PROBLEM_SUFFIXES",
    "Cell",
    "check_output_path",
    "csv_bytes",
    "group_row",
    "is_same_problem",
    "problem_content",
    "refuse_input",
    "without_infinities",
    "write_atomically",
    "write_example",
    "write_problem",
    "xlsx_bytes",
]
