"""The result of `tune`."""

from dataclasses import dataclass

from .._documents._tuning import tuning_document
from .._rendering import Document
from .._result_data._tuning import TuningData
from ._reportable import Reportable


@dataclass(frozen=True, eq=False)
class Tuning(TuningData, Reportable):
    """An algorithm's tuned parameters, and whether they beat its default.

    `best` holds the tuned parameters, with those that were fixed. `verdict` sets them against the
    default on fresh seeds, and `test_verdict` on the held-out problems. A verdict's attributes are
    its keys in the JSON.
    """

    def _document(self) -> Document:
        return tuning_document(self)
