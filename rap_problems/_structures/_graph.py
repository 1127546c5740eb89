"""A network's paths or edges, checked and turned from names into subsystem indices."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from .._core import InputError, TooLargeError, unknown
from .._description._system import System, subsystem_names

MAX_NETWORK_SUBSYSTEMS = 400
SOURCE, SINK = -1, -2
_ENDS = {"in": SOURCE, "out": SINK}


@dataclass(frozen=True)
class Graph:
    """One of `paths` and `edges` is filled. Edges also hold SOURCE and SINK."""

    size: int
    paths: tuple[tuple[int, ...], ...] = ()
    edges: tuple[tuple[int, int], ...] = ()

    def neighbours(self) -> dict[int, set[int]]:
        """For each subsystem, the others with which it shares an edge, in either direction."""
        found: dict[int, set[int]] = {subsystem: set() for subsystem in range(self.size)}
        for tail, head in self.edges:
            if tail != head and min(tail, head) >= 0:
                found[tail].add(head)
                found[head].add(tail)
        return found


def network_names(system: System) -> list[str]:
    """The subsystems and groups that the network is made of, in the order of its indices."""
    named = {name for route in system.paths or system.edges or () for name in route}
    held = {member for group in system.groups for member in group.members}
    names = [*subsystem_names(system), *(group.name or "" for group in system.groups)]
    return [name for name in names if name in named or name not in held]


def read_graph(system: System) -> Graph:
    names = network_names(system)
    if len(names) > MAX_NETWORK_SUBSYSTEMS:
        raise TooLargeError(
            f"the network has {len(names):,} subsystems; the most is {MAX_NETWORK_SUBSYSTEMS}."
        )
    index = {name: position for position, name in enumerate(names)}
    if system.edges is not None:
        graph = Graph(len(names), edges=_edges(system.edges, index))
        used = set(walk(graph.edges, SOURCE))
        if SINK not in used:
            raise InputError("edges: the network has no path from 'in' to 'out'.")
        used &= set(walk([(head, tail) for tail, head in graph.edges], SINK))
    elif system.paths:
        graph = Graph(len(names), paths=_indices("paths", system.paths, index))
        used = {member for path in graph.paths for member in path}
    else:
        raise InputError("the network has no path; give paths or edges.")
    for name, position in index.items():
        if position not in used:
            raise InputError(
                f"{_place(system, name)}: it is on no path through the network; "
                "connect it or remove it."
            )
    return graph


def _place(system: System, name: str) -> str:
    if name in (subsystems := subsystem_names(system)):
        return f"subsystem {subsystems.index(name) + 1} ({name})"
    return f"group {[group.name for group in system.groups].index(name) + 1} ({name})"


def _indices(
    key: str, rows: Sequence[Sequence[str]], index: Mapping[str, int]
) -> tuple[tuple[int, ...], ...]:
    for place, row in enumerate(rows, 1):
        if not row:
            raise InputError(f"{key}, entry {place}: it is empty; name its subsystems.")
        for name in row:
            if name not in index:
                raise InputError(f"{key}, entry {place}: {unknown('subsystem', name, index)}")
    return tuple(tuple(index[name] for name in row) for row in rows)


def _edges(rows: Sequence[Sequence[str]], index: Mapping[str, int]) -> tuple[tuple[int, int], ...]:
    for name in _ENDS.keys() & index.keys():
        raise InputError(f"edges: {name!r} is an end of the network; rename that subsystem.")
    edges = []
    for place, edge in enumerate(_indices("edges", rows, {**index, **_ENDS}), 1):
        if len(edge) != 2:
            raise InputError(f"edges, entry {place}: it must be two names, from and to.")
        if edge == (SOURCE, SINK):
            raise InputError(f"edges, entry {place}: it joins 'in' to 'out', past all subsystems.")
        if edge[0] == SINK or edge[1] == SOURCE:
            raise InputError(f"edges, entry {place}: an edge cannot leave 'out' or enter 'in'.")
        edges.append((edge[0], edge[1]))
    return tuple(edges)


def walk(edges: Iterable[tuple[int, int]], start: int, take: int = 0) -> list[int]:
    """The nodes reached from `start`: breadth first, or depth first with `take` = -1."""
    following = defaultdict(list)
    for tail, head in edges:
        following[tail].append(head)
    reached: dict[int, None] = {}
    waiting = [start]
    while waiting:
        if (node := waiting.pop(take)) not in reached:
            reached[node] = None
            waiting += following[node]
    return list(reached)
