"""`tune`: search for an algorithm's best parameters, and judge them on fresh seeds."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import islice, product
from pathlib import Path
from typing import Any, Literal

from algorithms._core import DEFAULT_EVALUATIONS
from algorithms._running import Method, Proof, labelled, refuse_opening
from rap_problems import InputError
from rap_problems._core import joined, listed, unknown
from tuning._runs import Case, Reference, Runner, digest_of, find_references
from tuning._settings import (
    Factor,
    History,
    SettingScorer,
    declared_space,
    finalists_among,
    judge,
    read_space,
    setting_of,
    space_table,
    with_final,
)
from tuning._taguchi import Experiment, plan_of, rounds_needed, run_experiment, taguchi_space

from ..._config import CONFIG_FORMAT, Config, checked_seed, read_config, whole
from ..._studies._folder import Out, begin_or_resume, save
from ..._studies._inputs import (
    Problems,
    Resources,
    Suites,
    cases_of,
    count,
    read_all,
    resources_of,
    suite_problems,
)
from ..._studies._request import Edition, Identity, Methods, Request
from ..._studies._result import stage_rows
from ..._systems import Progress, Source
from ..._writing import write_atomically
from ._document import document_of
from ._result import Tuning

_DEFAULT_RUNS = {"optuna": 10, "taguchi": 3}
_DEFAULT_TRIALS = 50
# Far from the seeds of the search and of its confirmation.
_FRESH_SEEDS = 2_000_000_000
_FEWEST_FRESH_SEEDS = 10
_CORNERS_TRIED = 1_000
_EVERY_THIRD = slice(2, None, 3)


class NoFeasibleDesignError(InputError):
    """The error for a problem that has no known design to score runs against."""


def tune(
    problems: Problems = (),
    algorithm: str | None = None,
    *,
    method: Literal["optuna", "taguchi"] = "optuna",
    config: str | os.PathLike[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    space: Mapping[str, Any] | None = None,
    trials: int | None = None,
    runs: int | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    storage: str | None = None,
    test: Problems = (),
    out: Out | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    suite: Suites = (),
    opening: float | None = None,
    resource: Resources = None,
) -> Tuning:
    """Tune `algorithm` over all of `problems`, then set the best setting against the default.

    `parameters` stay fixed, and `space` is a config file's `[space]`; like every argument, they
    beat `config`. A setting gets `runs` runs on each problem: by default 10 with Optuna and 3 with
    Taguchi. `trials` (50) is the Optuna study's total, and `storage` its database's URL. `test`
    problems are used only for the verdict. `out`, `jobs` and `scheduler` are as for `compare`.

    `suite` adds the problems of one or more suites. Without `test`, every third is held out.
    `opening` is the share of every run that ils takes first.
    With `resource`, a name or a list of up to three, each run is judged by the front that it finds.
    """
    if method not in _DEFAULT_RUNS:
        raise InputError(unknown("method", str(method), _DEFAULT_RUNS))
    if not isinstance(storage, str | None) or storage == "":
        raise InputError("storage must be a database's URL, such as sqlite:///study.db.")
    problems, test, remarks = _split(read_all(problems), read_all(test), suite)
    resources = resources_of(resource)
    cases, held_out, file = (
        cases_of(problems, resources),
        cases_of(test, resources),
        read_config(config),
    )
    _refuse_overlap(cases, held_out)
    if not (algorithm or file.algorithm):
        raise InputError("tune needs an algorithm; name it with -a, or in the config file.")
    fixed = file.method(algorithm, parameters).with_opening(opening)
    total = count("trials", trials, _DEFAULT_TRIALS)
    runs = count("runs", runs, _DEFAULT_RUNS[method])
    budget = whole("evaluations", evaluations, 1) or file.evaluations or DEFAULT_EVALUATIONS
    seed = checked_seed(seed, file.seed)

    # Any fault in the space shows now, before a folder is made.
    factors = _factors(fixed, method, file, space)
    default = _default(fixed, factors)
    if resources:
        refuse_opening(default)
    if method == "taguchi":
        plan_of(factors)
    if opening and not fixed.opening_key:
        remarks.append(f"{fixed.name} takes no opening, so the one given has no effect.")
    if method == "taguchi" and (trials is not None or storage is not None):
        remarks.append("--trials and --storage are for Optuna. Here the array sets the trials.")

    def settings(methods: Methods) -> Identity:
        table = space_table(_factors(methods[fixed.name], method, file, space))
        return {
            "method": method,
            "evaluations": budget,
            "seed": seed,
            "space": [list(entry) for entry in table.items()],
            # More replications extend a Taguchi experiment, but would change every trial's score.
            "runs": None if method == "taguchi" else runs,
        }

    def work(runner: Runner, edition: Edition, folder: Path | None) -> Tuning:
        factors = _factors(edition.methods[fixed.name], method, file, space)
        result = _tuning(job, factors, runner, edition, folder)
        if folder:
            write_atomically(folder / "best.toml", _config_text(result).encode())
            save(folder, result)
        return result

    request = Request(
        "tune", {fixed.name: fixed}, cases + held_out, [*problems, *test], settings, len(test)
    )
    job = _Job(method, len(cases), total, runs, budget, seed, storage, remarks, request.files)
    return begin_or_resume(request, work, out, jobs, scheduler, progress)


def _split(
    problems: list[Source], test: list[Source], suite: Suites
) -> tuple[list[Source], list[Source], list[str]]:
    """The problems to tune on, those to hold out, and a note on any that the user did not pick."""
    added = suite_problems(suite, beside=[*problems, *test])
    held_out = [] if test else added[_EVERY_THIRD]
    if not held_out:
        return [*problems, *added], test, []
    del added[_EVERY_THIRD]
    note = (
        f"Held out for the verdict: {joined([problem.path for problem in held_out])}. To hold out "
        "others, name them with --test."
    )
    return [*problems, *added], [*held_out], [note]


@dataclass(frozen=True)
class _Job:
    """The checked arguments of `tune`. The first `tuned_on` of its problems are not held out."""

    method: str
    tuned_on: int
    trials: int
    runs: int
    budget: int
    seed: int
    storage: str | None
    remarks: Sequence[str]
    inputs: tuple[Path, ...]


def _tuning(
    job: _Job, factors: Sequence[Factor], runner: Runner, edition: Edition, folder: Path | None
) -> Tuning:
    """Search for the best setting, and judge it."""
    (fixed,) = edition.methods.values()
    default = _default(fixed, factors)
    plan = plan_of(factors) if job.method == "taguchi" else None
    fresh_count = max(_FEWEST_FRESH_SEEDS, 2 * job.runs)
    fresh = [job.seed + _FRESH_SEEDS + place for place in range(fresh_count)]
    rounds = (
        rounds_needed(plan, job.runs)
        if plan
        else (job.trials + finalists_among(job.trials)) * job.runs
    )
    runner.planned = job.tuned_on * (rounds + 1) + len(edition.cases) * (1 + 2 * fresh_count)

    notes = list(edition.notes)
    with ExitStack() as stack:
        stored = None
        if plan is None and (place := job.storage or (folder and folder / "optuna.db")):
            from tuning._optuna import StoredStudy

            stored = StoredStudy(place, f"{fixed.name}-{digest_of(edition.identity)}", stack)
            notes += _storage_notes(fixed.name, stored.name, stored.study_names())
        references = _references(runner, edition.cases)
        scorer = SettingScorer(runner, fixed, references[: job.tuned_on], job.budget)
        # A failure of the default is a fault in the algorithm, and no score may hide it.
        first = replace(scorer, method=default).tasks({}, fresh[0])
        runner.run([replace(task, tolerant=False) for task in first])

        search: Experiment | History
        if plan:
            search = run_experiment(scorer, plan, job.runs, job.seed)
            invalid = any(run.error for run in search.best.records)
        else:
            from tuning._optuna import run_study

            search = run_study(scorer, factors, job.trials, job.runs, job.seed, stored)
            search = with_final(scorer, search, job.runs, job.seed)
            invalid = search.best.invalid
    tuned = default if invalid else fixed.changed(search.best.setting)

    verdicts, verdict_runs = [], []
    for judged in filter(None, [references[: job.tuned_on], references[job.tuned_on :]]):
        verdict, before, after = judge(replace(scorer, references=judged), default, tuned, fresh)
        verdicts.append(verdict)
        verdict_runs += stage_rows("default", judged, before) + stage_rows("tuned", judged, after)

    opening = tuned.opening_of(tuned.build())
    notes += job.remarks
    for label in (reference.case.label for reference in references if not reference.proved):
        goal = "whole front" if references[0].case.resources else "optimum"
        notes += [f"The {goal} of {label} is not proved, so it is scored against the best known."]
    if invalid:
        notes.append("The best setting tried was invalid, so the default is kept.")
    return Tuning(
        algorithm=fixed.name,
        method=job.method,
        # None, which TOML cannot spell, is only ever a default.
        best={name: value for name, value in tuned.parameters.items() if value is not None},
        verdict=verdicts[0],
        test_verdict=verdicts[1] if len(verdicts) > 1 else None,
        runs=job.runs,
        evaluations=job.budget,
        seed=job.seed,
        out=folder,
        _label=labelled(fixed.name, 0 if fixed.earlier_revision else opening),
        _default=default,
        _factors=factors,
        _search=search,
        _references=scorer.references,
        _verdict_runs=verdict_runs,
        _remarks=notes,
        _inputs=job.inputs,
        _document_of=document_of,
    )


def _storage_notes(algorithm: str, study: str, studies: Sequence[str]) -> list[str]:
    others = [name for name in studies if name != study and name.rpartition("-")[0] == algorithm]
    if not others:
        return []
    return [
        f"This tuning is the study {study}. The storage also holds {listed(others)}, of an earlier "
        f"release's {algorithm} or of other problems or settings, whose trials are kept apart."
    ]


def _refuse_overlap(cases: Sequence[Case], held_out: Sequence[Case]) -> None:
    tuned_on = {case.digest: case.label for case in cases}
    for case in held_out:
        if case.digest in tuned_on:
            raise InputError(
                f"--test {case.label} is the same problem as {tuned_on[case.digest]}, which is "
                "tuned on; hold out another."
            )


def _factors(
    fixed: Method, method: str, file: Config, space: Mapping[str, Any] | None
) -> list[Factor]:
    if isinstance(replace(fixed, parameters={}).build(), Proof):
        raise InputError(f"{fixed.name} is no metaheuristic, so it has nothing to tune.")
    if not isinstance(space, Mapping | None):
        raise InputError("space must map parameters to their levels or ranges.")
    try:
        if table := space or file.space:
            return read_space(fixed, table)
    except InputError as error:
        raise InputError(f"{'' if space else f'{file.source}: '}{error}") from None
    if factors := (taguchi_space if method == "taguchi" else declared_space)(fixed):
        return factors
    raise InputError(
        f"{fixed.name} has no parameter left to tune: each is fixed or has no range. "
        "Name some under [space] in a config file."
    )


def _default(fixed: Method, factors: Sequence[Factor]) -> Method:
    """The setting to beat. It is the algorithm's own if the given one needs tuning to be valid."""
    if (fault := _fault(fixed)) is None:
        return fixed
    corners = islice(product(*(factor.levels for factor in factors)), _CORNERS_TRIED)
    if all(_fault(fixed.changed(setting_of(factors, values))) for values in corners):
        raise InputError(f"{fixed.name}: {fault}")
    opening = {key: value for key, value in fixed.parameters.items() if key == fixed.opening_key}
    return replace(fixed, parameters=opening)


def _fault(method: Method) -> str | None:
    try:
        method.build()
    except InputError as error:
        return str(error)
    return None


def _references(runner: Runner, cases: Sequence[Case]) -> list[Reference]:
    references = find_references(runner, cases)
    for reference in references:
        if reference.best.value is None:
            raise NoFeasibleDesignError(
                f"{reference.case.label}: no feasible design was found, so there is nothing to "
                "tune towards; `rapopt solve` tells what is short."
            )
    return references


def _config_text(result: Tuning) -> str:
    import tomli_w

    config = {
        "format": CONFIG_FORMAT,
        "algorithm": result.algorithm,
        "evaluations": result.evaluations,
        "parameters": result.best,
    }
    outcomes = {"better": "helped", "worse": "did worse than the default"}
    outcome = outcomes.get(result._outcome, "did not clearly help")
    return f"# From rapopt tune, where tuning {outcome}.\n{tomli_w.dumps(config)}"
