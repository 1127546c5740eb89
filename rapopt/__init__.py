"""Choose the components and repairmen that make a repairable system most available."""

import importlib as _importlib
import typing as _typing

from ._siblings import refuse_hidden_packages as _refuse_hidden_packages

_refuse_hidden_packages()

if _typing.TYPE_CHECKING:
    from rap_problems import InputError

    from ._commands import algorithms, evaluate, examples, frontier, simulate, solve
    from ._commands._sensitivity import sensitivity
    from ._plots._capacity import plot_capacity
    from ._plots._causes import plot_causes
    from ._plots._convergence import plot_convergence
    from ._plots._critical_difference import plot_critical_difference
    from ._plots._design import plot_downtime, plot_limits
    from ._plots._frontier import plot_frontier
    from ._plots._main_effects import plot_main_effects
    from ._plots._mission import plot_mission
    from ._plots._over_time import plot_point_availability, plot_simulation
    from ._plots._sensitivity import plot_distribution, plot_tornado
    from ._plots._targets import plot_targets
    from ._plots._trials import plot_importance, plot_tuning_history
    from ._reading import load
    from ._results._comparison import Comparison
    from ._results._evaluation import Evaluation
    from ._results._frontier import Frontier
    from ._results._reproduction import Reproduction
    from ._results._result import Result
    from ._results._sensitivity import Sensitivity
    from ._results._simulation import Simulation
    from ._results._tuning import Tuning
    from ._studies import compare, reproduce, tune
    from ._warning import InputWarning

__version__ = "1.2.0.dev0"
__all__ = [
    "Comparison",
    "Evaluation",
    "Frontier",
    "InputError",
    "InputWarning",
    "Reproduction",
    "Result",
    "Sensitivity",
    "Simulation",
    "Tuning",
    "algorithms",
    "compare",
    "evaluate",
    "examples",
    "frontier",
    "load",
    "plot_capacity",
    "plot_causes",
    "plot_convergence",
    "plot_critical_difference",
    "plot_distribution",
    "plot_downtime",
    "plot_frontier",
    "plot_importance",
    "plot_limits",
    "plot_main_effects",
    "plot_mission",
    "plot_point_availability",
    "plot_simulation",
    "plot_targets",
    "plot_tornado",
    "plot_tuning_history",
    "reproduce",
    "sensitivity",
    "simulate",
    "solve",
    "tune",
]
# A name's module is imported when the name is first used, so that a quick job imports little.
_HOMES = {
    "Comparison": "._results._comparison",
    "Evaluation": "._results._evaluation",
    "Frontier": "._results._frontier",
    "InputError": "rap_problems",
    "InputWarning": "._warning",
    "Reproduction": "._results._reproduction",
    "Result": "._results._result",
    "Sensitivity": "._results._sensitivity",
    "Simulation": "._results._simulation",
    "Tuning": "._results._tuning",
    "algorithms": "._commands",
    "compare": "._studies",
    "evaluate": "._commands",
    "examples": "._commands",
    "frontier": "._commands",
    "load": "._reading",
    "plot_capacity": "._plots._capacity",
    "plot_causes": "._plots._causes",
    "plot_convergence": "._plots._convergence",
    "plot_critical_difference": "._plots._critical_difference",
    "plot_distribution": "._plots._sensitivity",
    "plot_downtime": "._plots._design",
    "plot_frontier": "._plots._frontier",
    "plot_importance": "._plots._trials",
    "plot_limits": "._plots._design",
    "plot_main_effects": "._plots._main_effects",
    "plot_mission": "._plots._mission",
    "plot_point_availability": "._plots._over_time",
    "plot_simulation": "._plots._over_time",
    "plot_targets": "._plots._targets",
    "plot_tornado": "._plots._sensitivity",
    "plot_tuning_history": "._plots._trials",
    "reproduce": "._studies",
    "sensitivity": "._commands._sensitivity",
    "simulate": "._commands",
    "solve": "._commands",
    "tune": "._studies",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_importlib.import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
