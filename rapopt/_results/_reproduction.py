"""The result of `reproduce`."""

from dataclasses import dataclass

from .._documents._reproduction import reproduction_document
from .._rendering import Document
from .._result_data._reproduction import ReproductionData
from ._reportable import Reportable


@dataclass(frozen=True, eq=False)
class Reproduction(ReproductionData, Reportable):
    """The experiments of Jahromi and Arabi (2015), made again.

    `rows` are as in a `Comparison`, and `tests` set the paper's PSO against its SA. `corrections`
    say where a printed figure does not hold.
    """

    def _document(self) -> Document:
        return reproduction_document(self)
