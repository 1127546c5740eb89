"""The result of `simulate`."""

from dataclasses import dataclass
from typing import Any

from .._documents._simulation import simulation_document
from .._rendering import Document
from .._result_data._simulation import SimulationData
from .._saved_tables._designs import design_sheets
from .._saved_tables._from_json import Rows
from ._savable import Savable


@dataclass(frozen=True, kw_only=True, repr=False)
class Simulation(SimulationData, Savable):
    """A design's availability as an event simulation estimates it."""

    def _document(self) -> Document:
        return simulation_document(self)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        return design_sheets(data)
