"""Drop the options of a network that planes show to be part of no better design.

Blends of far-apart options make the relaxation hopeful. So each option that goes raises the bound,
which drops more.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats
from rap_problems._structures import Diagram

from ..._core import Deadline
from . import _tuned as tuned
from ._grid_bound import Level
from ._planes import LogNetwork, Plane
from ._relaxation import Relaxation


class Narrowed(NamedTuple):
    """The options that are left at each level, with the planes that were found on the way.

    Those, and the `bound` on U, hold for the choices whose U is within the cutoff.
    """

    levels: list[Level]
    planes: list[Plane]
    bound: float


def narrowed(
    diagram: Diagram, levels: Sequence[Level], room: Floats, cutoff: float, deadline: Deadline
) -> Narrowed:
    """Probe each level's most and least available option, pass after pass, until time is up."""
    found, ceiling = Narrowed(list(levels), [], 0.0), math.log(max(cutoff, 1e-300))
    with deadline.guard():
        while True:
            network = LogNetwork(diagram, found.levels)
            relaxation = Relaxation(network, room, deadline)
            if (plane := relaxation.best_plane({})) is None:
                break
            found = found._replace(bound=max(found.bound, math.exp(min(plane.bound(room), 1))))
            alive = [np.ones(len(points), dtype=bool) for points in network.points]
            probes = [(depth, end) for end in (1, -1) for depth in range(len(levels))]
            for depth, end in [(0, 0), *probes]:
                if end:
                    logs = np.where(alive[depth], end * network.points[depth][:, 0], np.inf)
                    plane = relaxation.best_plane({depth: int(logs.argmin())}, tuned.ROUNDS_A_PROBE)
                if plane is None:
                    continue
                found.planes.append(plane)
                for in_play, rises in zip(alive, network.reduced_costs(plane), strict=True):
                    in_play &= rises <= ceiling - plane.bound(room)
                if not all(in_play.any() for in_play in alive):
                    return found._replace(bound=math.inf)
            pairs = zip(found.levels, alive, strict=True)
            found = found._replace(levels=[level.take(in_play) for level, in_play in pairs])
            if np.mean([in_play.mean() for in_play in alive]) > tuned.WORTH_A_PASS:
                break
    return found
