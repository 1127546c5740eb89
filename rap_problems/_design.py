"""A design: how many components and repairmen each subsystem gets."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Design:
    """Counts in the order of the system's subsystems.

    `repairmen` is None unless crews are dedicated, and `pool` unless they are pooled. `types` is
    None when no subsystem has types; otherwise it maps type names to counts for those that do.
    """

    components: tuple[int, ...]
    repairmen: tuple[int, ...] | None = None
    types: tuple[Mapping[str, int] | None, ...] | None = None
    pool: int | None = None
