"""What every command's result can do: be data, text, a notebook's table and a page."""

import os
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

from .._writing import check_output_path, write_atomically
from ._model import Document

PAGE_SUFFIXES = (".html", ".htm")


class Reportable(ABC):
    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, as `--json` prints it."""

    @abstractmethod
    def _document(self) -> Document: ...

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the result as one HTML page that needs no network."""
        from ._page import page

        check_output_path(Path(path), PAGE_SUFFIXES)
        write_atomically(Path(path), page(self._document()).encode(errors="replace"))

    def __str__(self) -> str:
        from ._terminal import as_text

        return as_text(self._document())

    def _repr_html_(self) -> str:
        from ._page import fragment

        return fragment(self._document())
