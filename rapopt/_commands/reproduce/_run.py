"""`reproduce`: the experiments of Jahromi and Arabi (2015), with the exact optima."""

import tomllib
from pathlib import Path

from algorithms._core import DEFAULT_EVALUATIONS
from algorithms._running import method_named
from rap_problems._description import parse_system
from rap_problems._examples import example_text
from tuning._runs import Runner, Task, find_references
from tuning._settings import SettingScorer
from tuning._statistics import rank_tests, take_samples
from tuning._taguchi import AVAILABILITY, PAPER_FACTORS, plan_of, rounds_needed, run_experiment

from ..._config import checked_seed, whole
from ..._studies._folder import Out, begin_or_resume, save
from ..._studies._inputs import cases_of, count
from ..._studies._request import Edition, Request
from ..._systems import LoadedProblem, Progress
from ._document import document_of
from ._paper import CLASSICS, INSTANCES, REPLICATIONS, TAGUCHI_INSTANCE, corrections
from ._result import Reproduction

_DEFAULT_RUNS = 100


def reproduce(
    *,
    runs: int | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    out: Out | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Reproduction:
    """Run the paper's two Taguchi experiments and its comparison, with `pso`, `sa` and `ga` added.

    By default each algorithm has 100 runs on each instance. The options are as for `compare`.
    """
    # Not through `load`, to which a file of an example's name comes first.
    instances = [
        LoadedProblem(name, parse_system(tomllib.loads(example_text(name)), name))
        for name in INSTANCES
    ]
    cases = cases_of(instances)
    methods = {name: method_named(name) for name in (*CLASSICS, "pso", "sa", "ga")}
    plans = {name: plan_of(PAPER_FACTORS[name]) for name in CLASSICS}
    runs = count("runs", runs, _DEFAULT_RUNS)
    budget = whole("evaluations", evaluations, 1) or DEFAULT_EVALUATIONS
    seed = checked_seed(seed)

    def work(runner: Runner, edition: Edition, folder: Path | None) -> Reproduction:
        runner.planned = len(cases) * (1 + len(methods) * runs)
        runner.planned += sum(rounds_needed(plan, REPLICATIONS) for plan in plans.values())
        references = find_references(runner, edition.cases)
        tuned_on = [references[INSTANCES.index(TAGUCHI_INSTANCE)]]
        experiments = {
            name: run_experiment(
                SettingScorer(runner, edition.methods[name], tuned_on, budget),
                plan,
                REPLICATIONS,
                seed,
                AVAILABILITY,
            )
            for name, plan in plans.items()
        }
        samples = take_samples(
            runner,
            references,
            edition.methods,
            range(seed, seed + runs),
            lambda best, method, each: Task(
                best.case, method, each, budget, stopping_value=best.stopping_value
            ),
        )
        result = Reproduction(
            rows=tuple(sample.summary() for of_problem in samples for sample in of_problem),
            tests=tuple(rank_tests([of_problem[: len(CLASSICS)] for of_problem in samples])),
            corrections=tuple(corrections(references)),
            runs=runs,
            evaluations=budget,
            seed=seed,
            out=folder,
            _samples=samples,
            _experiments=experiments,
            _remarks=edition.notes,
            _document_of=document_of,
        )
        if folder:
            save(folder, result)
        return result

    settings = {"evaluations": budget, "seed": seed}
    request = Request("reproduce", methods, cases, instances, lambda _: settings)
    return begin_or_resume(request, work, out, jobs, scheduler, progress)
