"""`simulate`: a given design, run event by event."""

import time
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

import numpy as np

from rap_problems import InputError, RedundancyProblem
from rap_problems._inner import AVAILABILITY, PRODUCTION, Floats, scorer_of, shown

from .._config import DEFAULT_SEED, first_given, seconds, whole
from .._result_data._rating import Rating, SubsystemRating, rate, rate_groups
from .._results._simulation import Simulation
from .._systems import Progress, Source, checked_progress, files_among, read_once
from ._given_design import Counts, GivenDesign, breaches, given_design_notes, problem_and_design
from ._input_notes import left_out_rows, textbook_figure
from ._key_notes import key_notes
from ._model_notes import input_notes, model_assumptions
from ._unmet_demand import too_small

DEFAULT_PRECISION, DEFAULT_SECONDS = 0.02, 60.0


def simulate(
    problem: Source,
    components: Sequence[int] | None = None,
    repairmen: Sequence[int] | int | None = None,
    *,
    design: GivenDesign | None = None,
    seed: int | None = None,
    precision: float = DEFAULT_PRECISION,
    time_limit: float | None = DEFAULT_SECONDS,
    progress: Progress | None = None,
    stock: Sequence[int] | int | None = None,
) -> Simulation:
    """Estimate a design's availability with real queues and the problem's distributions.

    The design is given as for `evaluate`. The run ends when the 95% interval's half-width is
    `precision` times the unavailability, after `time_limit` seconds, or at Ctrl-C.
    """
    from rap_problems._inner import simulate_design

    if not (isinstance(precision, Real) and 0 < float(precision) < 1):
        raise InputError(
            f"the precision is {shown(precision)}; it must be a share above 0 and below 1, "
            "such as 0.05 for 5%."
        )
    time_limit = seconds("time limit", time_limit) or DEFAULT_SECONDS
    progress = checked_progress(progress)
    problem, provenance = read_once(problem)
    counts = Counts(components, repairmen, design, stock)
    built, vector = problem_and_design(problem, *counts)
    seed, started = first_given(whole("seed", seed, 0), default=DEFAULT_SEED), time.perf_counter()
    model = rate(built, vector)
    estimate = simulate_design(
        built, vector, seed=seed, precision=precision, time_limit=time_limit, progress=progress
    )
    of_time, of_output = estimate.by_measure[AVAILABILITY], estimate.by_measure.get(PRODUCTION)
    rating = replace(
        _as_seen(built, model, np.array(estimate.subsystem_unavailability), of_time.availability),
        availability=of_time.availability,
        unavailability=of_time.unavailability,
        production_availability=of_output.availability if of_output else None,
        production_unavailability=of_output.unavailability if of_output else None,
    )
    notes = (
        *estimate.notes,
        *breaches(built, vector),
        *too_small(built, model),
        *given_design_notes(built, model, counts, provenance.quantities),
        *key_notes(built, provenance, [model.design], "simulate"),
        *input_notes(built),
        *left_out_rows(provenance, [model]),
        *textbook_figure(built.system, model),
    )
    return Simulation(
        system=built.system,
        seed=seed,
        seconds=time.perf_counter() - started,
        notes=notes,
        _inputs=provenance.files + files_among(design),
        _rating=rating,
        _assumptions=model_assumptions(built),
        _estimate=estimate,
        _model=model,
    )


def _as_seen(problem: RedundancyProblem, model: Rating, down: Floats, system_up: float) -> Rating:
    """The model's rating, with each subsystem's figures as the run saw them."""
    # Where a failure stops the plant, outages never overlap, and each counts in full.
    stops = problem.system.shutoff == "system"
    if model._delivery:
        weights = np.array([subsystem.downtime_share for subsystem in model.subsystems])
    else:
        weights = down if stops else scorer_of(problem).structure.downtime_weights(1 - down, down)
    shares = weights / (weights.sum() or 1)
    subsystems = tuple(
        replace(
            subsystem,
            availability=1 - own,
            unavailability=own,
            downtime_share=share,
            unavailability_by_cause=None,
        )
        for subsystem, own, share in zip(
            model.subsystems, down.tolist(), shares.tolist(), strict=True
        )
    )
    if stops:
        subsystems = tuple(_by_own_clock(subsystem, system_up) for subsystem in subsystems)
    # A group is not followed on its own, so its figures are worked out from its subsystems'.
    own_up, own_down = np.array([subsystem._shown_figures() for subsystem in subsystems]).T
    groups = rate_groups(problem, problem.encode(model.design), own_up, own_down, shares)
    return replace(model, subsystems=subsystems, groups=groups)


def _by_own_clock(subsystem: SubsystemRating, system_up: float) -> SubsystemRating:
    """A subsystem's clock runs while the system is up, and while the subsystem itself is down."""
    running = system_up + subsystem.unavailability
    down = subsystem.unavailability / running if running else 0.0
    return replace(subsystem, own_availability=1 - down, own_unavailability=down)
