"""Choose the components and repairmen that make a repairable system most available."""

import importlib as _importlib
import typing as _typing

from ._siblings import refuse_hidden_packages as _refuse_hidden_packages

_refuse_hidden_packages()

if _typing.TYPE_CHECKING:
    from rap_problems import InputError

    from ._commands import algorithms, evaluate, examples, frontier, simulate, solve
    from ._plots._design import plot_downtime, plot_limits
    from ._plots._frontier import plot_frontier
    from ._plots._over_time import plot_point_availability, plot_simulation
    from ._reading import InputWarning, load
    from ._results import Evaluation, Frontier, Result, Simulation
    from ._studies import (
        Comparison,
        Reproduction,
        Tuning,
        compare,
        plot_convergence,
        plot_importance,
        plot_main_effects,
        plot_tuning_history,
        reproduce,
        tune,
    )

__version__ = "1.1.0.dev0"
__all__ = [
    "Comparison",
    "Evaluation",
    "Frontier",
    "InputError",
    "InputWarning",
    "Reproduction",
    "Result",
    "Simulation",
    "Tuning",
    "algorithms",
    "compare",
    "evaluate",
    "examples",
    "frontier",
    "load",
    "plot_convergence",
    "plot_downtime",
    "plot_frontier",
    "plot_importance",
    "plot_limits",
    "plot_main_effects",
    "plot_point_availability",
    "plot_simulation",
    "plot_tuning_history",
    "reproduce",
    "simulate",
    "solve",
    "tune",
]
# Searched in this order when a name is first used, so that a quick job imports little.
_HOMES = (
    "._reading",
    "rap_problems",
    "._commands",
    "._results",
    "._plots._design",
    "._plots._frontier",
    "._plots._over_time",
    "._studies",
)


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in _HOMES:
            if hasattr(module := _importlib.import_module(home, __name__), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
