"""The long run: how many components are failed, and how often the system fails."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from .._arrays import Floats, Ints
from .._errors import NoFigureError
from .._figures import TINY
from .._models._states import LongRun
from .._problem._scorer import Scorer
from .._structures._pool_weights import pooled_distributions
from ._structure_function import StructureFunction
from ._subsystems import Subsystems


def state_probabilities(
    scorer: Scorer, design: Ints, subsystems: Subsystems
) -> list[Floats | None]:
    """Each subsystem's long-run chance of each number of failed components, where it has states."""
    runs: dict[int, LongRun] = {}
    for position in range(len(subsystems)):
        with suppress(NoFigureError):
            runs[position] = subsystems.long_run(position)
    chances = _chances(list(runs.values()), subsystems.pool)
    if subsystems.system.shutoff == "system":
        # For each unit of time that the system is up, subsystem j holds it down for U_j/A_j, and
        # all others wait in the states that they had.
        up, down = scorer.structure.subsystem_figures(scorer.space, design)
        stops = down / np.maximum(up, TINY)
        whole = 1 + stops.sum()
        chances = [
            (_among(run, run.up) * max(whole - stops[j], 1) + _among(run, ~run.up) * stops[j])
            / whole
            for j, run in runs.items()
        ]
    found = {
        j: np.bincount(run.failed, own) for (j, run), own in zip(runs.items(), chances, strict=True)
    }
    return [found.get(position) for position in range(len(subsystems))]  # type: ignore[misc]


def up_and_down_rate(
    scorer: Scorer, structure: StructureFunction, design: Ints, subsystems: Subsystems
) -> tuple[float, float, float]:
    """A, U, and the rate at which the system fails while it is up."""
    subsystems.refuse_untimed()
    runs = [subsystems.long_run(position).while_up() for position in range(len(subsystems))]
    chances = _chances(runs, subsystems.pool)
    hazards = np.array([own @ run.failure_rate for own, run in zip(chances, runs, strict=True)])
    if structure.is_series:
        figures = scorer.figures(design[None])
        return float(figures.availability[0]), float(figures.unavailability[0]), hazards.sum()
    a, u = scorer.structure.subsystem_figures(scorer.space, design)
    up, down = (float(value[0]) for value in structure.combine(a[:, None], u[:, None]))
    # Frequency = Σ (Birnbaum importance of j) · (failure frequency of j).
    frequency = float(structure.importance(a, u) @ (a * hazards))
    return up, down, frequency / up if up else 0.0


def _chances(runs: Sequence[LongRun], pool: int | None) -> list[Floats]:
    """The chance of each subsystem's states. A pool shifts them towards more in repair."""
    if pool is None or pool >= sum(run.in_repair.max(initial=0) for run in runs):
        return [_among(run, slice(None)) for run in runs]
    weights = [run.log_weight_by_repairs() for run in runs]
    return [
        own[run.in_repair] * np.exp(run.log_weight - weight[run.in_repair])
        for run, weight, own in zip(runs, weights, pooled_distributions(weights, pool), strict=True)
    ]


def _among(run: LongRun, states: np.ndarray | slice) -> Floats:
    """The chance of each state, given that the subsystem is in one of `states`."""
    logs, chances = run.log_weight[states], np.zeros(len(run.log_weight))
    if np.isfinite(logs).any():
        chances[states] = np.exp(logs - logs.max())
        chances /= chances.sum()
    return chances
