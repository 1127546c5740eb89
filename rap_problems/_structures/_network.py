"""Independent subsystems in a network: the system is up while all of some path are."""

from .._core import Bools, Figures, Floats, loss_of
from .._description._system import System
from ._base import Structure
from ._diagram import DOWN, UP, Diagram
from ._graph import read_graph
from ._small_diagram import small_diagram


class Network(Structure):
    """A network of paths or edges, held as a binary decision diagram."""

    is_coherent = True

    def __init__(self, system: System) -> None:
        self.graph = read_graph(system)
        self.diagram = small_diagram(self.graph)

    def combine(self, up: Floats, down: Floats) -> Figures:
        a, u = (self.diagram.probability(end, up, down).clip(max=1) for end in (UP, DOWN))
        return Figures(a, u, loss_of(a, u))

    def down_in(self, states: Bools) -> Floats:
        return self.diagram.ends_down(states).astype(float)

    def as_diagram(self, size: int) -> Diagram:
        return self.diagram

    def importance(self, up: Floats, down: Floats) -> Floats:
        return self.diagram.importance(up, down)

    def downtime_weights(self, up: Floats, down: Floats) -> Floats:
        return self.diagram.importance(up, down) * down
