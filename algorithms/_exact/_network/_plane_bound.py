"""A bound for a network's partial choices, from the planes found for some of them.

The part of a plane's flow that lies below a level bounds every partial choice of that level. It is
linear in the logarithms of the chances of reaching the nodes, and in what is left of the limits.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rap_problems._core import Floats
from rap_problems._structures import DOWN, Diagram

from ..._core import Deadline
from ._grid_bound import Level
from ._planes import ROUNDING, LogNetwork, Plane, log
from ._relaxation import Relaxation

# Each level keeps its latest planes, up to this many, since every partial choice meets them all.
_MOST_PLANES = 120
# A flow below this through a level's open nodes says nothing about them.
_LEAST_FLOW = 1e-6
_ROUNDS_A_PLANE = 2


class PlaneBound:
    """The highest of some planes under ln U."""

    def __init__(
        self, diagram: Diagram, levels: Sequence[Level], room: Floats, deadline: Deadline
    ) -> None:
        self._network = LogNetwork(diagram, levels)
        self._relaxation = Relaxation(self._network, room, deadline)
        # For each level, a row for each plane: its factors of ln(reach) and of what is left, and
        # its constant. The first is a plane that never binds.
        self._rows = [
            np.append(np.zeros(len(if_up) + len(room)), -np.inf)[None] for if_up in diagram.if_up
        ]
        self._add(self._relaxation.best_plane({}), 0)

    def sharpen(self, partial_choices: NDArray[np.int32]) -> None:
        """Add the best plane for each of these (rows), which give the first levels' options."""
        for options in partial_choices.tolist():
            plane = self._relaxation.best_plane(dict(enumerate(options)), _ROUNDS_A_PLANE)
            self._add(plane, len(options))

    def __call__(self, depth: int, reach: Floats, left: Floats) -> Floats:
        if depth == len(self._rows):
            return reach[:, DOWN]
        rows, failed = self._rows[depth], self._network.settled[depth][DOWN]
        heights = rows[:, :-1] @ np.hstack([log(reach), left]).T
        heights += rows[:, -1:]
        bound: Floats = np.exp(np.minimum(heights.max(axis=0), 1))
        return bound + reach[:, failed] if failed >= 0 else bound

    def _add(self, plane: Plane | None, first_depth: int) -> None:
        if plane is None:
            return
        to_come = np.cumsum((plane.entropy + plane.least_terms)[::-1])[::-1]
        for depth in range(first_depth, len(self._rows)):
            # What has failed already is added exactly, so the rest of the flow is scaled up to 1.
            flow = plane.flows[depth]
            flow = np.where(np.arange(len(flow)) == self._network.settled[depth][DOWN], 0, flow)
            if (whole := flow.sum()) > _LEAST_FLOW:
                constant = to_come[depth] - flow @ log(flow / whole) - ROUNDING
                row = np.concatenate([flow, -plane.multipliers, [constant]]) / whole
                self._rows[depth] = np.vstack([self._rows[depth][1 - _MOST_PLANES :], row])
