"""Ways to find a design: pymoo algorithms and operators, exact solvers, and their registry."""

import importlib as _importlib
import typing as _typing

from ._core import Parameter
from ._running import _builtin as _builtin
from ._running import register_algorithm

if _typing.TYPE_CHECKING:
    from ._pymoo import *  # noqa: F403

__all__ = [  # noqa: F405
    "GA",
    "ILS",
    "PSO",
    "SA",
    "ClassicPSO",
    "ClassicSA",
    "ExchangeMutation",
    "FeasibleSampling",
    "LimitRepair",
    "Parameter",
    "SubsystemCrossover",
    "classic_fitness",
    "register_algorithm",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_importlib.import_module("._pymoo", __name__), name)
