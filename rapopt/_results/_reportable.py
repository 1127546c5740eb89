"""What every command's result can do: be text, a notebook's table and a page."""

import os
from abc import abstractmethod
from pathlib import Path

from .._rendering import Document
from .._result_data._base import BaseData
from .._writing import check_output_path, refuse_input, write_atomically

PAGE_SUFFIXES = (".html", ".htm")


class Reportable(BaseData):
    """A result that shows its document in a terminal, a notebook and a page."""

    @abstractmethod
    def _document(self) -> Document:
        """All that the result has to say."""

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
