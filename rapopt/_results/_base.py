"""What every result can do: be text, a page and JSON, and for most a file of data."""

import json
import math
import os
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from .._rendering import Document
from .._writing import check_output_path, csv_bytes, refuse_input, write_atomically, xlsx_bytes
from ._sheets import Rows, one_table, summary

PAGE_SUFFIXES = (".html", ".htm")

OUTPUT_SUFFIXES = (".json", ".csv", ".xlsx")


@dataclass(frozen=True, eq=False, repr=False)
class Reportable(ABC):
    """A result that shows its document in a terminal, a notebook and a page."""

    # The files that it was made from, and never writes over.
    _inputs: tuple[Path, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    # The command gives this, so that a result need not import the document that imports it.
    _document_of: Callable[[Any], Document] = field(kw_only=True, repr=False, compare=False)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, as `--json` prints it."""

    def _document(self) -> Document:
        return self._document_of(self)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the result as one HTML page that needs no network."""
        from .._rendering._page import page

        check_output_path(Path(path), PAGE_SUFFIXES)
        refuse_input(Path(path), self._inputs)
        write_atomically(Path(path), page(self._document()).encode(errors="replace"))

    def __str__(self) -> str:
        from .._rendering._terminal import as_text

        return as_text(self._document())

    def _repr_html_(self) -> str:
        from .._rendering._page import fragment

        return fragment(self._document())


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


def strict(data: Any) -> Any:
    """`data` in JSON's own types, with null for infinity and NaN, which JSON does not have."""
    if data is None or isinstance(data, str | int):
        return data
    if isinstance(data, dict):
        return {key: strict(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [strict(value) for value in data]
    if isinstance(data, Integral):
        return int(data)
    if isinstance(data, Real):
        return float(data) if math.isfinite(data) else None
    return str(data)
