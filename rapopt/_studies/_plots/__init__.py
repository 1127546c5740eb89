"""Plots of studies. Each draws on a matplotlib `Axes`, and returns it."""

from ._convergence import plot_convergence
from ._main_effects import plot_main_effects
from ._trials import plot_importance, plot_tuning_history

__all__ = ["plot_convergence", "plot_importance", "plot_main_effects", "plot_tuning_history"]
