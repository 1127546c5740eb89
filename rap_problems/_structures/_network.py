"""Independent subsystems in a network: the system is up while all of some path are."""

from typing import Any

from .._arrays import Floats
from .._problem import RedundancyProblem
from .._registry import register_structure
from .._system import System
from ._diagram import DOWN, UP, small_diagram
from ._graph import read_graph


@register_structure("network")
class NetworkProblem(RedundancyProblem):
    def __init__(self, system: System, **options: Any) -> None:
        super().__init__(system, **options)
        self._graph = read_graph(system)
        self._diagram = small_diagram(self._graph)

    def system_availability(self, a: Floats) -> Floats:
        return self._diagram.probability(UP, a, 1 - a)

    def system_unavailability(self, a: Floats, u: Floats) -> Floats:
        return self._diagram.probability(DOWN, a, u)

    def _downtime_weights(self, up: Floats, down: Floats) -> Floats:
        return self._diagram.importance(up, down) * down
