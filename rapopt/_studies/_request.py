"""What a command asks of a study, and one release's edition of that."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from algorithms._running import FIRST_REVISION, Method
from rap_problems import InputError
from rap_problems._core import is_built_in
from rap_problems._objectives import Availability
from rap_problems._problem import scorer_of
from tuning._runs import Case, code_digest, digest_of, imports_digest
from tuning._settings import check_storable

from .._reading._provenance import Provenance
from .._systems import Source, read_once, system_of
from ._inputs import plain_setting

Methods = Mapping[str, Method]
# All that decides how a study's runs end, as JSON data.
Identity = dict[str, Any]


def folder_name(identity: Identity) -> str:
    """The name of a study's folder, unless its user chooses one."""
    return f"{identity['command']}-{digest_of(identity)}"


@dataclass(frozen=True)
class Edition:
    """A study as one release makes it: with its algorithms, and its reading of the problems.

    It names the algorithms that have `changed` since, and the problems that it `read_otherwise`.
    """

    identity: Identity
    methods: Methods
    cases: Sequence[Case]
    changed: Sequence[str] = ()
    read_otherwise: Sequence[str] = ()
    notes: tuple[str, ...] = ()

    @property
    def current(self) -> bool:
        """Whether runs can be added. Those of any other edition can only be shown."""
        return not (self.changed or self.read_otherwise)


@dataclass(frozen=True)
class Request:
    """A command's algorithms and problems, as today's release takes them.

    `settings` gives the rest of its identity, for any release's methods. The last `held_out` cases
    are no part of that.
    """

    command: str
    methods: Methods
    cases: Sequence[Case]
    # What each case was made from, with its file read.
    problems: Sequence[Source]
    settings: Callable[[Methods], Identity]
    held_out: int = 0

    def identify(self, cases: Sequence[Case], by_label: Methods) -> Identity:
        """The identity of the study with such cases and methods."""
        cases, methods = cases[: len(cases) - self.held_out], by_label.values()
        if not cases:
            raise InputError(
                f"{self.command} needs at least one problem; name one, or give --suite."
            )
        for method in methods:
            for name, value in method.parameters.items():
                check_storable(name, value)
        revisions = {method.name: method.revision for method in methods}
        # First revisions go unsaid, so a study of unchanged algorithms keeps its identity.
        revisions = {name: number for name, number in revisions.items() if number != FIRST_REVISION}
        return {
            "command": self.command,
            "problems": [case.digest for case in cases],
            "algorithms": [method.name for method in methods],
            **({"revisions": revisions} if revisions else {}),
            "parameters": [plain_setting(method) for method in methods],
            "plugins": [code_digest(method.factory) for method in methods],
            **({"resources": list(cases[0].resources)} if cases[0].resources else {}),
            **self.settings(by_label),
        }

    @cached_property
    def todays_edition(self) -> Edition:
        identity = self.identify(self.cases, self.methods)
        code = [each for case in self.cases[: len(identity["problems"])] for each in case.code]
        if imports := imports_digest([*code, *(each.factory for each in self.methods.values())]):
            identity["imports"] = imports
        return Edition(identity, self.methods, self.cases)

    @cached_property
    def provenances(self) -> list[Provenance]:
        return [read_once(problem)[1] for problem in self.problems]

    @property
    def files(self) -> tuple[Path, ...]:
        return tuple(file for provenance in self.provenances for file in provenance.files)

    def problem_notes(self, edition: Edition) -> list[str]:
        """What today's reader and structures say of the problems that the edition has too."""
        notes: list[str] = []
        for then, now, provenance in zip(edition.cases, self.cases, self.provenances, strict=True):
            if then.digest == now.digest:
                notes += provenance.warnings
            if not is_built_in(now.structure):
                notes += scorer_of(now.problem()).constraints.notes()
        systems = (system_of(problem) for problem in self.problems if self.cases[0].resources)
        if any(system.objective != Availability.name for system in systems):
            notes.append("A problem's objective and target have no effect on its front.")
        return list(dict.fromkeys(notes))

    def source_of(self, place: int) -> str | None:
        """Stands for all that went into a case, and unlike its digest not for how it was read."""
        fingerprint = self.provenances[place].fingerprint
        return fingerprint and digest_of([fingerprint, *map(code_digest, self.cases[place].code)])
