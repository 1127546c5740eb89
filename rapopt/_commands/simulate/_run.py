"""`simulate`: a given design, run event by event."""

from collections.abc import Sequence
from functools import partial
from numbers import Real

from rap_problems import InputError
from rap_problems._core import shown
from tuning._runs import checked_jobs, in_processes

from ..._config import checked_seed, seconds
from ..._designs._assumptions import model_assumptions
from ..._designs._given import GivenDesign, given_design
from ..._notes._design_notes import breaches, left_out_rows, textbook_figure
from ..._notes._key_notes import key_notes
from ..._notes._no_design import too_small
from ..._rating import rate_without_causes
from ..._rendering import Topic, about
from ..._systems import Progress, Source, checked_progress, files_among, read_once, system_of
from ..._time_limit import command_deadline
from ._document import document_of
from ._result import Simulation, simulated_rating

DEFAULT_PRECISION, DEFAULT_SECONDS = 0.02, 60.0
_FEWEST_YEARS = 100
_FROM_PARTS = (
    "The system fails too seldom to be measured quickly by its own failures. Its subsystems are "
    "independent, so its availability and its outages come from their own simulated histories, "
    "through the structure's formula."
)
_MODELLED_COSTS = (
    "The yearly costs are the Markov model's, from its rates of repairs, replacements and tests. "
    "Only the downtime, and any cost of it, is simulated."
)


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
    jobs: int | None = None,
) -> Simulation:
    """Estimate a design's availability with real queues and the problem's distributions.

    The design is given as for `evaluate`. The run ends when the 95% interval's half-width is
    `precision` times the unavailability, after `time_limit` seconds, or at Ctrl-C. A long run is
    shared by `jobs` processes, with the same result as in one.
    """
    if not (isinstance(precision, Real) and 0 < float(precision) < 1):
        raise InputError(
            f"the precision is {shown(precision)}; it must be a share above 0 and below 1, "
            "such as 0.05 for 5%."
        )
    time_limit = seconds("time limit", time_limit) or DEFAULT_SECONDS
    progress, jobs = checked_progress(progress), checked_jobs(jobs) or 1
    problem, provenance = read_once(problem)
    deadline = command_deadline(system_of(problem), time_limit)
    from rap_problems._simulation import simulate_design

    counts = {"components": components, "repairmen": repairmen, "stock": stock}
    built, vector, design_notes = given_design(problem, counts, design)
    seed = checked_seed(seed)
    model = rate_without_causes(built, vector)
    estimate = simulate_design(
        built,
        vector,
        seed=seed,
        precision=precision,
        time_limit=time_limit,
        progress=progress,
        seconds_left=deadline.left,
        # Of 1/p² years, any share is known to within p.
        years=max(_FEWEST_YEARS, 1 / precision / precision),
        workers=None if jobs == 1 else partial(in_processes, plug_ins=[type(built)], jobs=jobs),
    )
    rating = simulated_rating(built, model, estimate)
    no_shares = (
        "No downtime was seen that is due to any subsystem, so their shares were not measured."
    )
    notes = (
        *([_FROM_PARTS] if estimate.from_parts else []),
        *estimate.notes,
        *about(Topic.MISSING, estimate.times.notes),
        *([no_shares] if estimate.measured and not rating._has_shares else []),
        *([_MODELLED_COSTS] if any(model._yearly_cost_by_part.values()) else []),
        *breaches(built, vector),
        *too_small(built, model),
        *design_notes,
        *key_notes(built, provenance, [model.design], "simulate"),
        *left_out_rows(provenance, [model]),
        *textbook_figure(built.system, model),
    )
    return Simulation(
        system=built.system,
        seed=seed,
        seconds=deadline.elapsed,
        notes=notes,
        _inputs=provenance.files + files_among(design),
        _sources=provenance.remarks,
        _rating=rating,
        _assumptions=model_assumptions(built),
        _estimate=estimate,
        _model=model,
        _document_of=document_of,
    )
