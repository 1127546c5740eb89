"""All the time figures of one design, with a note for each that cannot be had."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import numpy as np

from .._core import Floats, InputError, Ints, NoFigureError, joined
from .._problem import RedundancyProblem, scorer_of, structure_with_events, written_out
from ._effort import OUT_OF_RANGE, SMALLEST
from ._first_failure import mean_time_to_first_failure, reliability_losses
from ._long_run import state_probabilities, system_long_run
from ._point import PointAvailability
from ._structure_function import StructureFunction
from ._subsystems import Subsystems

# Enough for a curve to look smooth.
_PLOT_POINTS = 61

Figure = TypeVar("Figure")


@dataclass(frozen=True)
class TimeFigures:
    """How one design behaves in time.

    Times are in the system's time unit. A figure that is None has a sentence in `notes`.
    """

    failure_frequency: float | None = None
    mean_up_time: float | None = None
    mean_down_time: float | None = None
    mean_time_to_first_failure: float | None = None
    point_availability: tuple[float, ...] | None = None
    point_unavailability: tuple[float, ...] | None = None
    subsystem_point_availability: tuple[tuple[float, ...], ...] | None = None
    # For each time: the chances of no system failure so far, and of one; the means since the start.
    reliability: tuple[float, ...] | None = None
    unreliability: tuple[float, ...] | None = None
    mean_availability: tuple[float, ...] | None = None
    mean_unavailability: tuple[float, ...] | None = None
    state_probabilities: tuple[tuple[float, ...] | None, ...] = ()
    notes: tuple[str, ...] = ()


def time_figures(problem: RedundancyProblem, design: Ints, at: Sequence[float]) -> TimeFigures:
    """The figures of `design`, with the point availabilities at the times `at`."""
    times = np.array(at, dtype=float)
    if not (times >= 0).all():
        raise InputError(f"a time is {times[~(times >= 0)][0]:g}; it must be 0 or more.")
    size = len(problem.system.subsystems)
    if problem.system.demand is not None:
        note = "No figures over time are given with a demand, only those of the long run."
        return TimeFigures(state_probabilities=(None,) * size, notes=(note,))
    problem, design = written_out(problem, design)
    scorer = scorer_of(problem)
    structure, subsystems = _structure_and_subsystems(problem, design)
    missing: dict[str, list[str]] = {}

    def attempt(name: str, compute: Callable[[], Figure]) -> Figure | None:
        try:
            return compute()
        except NoFigureError as error:
            missing.setdefault(str(error), []).append(name)
            return None

    long_run = cache(lambda: system_long_run(scorer, structure, design, subsystems))

    def frequency() -> float:
        return _in_range(long_run().up * long_run().failure_rate)

    def up_time() -> float:
        _in_range(long_run().up)
        return 1 / _in_range(long_run().failure_rate)

    def first_failure() -> float:
        return _in_range(mean_time_to_first_failure(structure, subsystems))

    curve = cache(lambda: PointAvailability(structure, subsystems, float(times.max())))

    def point() -> tuple[Floats, Floats, Floats]:
        subsystems.refuse_untimed()
        return curve()(times) if len(times) else (times, times, np.empty((len(subsystems), 0)))

    def reliability() -> tuple[Floats, Floats]:
        losses = reliability_losses(structure, subsystems, times)
        return np.exp(-losses), -np.expm1(-losses)

    scalars = (
        attempt("failure frequency", frequency),
        attempt("mean up time", up_time),
        attempt("mean down time", lambda: _in_range(long_run().down) / frequency()),
        attempt("mean time to first failure", first_failure),
    )
    curves = attempt("point availability", point)
    survival = means = (times, times) if curves else None
    if len(times):
        survival = attempt("reliability", reliability)
        means = attempt("mean availability", lambda: curve().means(times))
    chances = state_probabilities(scorer, design, subsystems)[:size]
    return TimeFigures(
        *scalars,
        point_availability=tuple(curves[0].tolist()) if curves else None,
        point_unavailability=tuple(curves[1].tolist()) if curves else None,
        subsystem_point_availability=tuple(map(tuple, curves[2][:size].tolist()))
        if curves
        else None,
        reliability=tuple(survival[0].tolist()) if survival else None,
        unreliability=tuple(survival[1].tolist()) if survival else None,
        mean_availability=tuple(means[0].tolist()) if means else None,
        mean_unavailability=tuple(means[1].tolist()) if means else None,
        state_probabilities=tuple(None if p is None else tuple(p.tolist()) for p in chances),
        notes=tuple(f"No {joined(names, 'or')} is given: {why}." for why, names in missing.items()),
    )


def plot_times(problem: RedundancyProblem, design: Ints) -> Floats:
    """Times from 0 until A(t) has settled, closer together early on; none if it has no A(t)."""
    if problem.system.demand is not None:
        return np.empty(0)
    try:
        curve = PointAvailability(*_structure_and_subsystems(*written_out(problem, design)))
        return curve.settling_time() * np.linspace(0, 1, _PLOT_POINTS) ** 2
    except NoFigureError:
        return np.empty(0)


def plot_curves(problem: RedundancyProblem, design: Ints) -> tuple[Floats, Floats, Floats] | None:
    """The `plot_times`, with A(t) of the system and of each subsystem; None if it has no A(t)."""
    if not len(times := plot_times(problem, design)):
        return None
    try:
        structure_and_subsystems = _structure_and_subsystems(*written_out(problem, design))
        system, _, subsystems = PointAvailability(*structure_and_subsystems, times.max())(times)
    except NoFigureError:
        return None
    return times, system, subsystems[: len(problem.system.subsystems)]


def _structure_and_subsystems(
    problem: RedundancyProblem, design: Ints
) -> tuple[StructureFunction, Subsystems]:
    scorer = scorer_of(problem)
    subsystems = Subsystems(scorer.space, design)
    return StructureFunction(structure_with_events(scorer), len(subsystems)), subsystems


def _in_range(value: float) -> float:
    if not SMALLEST < value < 1 / SMALLEST:
        raise NoFigureError(OUT_OF_RANGE)
    return float(value)
