"""The decisions that a given design lacks take their smallest values, and notes say so."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

from rap_problems import Design, RedundancyProblem
from rap_problems._core import Ints, listed
from rap_problems._description import decisions_of, subsystem_names
from rap_problems._problem import space_of
from rap_problems._space import Space

# For each count, the verb that goes with its name, and what it is the size of.
_COUNTS = {"repairmen": ("were", "each crew"), "stock": ("was", "each")}
# The notes are kept beside the problem, since a design's file may be a pipe and is read only once.
_notes: WeakKeyDictionary[Space, tuple[str, ...]] = WeakKeyDictionary()


def completed(problem: RedundancyProblem, given: Design) -> Ints:
    """The checked variables of the one design that a command is given for its problem."""
    space = space_of(problem)
    vector = space.encode(given, complete=True)
    _notes[space] = tuple(_lacking(space, given, vector))
    return vector


def completion_notes(problem: RedundancyProblem) -> tuple[str, ...]:
    """Which decisions `completed` had to add."""
    return _notes.get(space_of(problem), ())


def _lacking(space: Space, given: Design, vector: Ints) -> Iterator[str]:
    names = subsystem_names(space.system)
    if space.pool:
        if given.pool is None and given.repairmen is None:
            yield "No repairmen were given, so the pool is the smallest that the problem allows."
        given = replace(given, repairmen=None)
    lacking: dict[str, list[str]] = defaultdict(list)
    is_given: set[str] = set()
    for position, decisions in enumerate(space.decisions(vector)):
        stated = decisions_of(given, position)
        is_given.update(stated)
        for decision in decisions:
            # A subsystem's only type goes without saying.
            if decision not in stated and decision != "types":
                lacking[decision].append(names[position])
    for decision, subsystems in lacking.items():
        whose = f" for {listed(subsystems)}"
        if decision in _COUNTS:
            verb, what = _COUNTS[decision]
            yield (
                f"No {decision} {verb} given{whose if decision in is_given else ''}, so {what} is "
                "the smallest that the problem allows."
            )
        else:
            yield (
                f"The design gives no {decision}{whose}, so that takes its smallest value, or the "
                "first that the model lists."
            )
