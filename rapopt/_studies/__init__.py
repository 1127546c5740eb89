"""The commands that make many runs: compare, tune and reproduce."""

from ._compare import compare
from ._comparison import Comparison
from ._plots import plot_convergence, plot_importance, plot_main_effects, plot_tuning_history
from ._reproduce import reproduce
from ._reproduction import Reproduction
from ._tune import tune
from ._tuning import Tuning

__all__ = [
    "Comparison",
    "Reproduction",
    "Tuning",
    "compare",
    "plot_convergence",
    "plot_importance",
    "plot_main_effects",
    "plot_tuning_history",
    "reproduce",
    "tune",
]
