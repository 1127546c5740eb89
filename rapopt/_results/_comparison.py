"""The result of `compare`."""

from dataclasses import dataclass

from .._documents._comparison import comparison_document
from .._rendering import Document
from .._result_data._comparison import ComparisonData
from ._reportable import Reportable


@dataclass(frozen=True, eq=False)
class Comparison(ComparisonData, Reportable):
    """Several algorithms, compared over many seeded runs.

    `ranking`, `friedman_p` and `overall_tests` are of all the problems together.

    `rows` has the statistics of each algorithm on each problem, problems first, and `tests` a rank
    test of each pair of algorithms on each problem. Their attributes are the JSON's keys.
    """

    def _document(self) -> Document:
        return comparison_document(self)
