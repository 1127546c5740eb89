"""The result of `frontier`."""

from dataclasses import dataclass
from typing import Any

from .._documents._frontier import frontier_document
from .._rendering import Document
from .._result_data._frontier import FrontierData
from .._saved_tables._designs import frontier_sheets
from .._saved_tables._from_json import Rows
from ._savable import Savable


@dataclass(frozen=True, kw_only=True)
class Frontier(FrontierData, Savable):
    """The designs that none using less of `resource` beats, by rising use.

    Each of `points` has `design`, `availability`, `unavailability` and `usage`. If `exact`, each
    is proved. `thinned` says that there are more between them.
    """

    def _document(self) -> Document:
        return frontier_document(self)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        return frontier_sheets(self, data)
