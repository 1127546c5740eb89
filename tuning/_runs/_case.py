"""A problem as a study holds it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass

from rap_problems import RedundancyProblem, SubsystemModel, System
from rap_problems._description import to_data
from rap_problems._models import using_models
from rap_problems._problem import space_of

from ._plugin_code import code_digest


@dataclass(frozen=True)
class Case:
    """One of a study's problems, in a form that can be sent to a worker.

    `digest` stands for the content, so a moved or renamed file is still the same problem.

    The classes of its structure and its models are kept, since a worker's registries may lack them.
    """

    label: str
    system: System
    structure: type[RedundancyProblem]
    models: Mapping[str, type[SubsystemModel]]
    digest: str
    # The resources that are traded for the loss, if runs are to find a front.
    resources: tuple[str, ...] = ()

    @property
    def code(self) -> list[object]:
        """The classes that the problem needs, any of which may be a plug-in's."""
        return [self.structure, *self.models.values()]

    def problem(self) -> RedundancyProblem:
        """A new problem, which has computed nothing yet."""
        with using_models(self.models):
            return self.structure(self.system)


def case_of(label: str, problem: RedundancyProblem, resources: tuple[str, ...] = ()) -> Case:
    models = space_of(problem).model_classes
    # Units are only labels.
    data = {key: value for key, value in to_data(problem.system).items() if key != "units"}
    content: list[object] = [data, *map(code_digest, [type(problem), *models.values()])]
    content += [resources] if resources else []
    return Case(label, problem.system, type(problem), models, digest_of(content), resources)


def digest_of(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:12]
