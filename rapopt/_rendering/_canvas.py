"""What all plots share: their axes, their colours, and text that stays text."""

from typing import TYPE_CHECKING, TypeAlias

from rap_problems import InputError, System
from rap_problems._capacity import curve_of
from rap_problems._description import PRODUCTION

from .._words import HOURS_A_YEAR, output_unit

if TYPE_CHECKING:
    import matplotlib.axes
    from matplotlib.axis import Axis


# By its name only, since matplotlib is slow to import.
Axes: TypeAlias = "matplotlib.axes.Axes"
# Okabe and Ito's colours, which readers with any colour vision can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#c9bc20")
# With more dots than this, they are one image and not a shape each.
MOST_SHAPES = 1_000
_LONGEST_LABEL = 32


def axes_or_new(ax: "Axes | None") -> "Axes":
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax


def expect(result: object, attribute: str, commands: str) -> None:
    """Refuse a result that lacks what the plot is drawn from."""
    if not hasattr(result, attribute):
        raise InputError(f"this plot takes a result of {commands}, not a {type(result).__name__}.")


def yearly_axis(system: System) -> tuple[str, float]:
    """The title of an axis of what is lost in a year, and the amount of it for a U of 1."""
    if system.measure == PRODUCTION:
        return f"Shortfall ({label(output_unit(system))} a year)", HOURS_A_YEAR * curve_of(
            system
        ).mean
    return "Downtime (hours a year)", HOURS_A_YEAR


def plain_log_axis(axis: "Axis") -> None:
    """Mark a logarithmic axis with plain numbers, at 1, 2 and 5 where there is room."""
    from matplotlib import ticker

    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
    axis.set_major_formatter(lambda value, _: f"{value:,.10g}" if value > 1e-5 else f"{value:.0e}")
    axis.set_minor_formatter(ticker.NullFormatter())


def label(text: str) -> str:
    """A user's text as matplotlib must get it: on one short line, and never read as a formula."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    if len(text) > _LONGEST_LABEL:
        half = _LONGEST_LABEL // 2
        text = f"{text[:half]}…{text[1 - half :]}"
    # A legend drops a label that starts with an underscore.
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
