"""Choose the components and repairmen that make a repairable system most available."""

import importlib as _importlib
import typing as _typing

from ._siblings import refuse_hidden_packages as _refuse_hidden_packages

_refuse_hidden_packages()

if _typing.TYPE_CHECKING:
    from rap_problems import InputError

    from ._commands.algorithms._run import algorithms
    from ._commands.check._result import Check
    from ._commands.check._run import check
    from ._commands.compare._plots import plot_critical_difference, plot_fronts, plot_targets
    from ._commands.compare._result import Comparison
    from ._commands.compare._run import compare
    from ._commands.concepts._document import plot_concepts
    from ._commands.concepts._result import Concepts
    from ._commands.concepts._run import concepts
    from ._commands.evaluate._document import plot_mission, plot_point_availability
    from ._commands.evaluate._result import Evaluation
    from ._commands.evaluate._run import evaluate
    from ._commands.examples._run import examples
    from ._commands.frontier._plots import plot_frontier
    from ._commands.frontier._result import Frontier
    from ._commands.frontier._run import frontier
    from ._commands.reproduce._result import Reproduction
    from ._commands.reproduce._run import reproduce
    from ._commands.sensitivity._plots import plot_distribution, plot_tornado
    from ._commands.sensitivity._result import Sensitivity
    from ._commands.sensitivity._run import sensitivity
    from ._commands.simulate._plots import plot_outages, plot_simulation, plot_years
    from ._commands.simulate._result import Simulation
    from ._commands.simulate._run import simulate
    from ._commands.solve._result import Result
    from ._commands.solve._run import solve
    from ._commands.tune._document import plot_importance, plot_tuning_history
    from ._commands.tune._result import Tuning
    from ._commands.tune._run import tune
    from ._designs._plots import plot_capacity, plot_causes, plot_downtime, plot_limits
    from ._reading import load
    from ._studies._repeated_runs import plot_convergence
    from ._studies._taguchi import plot_main_effects
    from ._warning import InputWarning

__version__ = "1.2.0"
__all__ = [
    "Check",
    "Comparison",
    "Concepts",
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
    "check",
    "compare",
    "concepts",
    "evaluate",
    "examples",
    "frontier",
    "load",
    "plot_capacity",
    "plot_causes",
    "plot_concepts",
    "plot_convergence",
    "plot_critical_difference",
    "plot_distribution",
    "plot_downtime",
    "plot_frontier",
    "plot_fronts",
    "plot_importance",
    "plot_limits",
    "plot_main_effects",
    "plot_mission",
    "plot_outages",
    "plot_point_availability",
    "plot_simulation",
    "plot_targets",
    "plot_tornado",
    "plot_tuning_history",
    "plot_years",
    "reproduce",
    "sensitivity",
    "simulate",
    "solve",
    "tune",
]
# A name's module is imported when the name is first used, so that a quick job imports little.
_HOMES = {
    "._commands.algorithms._run": ["algorithms"],
    "._commands.check._result": ["Check"],
    "._commands.check._run": ["check"],
    "._commands.compare._plots": ["plot_critical_difference", "plot_fronts", "plot_targets"],
    "._commands.compare._result": ["Comparison"],
    "._commands.compare._run": ["compare"],
    "._commands.concepts._document": ["plot_concepts"],
    "._commands.concepts._result": ["Concepts"],
    "._commands.concepts._run": ["concepts"],
    "._commands.evaluate._document": ["plot_mission", "plot_point_availability"],
    "._commands.evaluate._result": ["Evaluation"],
    "._commands.evaluate._run": ["evaluate"],
    "._commands.examples._run": ["examples"],
    "._commands.frontier._plots": ["plot_frontier"],
    "._commands.frontier._result": ["Frontier"],
    "._commands.frontier._run": ["frontier"],
    "._commands.reproduce._result": ["Reproduction"],
    "._commands.reproduce._run": ["reproduce"],
    "._commands.sensitivity._plots": ["plot_distribution", "plot_tornado"],
    "._commands.sensitivity._result": ["Sensitivity"],
    "._commands.sensitivity._run": ["sensitivity"],
    "._commands.simulate._plots": ["plot_outages", "plot_simulation", "plot_years"],
    "._commands.simulate._result": ["Simulation"],
    "._commands.simulate._run": ["simulate"],
    "._commands.solve._result": ["Result"],
    "._commands.solve._run": ["solve"],
    "._commands.tune._document": ["plot_importance", "plot_tuning_history"],
    "._commands.tune._result": ["Tuning"],
    "._commands.tune._run": ["tune"],
    "._designs._plots": ["plot_capacity", "plot_causes", "plot_downtime", "plot_limits"],
    "._reading": ["load"],
    "._studies._repeated_runs": ["plot_convergence"],
    "._studies._taguchi": ["plot_main_effects"],
    "._warning": ["InputWarning"],
    "rap_problems": ["InputError"],
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(_importlib.import_module(home, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
