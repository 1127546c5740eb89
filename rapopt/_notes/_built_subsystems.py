"""Each subsystem as the designs of a result build it, in the terms that notes on keys need."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np

from rap_problems import ComponentType, Design, RedundancyProblem, Subsystem, System
from rap_problems._behaviours import is_perfect
from rap_problems._capacity import curve_of
from rap_problems._core import TooLargeError
from rap_problems._description import decisions_of
from rap_problems._keys import Decisions, type_names
from rap_problems._problem import scorer_of
from rap_problems._structures import MAX_NETWORK_SUBSYSTEMS, Network, Tree

Command = Literal["evaluate", "simulate", "solve", "sensitivity", "frontier"]
# A type, or a subsystem that has none.
Kind = ComponentType | Subsystem


@dataclass(frozen=True)
class Built:
    """One subsystem in one design. Where there is no design it has no `types`."""

    system: System
    command: Command
    subsystem: Subsystem
    # The types that it has components of, each with their count.
    types: Sequence[tuple[Kind, int]]
    # How many components must run, where all are of its smallest type.
    running: int
    decisions: Decisions
    # Whether its state can ever decide the system's.
    can_decide: bool

    @property
    def is_rated(self) -> bool:
        """Whether the design is only rated. In choosing one, every price and every type counts."""
        return self.command in ("evaluate", "simulate")

    @property
    def components(self) -> int:
        return sum(count for _, count in self.types)

    @property
    def has_spare(self) -> bool:
        return self.components > self.running

    @property
    def lacks_spare(self) -> bool:
        return bool(self.types) and not self.has_spare

    @property
    def lacks_like_components(self) -> bool:
        """Whether no type that can fail has two components."""
        return bool(self.types) and all(
            n < 2 or is_perfect(self.subsystem, kind) for kind, n in self.types
        )

    @property
    def never_fails(self) -> bool:
        return bool(self.types) and all(is_perfect(self.subsystem, kind) for kind, _ in self.types)


def built_subsystems(
    problem: RedundancyProblem, designs: Sequence[Design], command: Command
) -> list[list[Built]]:
    """For each subsystem, the ways in which the designs build it, by their components.

    The last design's way comes first. The `decisions` are that design's in all of them.
    """
    system, needless = problem.system, _needless(problem)
    running, found = _running_in(system), []
    for position, subsystem in enumerate(system.subsystems):
        decisions = decisions_of(designs[-1], position) if designs else {}
        found.append(
            [
                Built(
                    system,
                    command,
                    subsystem,
                    types,
                    max((running(subsystem, kind) for kind, _ in types), default=0),
                    decisions,
                    position not in needless,
                )
                for types in _distinct_types(subsystem, position, designs[::-1]) or [[]]
            ]
        )
    return found


def _distinct_types(
    subsystem: Subsystem, position: int, designs: Sequence[Design]
) -> list[list[tuple[Kind, int]]]:
    tables = [design.types[position] for design in designs if subsystem.types and design.types]
    if not any(tables):
        counts = dict.fromkeys(design.components[position] for design in designs)
        return [[(subsystem, count)] for count in counts]
    by_name = dict(zip(type_names(subsystem), subsystem.types, strict=True))
    mixes = dict.fromkeys(tuple(table.items()) for table in tables if table)
    return [[(by_name[name], count) for name, count in mix] for mix in mixes]


def _running_in(system: System) -> Callable[[Subsystem, Kind], int]:
    """How many components of a type run at once: `k`, or as many as the highest demand needs."""
    curve = None if system.demand is None else curve_of(system)
    return lambda subsystem, kind: (
        math.ceil(Fraction(curve.top, curve.amount(kind.capacity)))
        if curve and kind.capacity
        else subsystem.k
    )


def _needless(problem: RedundancyProblem) -> set[int]:
    """The subsystems that lie only on paths which hold a shorter path, or the like in groups."""
    system, structure = problem.system, scorer_of(problem).structure
    holders = Counter(member for group in system.groups for member in group.members)
    can_have_any = system.paths or system.edges or max(holders.values(), default=0) > 1
    size = len(system.subsystems)
    if not (can_have_any and isinstance(structure, Network | Tree)):
        return set()
    try:
        levels = structure.as_diagram(size).levels if size <= MAX_NETWORK_SUBSYSTEMS else []
    except TooLargeError:
        return set()
    return {position for position, if_up, if_down in levels if np.array_equal(if_up, if_down)}
