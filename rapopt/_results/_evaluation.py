"""The result of `evaluate`."""

from dataclasses import dataclass
from typing import Any

from .._documents._evaluation import evaluation_document
from .._rendering import Document
from .._result_data._evaluation import EvaluationData
from .._saved_tables._designs import evaluation_sheets
from .._saved_tables._from_json import Rows
from ._savable import Savable


@dataclass(frozen=True, kw_only=True, repr=False)
class Evaluation(EvaluationData, Savable):
    """A given design's figures. Times are in the system's unit, and None where not known.

    `point_availability` has one value for each time of `at`, from all components good.
    """

    def _document(self) -> Document:
        return evaluation_document(self)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        return evaluation_sheets(self, data)
