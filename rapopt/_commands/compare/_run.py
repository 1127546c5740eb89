"""`compare`: many seeded runs of several algorithms on several problems."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from algorithms._core import DEFAULT_EVALUATIONS
from algorithms._running import (
    AUTO_SECONDS,
    Method,
    Proof,
    algorithm_names,
    labelled,
    method_named,
    refuse_opening,
    run_method,
)
from rap_problems import InputError
from rap_problems._core import listed
from tuning._runs import Case, Runner, Task, find_references
from tuning._statistics import rank_overall, rank_tests, take_samples

from ..._config import Config, checked_seed, read_config, seconds, split_algorithm, whole
from ..._rendering._latex import latex
from ..._studies._folder import Out, begin_or_resume, save
from ..._studies._inputs import (
    Problems,
    Resources,
    Suites,
    as_list,
    cases_of,
    count,
    labels_of,
    read_all,
    resources_of,
    suite_problems,
)
from ..._studies._request import Edition, Methods, Request
from ..._systems import Progress
from ..._writing import csv_bytes
from ._document import document_of, paper_tables
from ._ioh import ioh_notes, ioh_rows
from ._result import Comparison

Choice = str | os.PathLike[str]

_DEFAULT_RUNS = 30
_SECONDS_TO_SPARE = 1.5


def compare(
    problems: Problems = (),
    algorithms: Choice | Iterable[Choice] = (),
    *,
    runs: int | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    out: Out | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    suite: Suites = (),
    opening: float | None = None,
    resource: Resources = None,
) -> Comparison:
    """Run each algorithm on each problem with the seeds `seed`, `seed + 1` and so on.

    An algorithm is a registered name or a config file, and may set parameters in place, as in
    "sa chains=1". `suite` names one or more suites, whose problems come after `problems`.
    `opening` is the share of every metaheuristic's runs that ils takes first.
    With `resource`, a name or a list of up to three, each run is judged by the front that it finds.

    By default there are 30 runs of 10,000 evaluations. With `out`, each run is saved in that folder
    as it ends and the same call resumes; the tables and `report.html` go there too. Runs are made
    in `jobs` processes (-1 for every core), or on the Dask cluster at `scheduler`, with the same
    results.
    """
    problems = read_all(problems)
    problems += suite_problems(suite, beside=problems)
    resources = resources_of(resource)
    cases, configs = cases_of(problems, resources), _configs(algorithms)
    methods = {label: config.method().with_opening(opening) for label, config in configs.items()}
    runs = count("runs", runs, _DEFAULT_RUNS)
    budget = whole("evaluations", evaluations, 1) or _agreed(configs, "evaluations")
    budget = budget or DEFAULT_EVALUATIONS
    seed = checked_seed(_agreed(configs, "seed") if seed is None else seed)
    limit = None if time_limit == math.inf else seconds("time limit", time_limit)
    methods = _checked_and_labelled(cases, methods)
    notes = []
    if opening and (unopened := [label for label, each in methods.items() if not each.opening_key]):
        notes.append(f"The opening has no effect on {listed(unopened)}.")
    if opening is not None and any("opening" in each.parameters for each in configs.values()):
        notes.append(f"The opening of {opening:g} holds for all, in place of an algorithm's own.")
    # Under a time limit, the search for an optimum may add only a tenth to the runs' time.
    for_optimum = limit and min(_SECONDS_TO_SPARE + limit * runs * len(methods) / 10, AUTO_SECONDS)

    def work(runner: Runner, edition: Edition, folder: Path | None) -> Comparison:
        runner.planned = len(cases) * (1 + len(methods) * runs)
        samples = take_samples(
            runner,
            find_references(runner, edition.cases, for_optimum),
            edition.methods,
            range(seed, seed + runs),
            lambda reference, method, each: Task(reference.case, method, each, budget, limit),
        )
        # Runs for a front have no one value that improves.
        has_ioh = folder and not resources
        result = Comparison(
            rows=tuple(sample.summary() for of_problem in samples for sample in of_problem),
            tests=tuple(test for of_problem in samples for test in rank_tests([of_problem])),
            runs=runs,
            evaluations=budget,
            seed=seed,
            time_limit=limit,
            resources=resources,
            out=folder,
            _samples=samples,
            _methods=edition.methods,
            _warnings=(*edition.notes, *notes, *(ioh_notes(samples) if has_ioh else ())),
            _overall=rank_overall(samples),
            _inputs=request.files,
            _document_of=document_of,
        )
        if folder:
            files = {"tables.tex": latex(paper_tables(result)).encode()}
            if has_ioh:
                files["ioh.csv"] = csv_bytes(ioh_rows(samples))
            save(folder, result, files)
        return result

    settings = {"evaluations": budget, "seed": seed, "time_limit": limit}
    request = Request("compare", methods, cases, problems, lambda _: settings)
    return begin_or_resume(request, work, out, jobs, scheduler, progress)


def _configs(algorithms: Choice | Iterable[Choice]) -> dict[str, Config]:
    if not (choices := as_list("algorithm", algorithms)):
        raise InputError("compare needs at least one algorithm; name each with -a.")
    configs = {}
    for label, choice in zip(labels_of("algorithm", choices), choices, strict=True):
        name, in_place = split_algorithm(choice) if isinstance(choice, str) else (choice, {})
        if isinstance(name, str) and (name in algorithm_names() or not Path(name).suffix):
            label, config = str(choice), Config(algorithm=method_named(name).name)
        else:
            config = read_config(name)
        if config.algorithm is None:
            raise InputError(f'{name}: algorithm is missing; add a line such as algorithm = "sa".')
        if in_place:
            label = str(choice)
            config = replace(config, parameters=config.method(None, in_place).parameters)
        configs[label] = config
    return configs


def _agreed(configs: Mapping[str, Config], key: str) -> int | None:
    """What the config files say of `key`. It holds for all, or the comparison would be unfair."""
    stated = {
        label: vars(each)[key] for label, each in configs.items() if vars(each)[key] is not None
    }
    if len(set(stated.values())) > 1:
        listing = ", ".join(f"{label} has {value}" for label, value in stated.items())
        raise InputError(f"the config files differ in {key} ({listing}); give --{key} for all.")
    return next(iter(stated.values()), None)


def _checked_and_labelled(cases: Sequence[Case], methods: Methods) -> dict[str, Method]:
    """The methods, under labels that tell of any opening.

    This finds a setting that is invalid, or a problem that an exact method cannot take.
    """
    checked = {}
    for label, method in methods.items():
        place = label
        if any(case.resources for case in cases):
            refuse_opening(method)
        try:
            if isinstance(algorithm := method.build(), Proof):
                for case in cases:
                    place = f"{label} on {case.label}"
                    run_method(case.problem(), method, 0, 1, time_limit=0)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        checked[labelled(label, method.opening_of(algorithm))] = method
    return checked
