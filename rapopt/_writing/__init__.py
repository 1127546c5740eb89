"""Files out: tables as CSV or XLSX, the examples, and writing that never leaves half a file."""

from ._example import without_infinities, write_example
from ._output import check_output_path, refuse_input, write_atomically
from ._tables import Cell, csv_bytes, xlsx_bytes

__all__ = [
    "Cell",
    "check_output_path",
    "csv_bytes",
    "refuse_input",
    "without_infinities",
    "write_atomically",
    "write_example",
    "xlsx_bytes",
]
