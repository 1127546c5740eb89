"""What every command's result can do: be data, text, a notebook's table and a page."""

import os
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._writing import check_output_path, refuse_input, write_atomically
from ._model import Document

PAGE_SUFFIXES = (".html", ".htm")


@dataclass(frozen=True, eq=False, repr=False)
class Reportable(ABC):
    """A command's result. It never writes over `_inputs`, the files that it was made from."""

    _inputs: tuple[Path, ...] = field(default=(), kw_only=True, repr=False, compare=False)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, as `--json` prints it."""

    @abstractmethod
    def _document(self) -> Document: ...

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the result as one HTML page that needs no network."""
        from ._page import page

        check_output_path(Path(path), PAGE_SUFFIXES)
        refuse_input(Path(path), self._inputs)
        write_atomically(Path(path), page(self._document()).encode(errors="replace"))

    def __str__(self) -> str:
        from ._terminal import as_text

        return as_text(self._document())

    def _repr_html_(self) -> str:
        from ._page import fragment

        return fragment(self._document())
