"""What the time figures need to know of a structure: its state, and who decides it."""

from contextlib import suppress

import numpy as np

from .._arrays import Bools, Floats, Ints
from .._errors import InputError, NoFigureError
from .._structures import Network, Structure
from .._structures._diagram import DOWN, UP, Diagram

# Tabulating a formula evaluates it in all 2^n states of its n subsystems.
MAX_TABULATED = 16
# The columns that go to the structure in one call, which bounds the memory.
_AT_ONCE = 500
# A plug-in's formula may miss an identity of probability by this much through rounding.
_ROUNDING = 1e-9
_NOT_COHERENT = (
    "the structure's formula is not that of a system which is either up or down, "
    "and which no repair brings down"
)


class StructureFunction:
    """Whether the system is up, given which subsystems are.

    A plug-in's formula over few subsystems is tabulated, for full precision.
    """

    def __init__(self, structure: Structure, size: int) -> None:
        self._structure, self._size, self.is_series = structure, size, structure.is_series
        self._diagram: Diagram | None = None
        if isinstance(structure, Network):
            self._diagram = structure.diagram
        elif not self.is_series and size <= MAX_TABULATED:
            # A formula that is undefined at the corners has no diagram.
            with suppress(InputError), np.errstate(all="ignore"):
                self._diagram = _tabulate(structure, size)

    def combine(self, a: Floats, u: Floats) -> tuple[Floats, Floats]:
        """The system's A and U, for each column of its independent subsystems'."""
        if self._diagram:
            return self._diagram.probability(UP, a, u), self._diagram.probability(DOWN, a, u)
        try:
            with np.errstate(all="ignore"):
                return self._structure.combine(a, u)[:2]
        except InputError as error:
            raise NoFigureError(str(error).rstrip(".")) from error

    def works(self, up: Bools) -> Bools:
        """Whether the system is up, for each column of its subsystems' states."""
        self._refuse_incoherent()
        batches = np.array_split(up.astype(float), up.shape[1] // _AT_ONCE + 1, axis=1)
        return np.concatenate([self.combine(batch, 1 - batch)[0] > 0.5 for batch in batches])

    def importance(self, a: Floats, u: Floats) -> Floats:
        """Birnbaum's importance: the chance that each subsystem decides the system's state."""
        if self._diagram:
            return self._diagram.importance(a, u)
        self._refuse_incoherent()
        up, down = (float(value[0]) for value in self.combine(a[:, None], u[:, None]))
        if any(self._structure.precision_notes(down)):
            raise NoFigureError("the structure's 1 - A has run out of digits")
        result = np.empty(len(a))
        for start in range(0, len(a), _AT_ONCE):
            batch = slice(start, start + _AT_ONCE)
            set_to = np.arange(len(a))[:, None] == np.arange(len(a))[batch]
            high = self.combine(np.where(set_to, 1, a[:, None]), np.where(set_to, 0, u[:, None]))
            low = self.combine(np.where(set_to, 0, a[:, None]), np.where(set_to, 1, u[:, None]))
            result[batch] = low[1] - high[1] if down < 0.5 else high[0] - low[0]
            # A = a_j·A(j up) + u_j·A(j down) holds for every true structure.
            if np.abs(a[batch] * high[0] + u[batch] * low[0] - up).max() > _ROUNDING:
                raise NoFigureError(_NOT_COHERENT)
        if result.min() < -_ROUNDING:
            raise NoFigureError(_NOT_COHERENT)
        return np.maximum(result, 0)

    def _refuse_incoherent(self) -> None:
        if self._diagram:
            return
        size = self._size
        ends = np.tile([0.0, 1.0], (size, 1))
        if size <= MAX_TABULATED or np.abs(self.combine(ends, 1 - ends)[0] - ends[0]).max() > 0:
            raise NoFigureError(_NOT_COHERENT)


def _tabulate(structure: Structure, size: int) -> Diagram | None:
    """The diagram of a plug-in's structure, or None if it is not that of a coherent system."""
    corners = np.indices((2,) * size, dtype=float).reshape(size, -1)
    values = structure.combine(corners, 1 - corners).availability
    nodes: Ints = np.rint(values).astype(np.int64)
    table = nodes.reshape((2,) * size)
    if (
        np.abs(values - nodes).max() > _ROUNDING
        or (nodes[0], nodes[-1]) != (DOWN, UP)
        or any(np.diff(table, axis=axis).min() < 0 for axis in range(size))
    ):
        return None
    if_up, if_down = [], []
    for _ in range(size):
        span = nodes.max() + 1
        pairs, nodes = np.unique(nodes[::2] * span + nodes[1::2], return_inverse=True)
        if_down.append(pairs // span)
        if_up.append(pairs % span)
    diagram = Diagram(tuple(range(size)), tuple(if_up[::-1]), tuple(if_down[::-1]))
    # A formula can be right at the corners and still not be their probability, as min(a) is.
    inside = np.linspace(0.3, 0.8, size)[:, None]
    stated = structure.combine(inside, 1 - inside).availability
    agrees = np.abs(diagram.probability(UP, inside, 1 - inside) - stated).max() <= _ROUNDING
    return diagram if agrees else None
