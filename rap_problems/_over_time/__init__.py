"""How one design behaves in time: how often it fails, for how long, and how soon."""

from ._figures import TimeFigures, plot_curves, plot_times, time_figures

__all__ = ["TimeFigures", "plot_curves", "plot_times", "time_figures"]
