"""How far the system and its parts are down, from moment to moment of a stretch."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from .._core import Bools, Floats
from .._structures import Gate, Node, Structure, inputs_first, vote
from ._plant import Stretch

# The states that go to a rule in one call, which bounds the memory.
_STATES_AT_ONCE = 1024


class Spells(NamedTuple):
    """The times at which something changes, with both ends, and how far it is down in between."""

    times: Floats
    down: Floats

    def lasting(self) -> "Spells":
        """Each state once, but for those that last no time, which come of simultaneous events."""
        kept = np.flatnonzero(np.diff(self.times) > 0)
        kept = kept[np.diff(self.down[kept], prepend=-1) != 0]
        return Spells(np.append(self.times[kept], self.times[-1]), self.down[kept])

    def downtime_until(self, ends: Floats) -> Floats:
        so_far = np.append(0, np.cumsum(self.down * np.diff(self.times)))
        return np.asarray(np.interp(ends, self.times, so_far))


class Gauge(Protocol):
    """A measure of being down, from 0 to 1. Its `parts` begin with the inputs and groups.

    The inputs are the subsystems, and then the events.
    """

    parts: int
    # How far the system is down with nothing failed.
    floor: float

    def of_system(self, stretch: Stretch, check_time: Callable[[], None]) -> Spells: ...

    def of_parts(self, stretch: Stretch, ends: Floats, check_time: Callable[[], None]) -> Floats:
        """Each part's (column's) downtime up to each of the `ends`."""

    def lost_to(self, parts: Floats) -> Floats:
        """Each input's weight in what is lost, from the parts' figures."""


class UpOrDown:
    """The gauge of a system of `size` inputs without a demand. The `stops` stop all of it.

    If it has such events, its last part is the system as it would be without them.
    """

    def __init__(
        self, structure: Structure, size: int, groups: Sequence[Node], stops: Sequence[int]
    ) -> None:
        self.structure, self.size, self.nodes = structure, size, [*range(size), *groups]
        self._root, self._stops = structure.as_gate(), list(stops)
        if self._root and stops:
            others = [node for node in self._root.inputs if node not in stops]
            self.nodes.append(vote(len(others), others))
        self._group_gates = inputs_first(self.nodes)
        self._system_gates = inputs_first([self._root] if self._root else [])
        self.parts, self.floor = len(self.nodes), 0.0

    def of_system(self, stretch: Stretch, check_time: Callable[[], None]) -> Spells:
        if self._root:
            outages = _node_outages(self._system_gates, stretch, check_time)
            return _spells_of(outages[self._root], stretch.length)
        if self.structure.is_series:
            return _vote(stretch.outages, 0, stretch.length)
        return _by_rule(stretch.outages, self.structure.down_in, stretch.length, check_time)

    def of_parts(self, stretch: Stretch, ends: Floats, check_time: Callable[[], None]) -> Floats:
        outages = _node_outages(self._group_gates, stretch, check_time)
        return downtimes_until([outages[node] for node in self.nodes], stretch.length, ends)

    def lost_to(self, parts: Floats) -> Floats:
        down = parts[: self.size]
        if self.structure.is_series:
            return down
        weights = self.structure.downtime_weights(1 - down, down)
        if self._stops:
            # As in a line, each stop counts with its own U, and all the rest with theirs together.
            weights[self._stops] = 0
            weights *= parts[-1] / (weights.sum() or 1)
            weights[self._stops] = down[self._stops]
        return weights


def downtimes_until(outages: Sequence[Floats], length: float, ends: Floats) -> Floats:
    """From the outages of some things (columns) in a stretch, their downtime up to each end."""
    downtimes = np.zeros((len(ends), len(outages)))
    for column, spells in enumerate(outages):
        if len(spells):
            downtimes[:, column] = _spells_of(spells, length).downtime_until(ends)
    return downtimes


def outages_of(times: Floats, down: Floats | Bools) -> Floats:
    """A row of start and end for each spell of being down, given the state between some times."""
    switches: Floats = times[np.diff(down, prepend=0, append=0) != 0]
    return switches.reshape(-1, 2)


def _node_outages(
    gates: Sequence[Gate], stretch: Stretch, check_time: Callable[[], None]
) -> dict[Node, Floats]:
    """The outages of the subsystems and of `gates`, which are in the order of `inputs_first`."""
    outages: dict[Node, Floats] = dict(enumerate(stretch.outages))
    for gate in gates:
        inputs = [outages[node] for node in gate.inputs]
        if not any(map(len, inputs)):
            outages[gate] = inputs[0]
            continue
        if gate.k is None:
            times, down = _by_rule(inputs, gate.is_down, stretch.length, check_time)
        else:
            times, down = _vote(inputs, len(inputs) - gate.k, stretch.length)
        outages[gate] = outages_of(times, down)
    return outages


def _spells_of(outages: Floats, length: float) -> Spells:
    times = np.concatenate([[0], outages.ravel(), [length]])
    return Spells(times, (np.arange(outages.size + 1) % 2).astype(float))


def _vote(inputs: Sequence[Floats], spare: int, length: float) -> Spells:
    """From the outages of some inputs: down while more than `spare` of them are."""
    switches = np.concatenate(inputs).ravel()
    order = np.argsort(switches, kind="stable")
    # Even switches start an outage and odd ones end it, so this counts those under way.
    under_way = np.cumsum(1 - 2 * (order % 2))
    return Spells(
        np.concatenate([[0], switches[order], [length]]), np.append(0.0, under_way > spare)
    )


def _by_rule(
    inputs: Sequence[Floats],
    down_in: Callable[[Bools], Floats | Bools],
    length: float,
    check_time: Callable[[], None],
) -> Spells:
    """The same for any rule, which is asked about each state of the inputs."""
    switches, size = np.concatenate(inputs).ravel(), len(inputs)
    order = np.argsort(switches, kind="stable")
    # The input that switches at each of the times. At time 0 none does.
    switched = np.arange(size).repeat([outages.size for outages in inputs])
    switched = np.append(-1, switched[order])
    down = np.empty(len(switched))
    states = np.zeros((size, 1), dtype=bool)
    for start in range(0, len(switched), _STATES_AT_ONCE):
        check_time()
        flips = np.arange(size)[:, None] == switched[start : start + _STATES_AT_ONCE]
        states = np.logical_xor.accumulate(flips, axis=1) ^ states[:, -1:]
        down[start : start + _STATES_AT_ONCE] = down_in(states)
    return Spells(np.concatenate([[0], switches[order], [length]]), down)
