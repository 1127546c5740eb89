"""The steps of `sensitivity`, each within its share of the time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from algorithms._core import watching
from algorithms._running import AUTO_SECONDS
from rap_problems import InputError
from rap_problems._core import Floats, listed, loss_of
from rap_problems._keys import FieldError, checked_factor, has_own_model
from rap_problems._problem import has_mean_of_means, scorer_of
from rap_problems._uncertainty import Uncertainty
from tuning._runs import checked_jobs

from ..._config import checked_seed, seconds, whole
from ..._designs._assumptions import model_assumptions
from ..._designs._given import GivenDesign
from ..._notes._design_notes import left_out_rows, model_notes
from ..._notes._key_notes import key_notes
from ..._systems import (
    Progress,
    Source,
    checked_progress,
    files_among,
    located,
    read_once,
    system_of,
)
from ..._time_limit import command_deadline
from ._document import document_of
from ._drivers import drivers_of
from ._result import PERCENTILES, Sensitivity
from ._robust import integrated_mean, robust_among, robust_by_search
from ._solving import solve_samples, with_agreement
from ._study import Study, design_to_study

DEFAULT_SAMPLES, DEFAULT_ERROR_FACTOR = 1000, 2.0
# The most samples, and the most of them times types, which bounds the memory.
_MOST_SAMPLES, _MOST_DRAWS = 100_000, 10_000_000
# The most that a step may take of the time that is left. Each leaves some to those after it.
_FOR_DESIGN, _FOR_SAMPLES, _FOR_DRIVERS, _FOR_MEAN, _FOR_ROBUST = 0.3, 0.6, 0.4, 0.2, 0.4
_FOR_SOLVING_BEFORE_CANDIDATES = 0.75
# The share of the progress that the steps before the solving count for.
_BEFORE_SOLVING = 0.1
# The fewest samples that reach the 5th and the 95th percentile: of a whole Latin hypercube, whose
# outer strata have their middles there, and of one that was cut short.
_FEWEST_OF_WHOLE, _FEWEST_OF_PART = 10, 20


def sensitivity(
    problem: Source,
    components: Sequence[int] | None = None,
    repairmen: Sequence[int] | int | None = None,
    *,
    design: GivenDesign | None = None,
    stock: Sequence[int] | int | None = None,
    error_factor: float = DEFAULT_ERROR_FACTOR,
    samples: int = DEFAULT_SAMPLES,
    seed: int | None = None,
    jobs: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Sensitivity:
    """See how sure a design's downtime is, and its choice, when the mean times are uncertain.

    It studies the optimum, or a design that is given as for `evaluate`. `error_factor` stands for
    each one that the problem does not give. The problem is solved again in as many of the `samples`
    as fit in `time_limit` seconds, 60 by default, on `jobs` processes.
    """
    seed = checked_seed(seed)
    limit = seconds("time limit", time_limit) or AUTO_SECONDS
    jobs, progress = checked_jobs(jobs) or 1, checked_progress(progress) or (lambda share: None)
    error_factor = _checked_factor(error_factor)
    problem, provenance = read_once(problem)
    deadline = command_deadline(system_of(problem), limit)
    uncertainty = Uncertainty(system_of(problem), error_factor)
    samples = _checked_samples(samples, uncertainty)

    done = 0.0

    def tell(share: float = 0) -> None:
        nonlocal done
        done = min(max(done, share, deadline.elapsed / limit), 1)
        progress(done)

    def tell_solved(share: float) -> None:
        tell(_BEFORE_SOLVING + (1 - _BEFORE_SOLVING) * share)

    deadline.report = lambda so_far: tell()
    counts = {"components": components, "repairmen": repairmen, "stock": stock}
    with watching(lambda search: tell()), deadline.share_of_rest(_FOR_DESIGN):
        studied = design_to_study(problem, counts, design, seed, deadline)
    built = studied.problem
    designs = [] if studied.design is None else [scorer_of(built).space.decode(studied.design)]
    result = Sensitivity(
        system=built.system,
        status=studied.run.status if studied.run else None,
        seed=seed,
        error_factor=error_factor,
        seconds=deadline.elapsed,
        notes=(
            *studied.notes,
            *key_notes(built, provenance, designs, "sensitivity"),
        ),
        _inputs=provenance.files + files_among(design),
        _sources=provenance.remarks,
        _rating=studied.rating,
        _assumptions=model_assumptions(built),
        _document_of=document_of,
    )
    if studied.design is None or (rating := result._rating) is None:
        return result

    tell()
    study_notes = ["There was no time for any samples, so nothing that varies was measured."]
    if not deadline.passed:
        worlds = uncertainty.sample(samples, np.random.default_rng(seed))
        study = Study(built, studied.design, uncertainty, worlds, seed, deadline)
        with located(problem), deadline.until_interrupted():
            result = _with_spread(result, study)
            if studied.is_bounded:
                result = _with_other_designs(result, study, jobs, tell_solved)
        study_notes = study.notes
    progress(1)
    notes = [
        *(["The study was interrupted."] if deadline.interrupted else []),
        *study_notes,
        *_notes_on_data(uncertainty),
        *result.notes,
        *left_out_rows(provenance, [rating]),
        *model_notes(built, rating, chosen=studied.run is not None),
    ]
    return replace(result, seconds=deadline.elapsed, notes=tuple(notes))


def _with_spread(result: Sensitivity, study: Study) -> Sensitivity:
    """The result with the design's downtime over the samples, and what drives it."""
    deadline, asked = study.deadline, study.worlds.count
    with deadline.share_of_rest(_FOR_SAMPLES):
        sampled = study.unavailabilities(study.worlds, study.design[None])[:, 0]
    if len(sampled) < asked:
        study.notes.append(
            f"There was time to rate the design in only {len(sampled):,} of the {asked:,} samples."
        )
    with deadline.share_of_rest(_FOR_DRIVERS):
        drivers = drivers_of(study)
    with deadline.share_of_rest(_FOR_MEAN):
        mean = integrated_mean(study) if has_mean_of_means(study.problem) else None
    result = replace(result, samples=len(sampled), mean_unavailability=mean, drivers=drivers)
    return _with_figures_of(sampled, result, study)


