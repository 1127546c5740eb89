"""A study's problems, suites, algorithms and counts, checked before any run is made."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from algorithms._running import Method
from rap_problems import InputError, RedundancyProblem, System, make_problem
from rap_problems._core import unknown
from rap_problems._description import to_data
from rap_problems._keys import first_repeat
from rap_problems._problem import (
    checked_resources,
    for_a_front,
    problem_class,
    refuse_several_objectives,
    traded_columns,
)
from rap_problems._suites import SUITES
from tuning._runs import Case, case_of, digest_of

from .._config import whole
from .._reading._load import load_for_study
from .._systems import LoadedProblem, Source, located, read_once, system_of

Problems = Source | Iterable[Source]
# The command line gives a suite as its problems, which it has read with its flags applied.
Suites = str | Iterable[str | LoadedProblem] | None
Resources = str | Iterable[str] | None
MOST_RUNS = 100_000


def as_list(noun: str, given: Any) -> list[Any]:
    """One name or file, or several, as a list."""
    if not isinstance(given, os.PathLike | System | Iterable):
        raise InputError(f"{noun}s must be one or a list of them, not a {type(given).__name__}.")
    sources = [given] if isinstance(given, str | os.PathLike | System) else list(given)
    for source in sources:
        if not isinstance(source, str | os.PathLike | System):
            raise InputError(
                f"each {noun} must be a name or a file, not a {type(source).__name__}."
            )
    return sources


def labels_of(noun: str, sources: Sequence[Source]) -> list[str]:
    """Short, distinct names: a file's name, or its path where two files share one."""
    names = [
        source.name or f"{noun} {place}" if isinstance(source, System) else Path(source).name
        for place, source in enumerate(sources, 1)
    ]
    labels = []
    for place, (name, source) in enumerate(zip(names, sources, strict=True), 1):
        longer = f"{name} ({place})" if isinstance(source, System) else os.fspath(source)
        labels.append(name if names.count(name) == 1 else longer)
    if (repeat := first_repeat(labels)) is not None:
        raise InputError(f"the {noun} {labels[repeat]} is given twice; keep one.")
    return labels


def read_all(problems: Problems) -> list[Source]:
    """The problems, with their files read."""
    return [read_once(source, load_for_study)[0] for source in as_list("problem", problems)]


def resources_of(resource: Resources) -> tuple[str, ...]:
    """The resources of a study of fronts, and none for any other."""
    return () if resource is None else checked_resources(resource)


def cases_of(sources: Sequence[Source], resources: tuple[str, ...] = ()) -> list[Case]:
    cases = []
    for label, source in zip(labels_of("problem", sources), sources, strict=True):
        system = system_of(source)
        try:
            with located(label):
                cases.append(case_of(label, _checked_problem(system, resources), resources))
        except InputError as error:
            raise InputError(read_once(source)[1].refusal or str(error)) from None
    return cases


def _checked_problem(system: System, resources: tuple[str, ...]) -> RedundancyProblem:
    if resources:
        traded_columns(problem := problem_class(system)(for_a_front(system)), resources)
    else:
        refuse_several_objectives(problem := make_problem(system))
    return problem


def count(name: str, value: int | None, default: int) -> int:
    """A number of runs or trials."""
    number = whole(name, value, 1) or default
    if number > MOST_RUNS:
        raise InputError(f"{name} is {number:,}; the most is {MOST_RUNS:,}.")
    return number


def plain_setting(method: Method) -> dict[str, Any]:
    """Every parameter's value. One that JSON cannot hold, such as inf, is given as text."""

    def plain(value: object) -> object:
        finite = isinstance(value, float) and math.isfinite(value)
        return value if finite or isinstance(value, int | str | None) else repr(value)

    return {name: plain(value) for name, value in method.setting.items()}


def suite_problems(suites: Suites, beside: Iterable[Source]) -> list[LoadedProblem]:
    """Each problem of the suites once, less those that the user has named `beside` them."""
    if suites is None:
        return []
    given = [suites] if isinstance(suites, str) or not isinstance(suites, Iterable) else suites
    loaded = [[suite] if isinstance(suite, LoadedProblem) else load_suite(suite) for suite in given]
    problems = {problem.path: problem for suite in loaded for problem in suite}
    named = {os.fspath(source) for source in beside if not isinstance(source, System)}
    return [problem for label, problem in problems.items() if label not in named]


def load_suite(
    name: str, read: Callable[[str], LoadedProblem] = LoadedProblem.read
) -> list[LoadedProblem]:
    """The suite of that name, with each problem as `read` gives it for its label."""
    if not isinstance(name, str) or name not in SUITES:
        raise InputError(unknown("suite", name, SUITES))
    problems = [read(label) for label in SUITES[name].problems]
    # One problem that counted as several would make the tests over the problems too sure.
    labels: dict[str, str] = {}
    for problem in problems:
        content = digest_of({**to_data(problem.system), "name": None})
        if (first := labels.setdefault(content, problem.path)) != problem.path:
            raise InputError(
                f"--suite {name}: with these flags, {first} and {problem.path} are the same "
                "problem; leave out the flag, or name the problems that you want one by one."
            )
    return problems
