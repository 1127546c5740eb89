"""Notes for a design that may not be what the author of the problem had in mind."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rap_problems import InputError, System
from rap_problems._core import listed
from rap_problems._description import has_own_model

from .._reading._provenance import Provenance
from .._result_data._rating import Rating, rate
from ._given_design import problem_and_design

_MOST_NAMED = 10
_INDEPENDENT = {"crews": "ample", "shutoff": "none", "pool": None}
# A smaller difference does not show in the three digits of the note.
_SAME = 5e-3


def left_out_rows(provenance: Provenance, ratings: Sequence[Rating]) -> Iterator[str]:
    """Name the rows of a sheet that were taken as alternatives, and that no design uses."""
    used = {
        (subsystem.name, type_name)
        for rating in ratings
        for subsystem in rating.subsystems
        for type_name, count in (subsystem.types or {}).items()
        if count
    }
    rows = [
        f"{type_name} for {name} ({place})"
        for name, places in provenance.alternatives.items()
        for type_name, place in places.items()
        if (name, type_name) not in used
    ]
    if rows and ratings:
        more = f"; and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
        yield (
            f"Left out, as another type was chosen: {'; '.join(rows[:_MOST_NAMED])}{more}. "
            "If the plant needs such a row as well, give it a name of its own."
        )


def textbook_figure(system: System, rating: Rating) -> Iterator[str]:
    """Give the figure for independent components, which a bare availability suggests."""
    names = [
        subsystem.name or ""
        for subsystem, count in zip(system.subsystems, rating.design.components, strict=True)
        if (count > 1 or system.crews == "pooled" or system.shutoff == "system")
        and not has_own_model(subsystem)
        and any(kind.availability for kind in subsystem.types or (subsystem,))
    ]
    if not names or (system.crews, system.shutoff) == ("ample", "none"):
        return
    design = replace(rating.design, repairmen=None, pool=None)
    try:
        independent = system.model_copy(update=_INDEPENDENT)
        textbook = rate(*problem_and_design(independent, None, None, design)).unavailability
    except InputError:
        # A plug-in's structure may not allow these rules.
        return
    if not math.isclose(textbook, rating.unavailability, rel_tol=_SAME):
        is_active = all(subsystem.standby == "active" for subsystem in system.subsystems)
        yield (
            f"The components of {listed(names)} are not independent here, as crews is "
            f'"{system.crews}" and shutoff is "{system.shutoff}". For independent '
            f"{'components' if is_active else 'repairs'}, as in a textbook, this design's "
            f"unavailability is {textbook:.3g}; ask for that with --crews ample --shutoff none."
        )