def _with_figures_of(sampled: Floats, result: Sensitivity, study: Study) -> Sensitivity:
    """The result with those figures of the samples that there are enough of them for."""
    is_whole, objective = len(sampled) == study.worlds.count, scorer_of(study.problem).objective
    is_certain = len(sampled) > 0 and (study.uncertainty.factors == 1).all()
    fewest = _FEWEST_OF_WHOLE if is_whole else _FEWEST_OF_PART
    has_range = is_certain or len(sampled) >= fewest
    if has_range:
        # Hazen's rule puts each sample at the middle of its stratum.
        percentiles = np.percentile(sampled, PERCENTILES, method="hazen").tolist()
        named = dict(zip(map(str, PERCENTILES), percentiles, strict=True))
        result = replace(result, percentiles=named, _sampled=sampled)
    else:
        study.notes.append(
            f"Percentiles need {fewest} samples or more, so they were not measured; raise "
            f"{'--samples' if is_whole else '--time-limit'}."
        )
    has_averages = has_range or (is_whole and len(sampled) > 1)
    if objective.target is not None and has_averages:
        reaches = loss_of(1 - sampled, sampled) <= objective.target_loss
        result = replace(result, chance_of_target=float(reaches.mean()))
    elif objective.target is not None:
        study.notes.append("There are too few samples to measure the chance of the target.")
    if result.mean_unavailability is None and has_averages:
        study.notes.append("The mean is that of the samples, which can miss rare, bad cases.")
        result = replace(result, mean_unavailability=float(sampled.mean()))
    elif result.mean_unavailability is None:
        study.notes.append("There are too few samples to measure the mean.")
    return result


def _with_other_designs(
    result: Sensitivity, study: Study, jobs: int, tell: Callable[[float], None]
) -> Sensitivity:
    """The result with the design that is best on average, and those that the samples choose."""
    deadline = study.deadline
    with deadline.share_of_rest(_FOR_ROBUST):
        robust = robust_by_search(study) if has_mean_of_means(study.problem) else None
    tell(0)
    with deadline.share_of_rest(1 if robust else _FOR_SOLVING_BEFORE_CANDIDATES):
        solved = solve_samples(study, jobs, tell)
    result = with_agreement(result, study, solved)
    if robust is None and result.mean_unavailability is not None:
        robust = robust_among(study, solved, result.mean_unavailability)
    if robust is None:
        lack = (
            "were too few samples" if result.samples == study.worlds.count == 1 else "was no time"
        )
        study.notes.append(f"There {lack} to look for the design that is best on average.")
    return replace(result, robust=robust)


def _checked_factor(error_factor: float) -> float:
    try:
        return checked_factor(error_factor)
    except FieldError as error:
        raise InputError(f"the error factor {error}") from None


def _checked_samples(samples: int, uncertainty: Uncertainty) -> int:
    samples = whole("samples", samples, 1) or DEFAULT_SAMPLES
    most = min(_MOST_SAMPLES, _MOST_DRAWS // uncertainty.factors.shape[1])
    if samples > most:
        raise InputError(f"samples is {samples:,}; for this problem the most is {most:,}.")
    return samples


def _notes_on_data(uncertainty: Uncertainty) -> Iterator[str]:
    system = uncertainty.system
    if (uncertainty.factors == 1).all():
        yield (
            "Nothing is uncertain here. That needs a component with an mttf, an mttr or an "
            "availability, and an error factor above 1."
        )
    if names := [
        subsystem.name or "" for subsystem in system.subsystems if has_own_model(subsystem)
    ]:
        yield (
            f"The model of {listed(names)} is uncertain only through the subsystem's own mean "
            "times, if it reads them. Its parameters are taken as given."
        )
