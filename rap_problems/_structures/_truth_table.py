"""The decision diagram of a user's formula, found from its value in every state."""

from contextlib import suppress

import numpy as np

from .._core import InputError, Ints
from ._base import Structure
from ._diagram import DOWN, UP, Diagram

# Tabulating a formula evaluates it in all 2^n states of its n subsystems.
MAX_TABULATED = 16
# A formula may miss an identity of probability by this much through rounding.
_ROUNDING = 1e-9


def tabulated(structure: Structure, size: int) -> Diagram | None:
    """The diagram of a structure with few subsystems, if it has one."""
    if size <= MAX_TABULATED:
        # A formula that is undefined at the corners has no diagram.
        with suppress(InputError), np.errstate(all="ignore"):
            return _diagram_of(structure, size)
    return None


def _diagram_of(structure: Structure, size: int) -> Diagram | None:
    """The diagram of a formula, or None if it is not that of a coherent system."""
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
