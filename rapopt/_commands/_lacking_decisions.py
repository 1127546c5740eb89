"""The notes on decisions that a given design lacks, and that take their smallest values."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from rap_problems import Design, RedundancyProblem
from rap_problems._inner import Ints, decisions_of, listed, space_of, subsystem_names

# For each count, the verb that goes with its name, and what it is the size of.
_COUNTS = {"repairmen": ("were", "each crew"), "stock": ("was", "each")}


def lacking_notes(problem: RedundancyProblem, given: Design, vector: Ints) -> Iterator[str]:
    """`vector` is the design that was made of the `given` one."""
    space, names = space_of(problem), subsystem_names(problem.system)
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
