"""A result as a JSON, CSV or XLSX file."""

import json
import os
from abc import abstractmethod
from pathlib import Path
from typing import Any

from .._saved_tables._from_json import Rows, one_table, summary
from .._writing import check_output_path, csv_bytes, refuse_input, write_atomically, xlsx_bytes
from ._reportable import Reportable

OUTPUT_SUFFIXES = (".json", ".csv", ".xlsx")


class Savable(Reportable):
    """A result that can also be saved as one file of data."""

    @abstractmethod
    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        """The tables of `data`, which is `to_dict()`. The first is the main one."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON, CSV or XLSX, by the suffix of `path`."""
        path, data = Path(path), self.to_dict()
        check_output_path(path, OUTPUT_SUFFIXES)
        refuse_input(path, self._inputs)
        if path.suffix.lower() == ".json":
            content = (json.dumps(data, indent=2, allow_nan=False) + "\n").encode()
        elif path.suffix.lower() == ".csv":
            content = csv_bytes(one_table(next(iter(self._sheets(data).values())), data))
        else:
            content = xlsx_bytes({**self._sheets(data), "summary": summary(data)})
        write_atomically(path, content)
