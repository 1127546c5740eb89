"""What the time figures need to know of a structure: its state, and who decides it."""

import numpy as np

from .._core import Bools, Floats, InputError, NoFigureError
from .._structures import DOWN, UP, Structure
from .._structures._truth_table import MAX_TABULATED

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
        # A coherent structure answers for itself. Only a pool and a formula need the diagram.
        is_plain = self.is_series or structure.is_coherent
        self.diagram = None if is_plain else structure.as_diagram(size)

    def blocks_in_series(self) -> list[tuple[list[int], "StructureFunction"]]:
        """Parts of the system that are independent and must all be up, with their subsystems."""
        blocks = self._structure.blocks_in_series(self._size)
        if len(blocks) == 1:
            return [(list(range(self._size)), self)]
        return [(within, StructureFunction(block, self._size)) for within, block in blocks]

    def combine(self, a: Floats, u: Floats) -> tuple[Floats, Floats]:
        """The system's A and U, for each column of its independent subsystems'."""
        if self.diagram:
            return self.diagram.probability(UP, a, u), self.diagram.probability(DOWN, a, u)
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
        if self.diagram:
            return self.diagram.importance(a, u)
        if self._structure.is_coherent:
            return self._structure.importance(a, u)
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
        if self.diagram or self._structure.is_coherent:
            return
        size = self._size
        ends = np.tile([0.0, 1.0], (size, 1))
        if size <= MAX_TABULATED or np.abs(self.combine(ends, 1 - ends)[0] - ends[0]).max() > 0:
            raise NoFigureError(_NOT_COHERENT)
