"""The section that splits each subsystem's downtime by cause."""

from functools import partial

from rap_problems import System
from rap_problems._behaviours import behaviours_of

from .. import _words as words
from .._plots._causes import draw_causes
from .._plots._design import MOST_BARS, largest_shares
from .._rendering import Block, Plot, Section, Table
from .._result_data._rating import Rating

# A share of a subsystem's downtime.
_NOT_WORTH_SHOWING = 1e-6


def cause_sections(system: System, rating: Rating) -> list[Section]:
    """The section, unless failures are the only cause."""
    if len(causes := rating._causes()) < 2:
        return []
    is_cut = len(rating.subsystems) > MOST_BARS
    subsystems = largest_shares(rating) if is_cut else rating.subsystems
    rows = []
    for subsystem in subsystems:
        parts = (subsystem.unavailability * subsystem._share_of(cause) for cause in causes)
        least = _NOT_WORTH_SHOWING * subsystem.unavailability
        rows.append([subsystem.name, *(words.downtime(p) if p > least else "-" for p in parts)])
    blocks: list[Block] = [
        Plot(
            partial(draw_causes, rating),
            "Each subsystem's share of the system's downtime, by what it is due to.",
            (9, max(0.7 + 0.27 * len(subsystems), 1.8)),
        ),
        Table(
            ["Subsystem", *(words.CAUSES[cause] for cause in causes)],
            rows,
            "Each subsystem's own downtime a year, by cause.",
        ),
    ]
    if rating.groups or system.structure != "series":
        blocks.append(
            "The table has each subsystem's own downtime, which need not stop the system."
        )
    if is_cut:
        blocks.append(f"These are the {MOST_BARS} largest shares, of {len(rating.subsystems):,}.")
    # Without behaviours the only other cause is a queue, which the terminal has no room for.
    is_detail = not any(map(behaviours_of, system.subsystems))
    return [Section("Downtime a year by cause", blocks, detail=is_detail)]
