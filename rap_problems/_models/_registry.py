"""The models that a problem file may name."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .._core import InputError, refuse_taken_name, unknown
from .._description._system import System, place_of
from .._keys._subsystem import BUILT_IN_MODEL
from ._base import SubsystemModel
from ._batch import Batch
from ._fields import fields_of
from ._k_out_of_n import KOutOfN, KOutOfNBatch
from ._markov import MarkovModel
from ._reliability_redundancy import RELIABILITY_REDUNDANCY, ReliabilityRedundancy
from ._tabulated import batch_of_models

Model = TypeVar("Model", bound=type[SubsystemModel])
Models = Mapping[str, type[SubsystemModel]]

_models: dict[str, type[SubsystemModel]] = {
    BUILT_IN_MODEL: KOutOfN,
    RELIABILITY_REDUNDANCY: ReliabilityRedundancy,
}
_lent: ContextVar[Models | None] = ContextVar("lent models", default=None)


def register_model(name: str) -> Callable[[Model], Model]:
    """Make a subclass of `SubsystemModel` available as `model = "<name>"`."""
    if not isinstance(name, str) or not name:
        raise InputError('register_model takes a name, as in @register_model("majority").')

    def register(model: Model) -> Model:
        if not (isinstance(model, type) and issubclass(model, SubsystemModel)):
            raise InputError(f"model {name!r} must be a subclass of SubsystemModel.")
        needed = ["unavailability(self, ...)"]
        if issubclass(model, MarkovModel):
            needed = ["transitions(self, state, ...)", "is_up(self, state, ...)"]
        for method in needed:
            if not callable(getattr(model, method.partition("(")[0], None)):
                raise InputError(f"model {name!r} must define {method}.")
        fields_of(model)
        # A plug-in may have had that one's name first, and keeps it.
        if _models.get(name) is not ReliabilityRedundancy:
            refuse_taken_name("model", name, _models.get(name), model)
        _models[name] = model
        return model

    return register


def registered_models() -> Models:
    """Every model that a subsystem may name, here and now."""
    return {**_models, **(_lent.get() or {})}


@contextmanager
def using_models(models: Models) -> Iterator[None]:
    """Within the block these names mean these classes, as on a worker that lacks the plug-in."""
    token = _lent.set(models)
    try:
        yield
    finally:
        _lent.reset(token)


def model_classes(system: System) -> dict[str, type[SubsystemModel]]:
    """The users' models that the system names."""
    known, used = registered_models(), {}
    for position, subsystem in enumerate(system.subsystems):
        name = subsystem.model or BUILT_IN_MODEL
        if name not in known:
            raise InputError(
                f"{place_of(position, subsystem)}: {unknown('model', name, known)} "
                "A plug-in's model needs --plugin."
            )
        if name != BUILT_IN_MODEL:
            used[name] = known[name]
    return used


def make_batches(system: System) -> list[Batch]:
    """The built-in model's subsystems as one batch, and all others as another."""
    classes, positions = model_classes(system), defaultdict(list)
    for position, subsystem in enumerate(system.subsystems):
        positions[subsystem.model in classes].append(position)
    batches: list[Batch] = []
    if built_in := positions[False]:
        batches.append(KOutOfNBatch(system, built_in))
    if modelled := positions[True]:
        batches.append(batch_of_models(system, modelled, classes))
    return batches
