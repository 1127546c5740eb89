"""The long run: how many components are failed, and how often the system fails.

The system's frequency is the sum, over its subsystems, of the chance that one decides the system's
state times its own frequency.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .._core import TINY, Floats, Ints, NoFigureError
from .._models._states import LongRun, RepairLoad
from .._problem import Scorer
from .._structures import DOWN, Diagram
from .._structures._pool_weights import pooled_distributions, pooled_ends
from ._structure_function import StructureFunction
from ._subsystems import Subsystems


class SystemLongRun(NamedTuple):
    """The system's A and U, and the rate at which it fails while it is up."""

    up: float
    down: float
    failure_rate: float


def state_probabilities(
    scorer: Scorer, design: Ints, subsystems: Subsystems
) -> list[Floats | None]:
    """Each subsystem's long-run chance of each number of failed components, where it has states."""
    runs: dict[int, LongRun] = {}
    for position in range(len(subsystems)):
        with suppress(NoFigureError):
            runs[position] = subsystems.long_run(position)
    if subsystems.pool and len(runs) < len(subsystems):
        return [None] * len(subsystems)
    chances = _chances(list(runs.values()), subsystems.pool)
    if subsystems.system.shutoff == "system":
        # For each unit of time that the system is up, subsystem j holds it down for U_j/A_j, and
        # all others wait in the states that they had.
        up, down = scorer.structure.subsystem_figures(scorer.space, design)
        stops = down / np.maximum(up, TINY)
        whole = 1 + stops.sum()
        chances = [
            (_given(run, run.up) * max(whole - stops[j], 1) + _given(run, ~run.up) * stops[j])
            / whole
            for j, run in runs.items()
        ]
    found = {
        position: np.bincount(run.failed, chance)
        for (position, run), chance in zip(runs.items(), chances, strict=True)
    }
    return [found.get(position) for position in range(len(subsystems))]  # type: ignore[misc]


def system_long_run(
    scorer: Scorer, structure: StructureFunction, design: Ints, subsystems: Subsystems
) -> SystemLongRun:
    """The long run of the whole system, from those of its subsystems."""
    subsystems.refuse_untimed()
    runs = [subsystems.long_run(position) for position in range(len(subsystems))]
    if subsystems.pool and structure.diagram:
        figures = scorer.figures(design[None])
        up, down = float(figures.availability[0]), float(figures.unavailability[0])
        frequency = _pooled_frequency(structure.diagram, runs, subsystems.pool)
        return SystemLongRun(up, down, frequency / up if up else 0.0)
    runs = [run.while_up() for run in runs]
    chances = _chances(runs, subsystems.pool)
    failure_rates = np.array(
        [chance @ run.failure_rate for chance, run in zip(chances, runs, strict=True)]
    )
    if structure.is_series:
        figures = scorer.figures(design[None])
        up, down = float(figures.availability[0]), float(figures.unavailability[0])
        return SystemLongRun(up, down, failure_rates.sum())
    a, u = scorer.structure.subsystem_figures(scorer.space, design)
    a, u = np.append(a, 1 - scorer.events.down), np.append(u, scorer.events.down)
    up, down = (float(value[0]) for value in structure.combine(a[:, None], u[:, None]))
    # Frequency = Σ (Birnbaum importance of j) · (failure frequency of j).
    frequency = float(structure.importance(a, u) @ (a * failure_rates))
    return SystemLongRun(up, down, frequency / up if up else 0.0)


def _pooled_frequency(diagram: Diagram, runs: Sequence[LongRun], pool: int) -> float:
    """How often a network fails whose subsystems share a pool.

    For each subsystem, every joint state is weighted by the rate at which that subsystem goes down
    from it. The weight of the system being down is then summed twice: with the subsystem taken as
    down, and taken as up. The difference is that of the states in which it decides.
    """
    loads = []
    for position, run in enumerate(runs):
        log_weight = run.log_weight_by_repairs()
        chances = np.exp(run.log_weight - log_weight[run.in_repair])
        up, down, failing = (
            np.bincount(run.in_repair, chances * weight)[:, None] * np.ones(2 * len(runs))
            for weight in (run.up, ~run.up, run.failure_rate)
        )
        as_down, as_up = 2 * position, 2 * position + 1
        up[:, as_down], down[:, as_down] = 0, failing[:, 0]
        up[:, as_up], down[:, as_up] = failing[:, 0], 0
        loads.append(RepairLoad(np.tile(log_weight[:, None], 2 * len(runs)), up, down))
    weights = pooled_ends(diagram, loads, np.full(2 * len(runs), pool))[DOWN]
    return float(np.maximum(weights[0::2] - weights[1::2], 0).sum())


def _chances(runs: Sequence[LongRun], pool: int | None) -> list[Floats]:
    """The chance of each subsystem's states. A pool shifts them towards more in repair."""
    if pool is None or pool >= sum(run.in_repair.max(initial=0) for run in runs):
        return [_given(run, slice(None)) for run in runs]
    weights = [run.log_weight_by_repairs() for run in runs]
    by_repairs = pooled_distributions(weights, pool)
    return [
        chance[run.in_repair] * np.exp(run.log_weight - weight[run.in_repair])
        for run, weight, chance in zip(runs, weights, by_repairs, strict=True)
    ]


def _given(run: LongRun, states: np.ndarray | slice) -> Floats:
    """The chance of each state, given that the subsystem is in one of `states`."""
    logs, chances = run.log_weight[states], np.zeros(len(run.log_weight))
    if np.isfinite(logs).any():
        chances[states] = np.exp(logs - logs.max())
        chances /= chances.sum()
    return chances
