"""The result of `solve`."""

from dataclasses import dataclass
from typing import Any

from .._documents._result import result_document
from .._rendering import Document
from .._result_data._result import ResultData
from .._saved_tables._designs import result_sheets
from .._saved_tables._from_json import Rows
from ._savable import Savable


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(ResultData, Savable):
    """The best design found, and how sure it is to be the best there is.

    `status` is "optimal" (proved), "feasible", "infeasible" (proved) or "not-found". `bound` is a
    proved lower bound on `value`, where the algorithm gives one.
    """

    def _document(self) -> Document:
        return result_document(self)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        return result_sheets(data)
