"""The causes that downtime is split among."""

from collections.abc import Collection
from dataclasses import dataclass

from ._uncertainty import Averaging

# In the order in which the split adds them to a plant that has none but failures.
FAILURES, REPAIRMAN, PART, MAINTENANCE, COMMON_CAUSE = CAUSES = (
    "failures",
    "waiting_for_repairman",
    "waiting_for_part",
    "maintenance",
    "common_cause",
)


@dataclass(frozen=True)
class Supposition:
    """A change to how subsystems behave, to see what it would do to a design's figures."""

    # The causes of downtime that are taken away.
    without: Collection[str] = ()
    # The share of failures that have a common cause, in place of each subsystem's own.
    common_cause: float | None = None
    # If given, each option's figures are their means over uncertain mean times.
    averaging: Averaging | None = None
