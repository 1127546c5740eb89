"""The problems that `--suite` adds to a study."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from rap_problems import InputError, System
from rap_problems._core import unknown
from rap_problems._description import to_data
from rap_problems._suites import SUITES
from tuning._runs import digest_of

from .._reading import load
from .._reading._provenance import provenance_of
from .._systems import LoadedProblem, Source


@dataclass(frozen=True)
class LoadedSuite:
    """A suite whose problems have been read already, with a command's flags applied."""

    problems: Sequence[LoadedProblem]


Suites = str | Iterable[str | LoadedSuite] | None


def suite_problems(suites: Suites, beside: Iterable[Source]) -> list[LoadedProblem]:
    """Each problem of the suites once, less those that the user has named `beside` them."""
    if suites is None:
        return []
    given = [suites] if isinstance(suites, str) or not isinstance(suites, Iterable) else suites
    loaded = [each if isinstance(each, LoadedSuite) else load_suite(each, _read) for each in given]
    problems = {problem.path: problem for suite in loaded for problem in suite.problems}
    named = {os.fspath(source) for source in beside if not isinstance(source, System)}
    return [problem for label, problem in problems.items() if label not in named]


def load_suite(name: str, read: Callable[[str], LoadedProblem]) -> LoadedSuite:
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
    return LoadedSuite(problems)


def _read(label: str) -> LoadedProblem:
    system = load(label)
    return LoadedProblem(label, system, provenance_of(system))
