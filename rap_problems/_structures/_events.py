"""Where a system's events act, and what those that stop the whole plant do to its figures.

An event is put as high in the plant as it can go: in series with the largest parts that it takes
down whatever else is up. Most events so come to stop the whole plant. Those stay out of the
structure, and only scale its figures. Any other is one more input of the gates, which is numbered
on from the subsystems.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from .._capacity import curve_of
from .._core import Figures, Floats, InputError, listed, loss_of
from .._description._event import Event, event_times
from .._description._group import inner_first, names_under, needed, outermost
from .._description._system import System, subsystem_names
from ._graph import SINK, SOURCE, network_names, read_graph, walk

# A member of a group, after that group's name. What is in no group comes after None.
Site = tuple[str | None, str]


@dataclass(frozen=True)
class Stops:
    """The share of time for which events have the whole plant `stopped`.

    A stopped plant has the U `missed`, which is below 1 only where at times nothing is demanded.
    """

    stopped: float
    missed: float

    def added_to(self, figures: Figures) -> Figures:
        """The plant's figures, from those between its stops."""
        up, down, loss = figures
        up = (1 - self.stopped) * up + self.stopped * (1 - self.missed)
        down = (1 - self.stopped) * down + self.stopped * self.missed
        # A sum of losses stays exact after A itself has underflowed.
        loss = loss - math.log1p(-self.stopped) if self.missed == 1 else loss_of(up, down)
        return Figures(up, down, loss)

    def loss_with(self, loss: float) -> float:
        """The plant's loss, from that between its stops."""
        between = Figures(*np.array([[math.exp(-loss)], [-math.expm1(-loss)], [loss]]))
        return float(self.added_to(between).loss[0]) if loss < math.inf else loss

    def loss_between(self, loss: float) -> float:
        """The inverse of `loss_with`. It is below 0 if the stops alone lose more."""
        if self.missed == 1:
            return loss + math.log1p(-self.stopped)
        down = (-math.expm1(-loss) - self.stopped * self.missed) / (1 - self.stopped)
        return -math.log1p(-down) if down < 1 else math.inf


class Events:
    """A system's events, in its order. `down` has the share of time for which each lasts."""

    def __init__(self, system: System) -> None:
        self._system = system
        times = [event_times(event, system.groups, system.subsystems) for event in system.events]
        self.down: Floats = np.array([length / (between + length) for between, length in times])
        # Those that stop the whole plant; and where each of the others acts.
        self.plant_wide: list[int] = []
        self.at_sites: dict[Site, list[int]] = defaultdict(list)
        for number, event in enumerate(system.events):
            if (sites := self._sites(event)) is None:
                self.plant_wide.append(number)
                continue
            if system.demand is not None:
                self._refuse_several_places(number, sites)
            for site in sites:
                self.at_sites[site].append(number)

    def stops(self, measure: str) -> Stops | None:
        """What the plant-wide events come to, by one measure of a demand."""
        if not self.plant_wide:
            return None
        stopped = -np.expm1(np.log1p(-np.minimum(self.down[self.plant_wide], 1 - 1e-15)).sum())
        missed = 1.0
        if self._system.demand is not None:
            up, down = curve_of(self._system).outcome(np.zeros(1, dtype=np.int64), measure)
            missed = float(down[0] / (up[0] + down[0]))
        return Stops(min(float(stopped), 1 - 1e-15), missed)

    def _sites(self, event: Event) -> list[Site] | None:
        """The largest parts that the event takes down, or None if that is the whole plant."""
        if event.members is None:
            return None
        system, struck = self._system, set(names_under(event.members, self._system.groups))
        for group in inner_first(system.groups):
            if sum(member not in struck for member in group.members) < needed(group):
                struck.add(group.name or "")
        if system.structure == "network":
            top = network_names(system)
            if not self._has_route({place for place, name in enumerate(top) if name in struck}):
                return None
        elif struck.intersection(top := outermost(system.groups, subsystem_names(system))):
            return None
        sites: list[Site] = [(None, name) for name in top if name in struck]
        reached = set(top) - struck
        for group in reversed(inner_first(system.groups)):
            if group.name in reached:
                sites += [(group.name, member) for member in group.members if member in struck]
                reached |= set(group.members) - struck
        return sites

    def _has_route(self, down: set[int]) -> bool:
        """Whether the network is up without these nodes."""
        graph = read_graph(self._system)
        if graph.paths:
            return any(down.isdisjoint(path) for path in graph.paths)
        return SINK in walk([edge for edge in graph.edges if down.isdisjoint(edge)], SOURCE)

    def _refuse_several_places(self, number: int, sites: list[Site]) -> None:
        """What parts carry is added up as if they were independent, which a shared event undoes."""
        groups = self._system.groups
        copied = names_under([group.name or "" for group in groups if group.copies > 1], groups)
        if len(sites) > 1 or sites[0][0] in copied:
            where = listed([name for _, name in sites]) + " in each copy" * (len(sites) == 1)
            raise InputError(
                f"event {number + 1} ({self._system.events[number].name}): it takes out {where}, "
                "but with a demand an event must take out the whole plant, or one subsystem or "
                "group that is built once or with all its copies; put its members in one group."
            )
