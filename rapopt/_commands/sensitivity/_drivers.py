"""Which uncertain figures move a design's downtime most, each on its own."""

from collections.abc import Iterator

import numpy as np

from rap_problems import Design, System
from rap_problems._keys import type_names
from rap_problems._problem import space_of
from rap_problems._uncertainty import UNCERTAIN_KEYS

from ._result import Driver
from ._study import Study

# In figures times types, which bounds the memory.
_CELLS_AT_ONCE = 500_000


def drivers_of(study: Study) -> tuple[Driver, ...]:
    """A driver for each uncertain figure of the types that the design uses, the widest first."""
    uncertainty, system = study.uncertainty, study.problem.system
    owners = list(_types_of(system, space_of(study.problem).decode(study.design)))
    is_used = [used for _, _, used in owners]
    types, keys = np.nonzero((is_used & (uncertainty.factors > 1)).T)
    at_once, drivers = _CELLS_AT_ONCE // len(owners) + 1, []
    for start in range(0, len(types), at_once):
        some_keys, some_types = keys[start : start + at_once], types[start : start + at_once]
        worlds = uncertainty.extremes(some_keys, some_types)
        downs = study.unavailabilities(worlds, study.design[None])[:, 0].tolist()
        for key, kind, one, other in zip(
            some_keys, some_types, downs[::2], downs[1::2], strict=False
        ):
            (name, type_name, _), factor = owners[kind], float(uncertainty.factors[key, kind])
            low, high = sorted((one, other))
            drivers.append(Driver(name, type_name, UNCERTAIN_KEYS[key], factor, low, high))
        if study.deadline.passed:
            break
    if len(drivers) < len(types):
        study.notes.append(
            f"There was time to try only the first {len(drivers):,} of the {len(types):,} "
            "uncertain figures on their own."
        )
    # Rounding must not decide between figures that move U alike, as a type's two often do.
    return tuple(sorted(drivers, key=lambda driver: -float(f"{driver.high - driver.low:.9g}")))


def _types_of(system: System, design: Design) -> Iterator[tuple[str, str | None, bool]]:
    """For each type: its subsystem's name, its own, and whether the design may use it."""
    for position, subsystem in enumerate(system.subsystems):
        counts = design.types[position] if design.types else None
        for name in type_names(subsystem) or [""]:
            yield subsystem.name or "", name or None, counts is None or name in counts
