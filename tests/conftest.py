import pytest

from algorithms._running import _registry as algorithm_registry
from rap_problems._models import _registry as model_registry
from rap_problems._problem import _registry as structure_registry


@pytest.fixture(autouse=True)
def own_registries(monkeypatch):
    """What a plug-in registers ends with the test."""
    for module, name in (
        (algorithm_registry, "_factories"),
        (model_registry, "_models"),
        (structure_registry, "_classes"),
    ):
        monkeypatch.setattr(module, name, dict(getattr(module, name)))
