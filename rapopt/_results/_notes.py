"""What a reader must know to trust a design's figures."""

from collections.abc import Iterator

import numpy as np

from rap_problems import Design, RedundancyProblem, Subsystem, System
from rap_problems._parts import kinds, load_ratio, mean_times, type_names

from ._rating import Rating
from ._words import listed

_UNDERFLOW = 1e-299
# Repairs this many times as long as lives are more likely a slip than a fact.
_ODD_RATIO = 5


def input_notes(problem: RedundancyProblem) -> Iterator[str]:
    """Where the problem's keys may not do what their author thinks."""
    system, resources = problem.system, problem._resources
    if any(kind.mtbf for part in system.subsystems for kind in kinds(part)):
        yield "mtbf is read as the mean operating time between failures, without the repair."
    parts = system.subsystems
    if odd := [p.name or "" for p in parts if max(map(load_ratio, kinds(p))) > _ODD_RATIO]:
        yield f"Components of {listed(odd)} are in repair most of the time; check their units."
    if system.crews != "dedicated" and any(map(_describes_crew, system.subsystems)):
        instead = " [pool] describes the repairmen." if system.crews == "pooled" else ""
        yield f"Crews are {system.crews}, so subsystems' repairman keys have no effect.{instead}"
    if unused := [resources.names[c] for c in resources.limited if not resources.units[:, c].any()]:
        yield f"Nothing uses {listed(unused)}, so a limit there has no effect."


def model_notes(problem: RedundancyProblem, rating: Rating, *, chosen: bool) -> Iterator[str]:
    """Where the Markov model may differ from the plant.

    For a design `chosen` among others, it also matters whether those others could have a queue.
    """
    system, design = problem.system, rating.design
    queues = _can_queue(problem, design)
    shaped = [
        part.name or ""
        for part, count, queue in zip(system.subsystems, design.components, queues, strict=True)
        if has_distribution(part)
        and (
            (system.crews != "ample" if chosen else queue)
            or (part.standby != "active" and (chosen or count > part.k))
        )
    ]
    if shaped:
        yield (
            f"These figures come from the mean times alone. The distributions of {listed(shaped)} "
            "can change them; check the design with `rapopt simulate`."
        )
    if uneven := _uneven_queues(system, design, queues):
        yield (
            f"Components with different repair times wait for one crew in {listed(uneven)}. These "
            "figures take a crew to share its effort evenly; for first come, first served, check "
            "the design with `rapopt simulate`."
        )
    if min(rating.availability, *(part.availability for part in rating.subsystems)) < _UNDERFLOW:
        yield f"An availability below {_UNDERFLOW:g} is past double precision; read it as 0."
    yield from problem._precision_notes(rating.unavailability)


def has_distribution(part: Subsystem) -> bool:
    return not part.failure_distribution == part.repair_distribution == "exponential"


def _describes_crew(part: Subsystem) -> bool:
    return bool(
        part.repairman_cost or part.repairman_uses or part.max_repairmen or part.min_repairmen > 1
    )


def _can_queue(problem: RedundancyProblem, design: Design) -> list[bool]:
    most_failed = np.array(design.components) - problem._layout.idle
    if design.pool:
        return [bool(most_failed.sum() > design.pool)] * len(most_failed)
    return list(most_failed > (design.repairmen or most_failed))


def _uneven_queues(system: System, design: Design, queues: list[bool]) -> list[str]:
    repairs = []
    for position, part in enumerate(system.subsystems):
        used = design.types[position] if design.types else None
        chosen = [k for k, n in zip(part.types, type_names(part), strict=True) if n in (used or ())]
        # Where only the availability is known, the repair time may be anything.
        times = (mean_times(kind) for kind in chosen or kinds(part))
        repairs.append({f"{pair[1]:.12g}" if pair else object() for pair in times})
    if design.pool:
        return ["the pool"] if queues[0] and len(set().union(*repairs)) > 1 else []
    parts = zip(system.subsystems, repairs, queues, strict=True)
    return [part.name or "" for part, times, queue in parts if queue and len(times) > 1]
