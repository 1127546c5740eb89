"""What every structure must say."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from .._core import Bools, Figures, Floats, Ints
from .._space import Space
from .._uncertainty import Uncertainty, Worlds
from ._diagram import Diagram
from ._gates import Gate

_SUBSYSTEMS_AT_ONCE = 200


class Structure(ABC):
    """The rule that says when a system is up, given which of its subsystems are."""

    # Whether the system is up just while all its subsystems are.
    is_series = False
    # Whether it is known to be either up or down, with no repair that brings it down.
    is_coherent = False
    # Whether its figures allow for a pooled crew by themselves.
    serves_pool = False
    # The share of time for which each event lasts, where some are inputs after the subsystems.
    event_downs: Floats = np.zeros(0)

    @abstractmethod
    def combine(self, up: Floats, down: Floats) -> Figures:
        """The system's figures, for each column of its independent subsystems' A and U."""

    @abstractmethod
    def as_diagram(self, size: int) -> Diagram | None:
        """The rule for `size` subsystems as a decision diagram, where it can be had as one."""

    def as_gate(self) -> Gate | None:
        """The rule as the root of a tree of gates, if it is one."""
        return None

    def down_in(self, states: Bools) -> Floats:
        """The system's U in each state (column), which says of each subsystem if it is down."""
        return self.combine((~states).astype(float), states.astype(float)).unavailability

    def figures(self, space: Space, designs: Ints, remember: bool = False) -> Figures:
        """The system's figures for each design."""
        up, down = space.figures(designs, remember)
        return self.combine(up.T, down.T)

    def figures_in(
        self, space: Space, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> Figures:
        """The system's figures for one design in each world."""
        return self.combine(*space.figures_in(uncertainty, worlds, design))

    def subsystem_figures(self, space: Space, design: Ints) -> tuple[Floats, Floats]:
        """A and U of each subsystem of one design."""
        up, down = space.figures(design[None])
        return up[0], down[0]

    def downtime_weights(self, up: Floats, down: Floats) -> Floats:
        """Each subsystem's part in the downtime: how much would go if it never failed.

        Those of any `event_downs` follow.
        """
        size, removed = len(up), np.empty(len(up))
        for start in range(0, size, _SUBSYSTEMS_AT_ONCE):
            chosen = np.arange(start, min(start + _SUBSYSTEMS_AT_ONCE, size))
            # The first column is the design as it is. In each other, one subsystem is perfect.
            perfect = np.arange(size)[:, None] == np.append(-1, chosen)
            a, u, _ = self.combine(
                np.where(perfect, 1, up[:, None]), np.where(perfect, 0, down[:, None])
            )
            removed[chosen] = u[0] - u[1:] if u[0] < 0.5 else a[1:] - a[0]
        return np.maximum(removed, 0)

    def importance(self, up: Floats, down: Floats) -> Floats:
        """For a coherent structure, Birnbaum's importance: the chance that each one decides."""
        raise NotImplementedError

    def blocks_in_series(self, size: int) -> list[tuple[list[int], "Structure"]]:
        """Structures that share no subsystem and must all be up, each with its subsystems."""
        return [(list(range(size)), self)]

    def precision_notes(self, unavailability: float) -> Iterator[str]:
        """A warning, if the structure cannot give this unavailability to six digits."""
        return iter(())

    def assumptions(self) -> Iterator[str]:
        """What the structure takes for granted, in sentences."""
        return iter(())
