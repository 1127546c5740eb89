"""The result of `sensitivity`."""

from dataclasses import dataclass
from typing import Any

from .._documents._sensitivity import sensitivity_document
from .._rendering import Document
from .._result_data._sensitivity import SensitivityData
from .._saved_tables._designs import sensitivity_sheets
from .._saved_tables._from_json import Rows
from ._savable import Savable


@dataclass(frozen=True, kw_only=True, repr=False)
class Sensitivity(SensitivityData, Savable):
    """How a design's downtime, and the choice of it, depend on mean times that are uncertain."""

    def _document(self) -> Document:
        return sensitivity_document(self)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        return sensitivity_sheets(data)
