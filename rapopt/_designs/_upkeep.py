"""The sections that split a design's downtime by failure mode, and its costs by part."""

from collections.abc import Mapping
from functools import partial

from rap_problems import System
from rap_problems._description import objective_of

from .. import _words as words
from .._rating import Rating
from .._rendering import Block, Plot, Section, Table
from .._rendering._canvas import COLOURS, Axes, axes_or_new, label

_LONG_TABLE = 12
_LABELS = {"fixed": "Fixed yearly costs"}
# A smaller share of a subsystem's downtime is the rounding of the others.
_ROUNDING = 1e-9


def mode_sections(rating: Rating) -> list[Section]:
    found = []
    for subsystem in rating.subsystems:
        if not (subsystem.unavailability_by_mode and (whole := subsystem.unavailability)):
            continue
        parts = list(subsystem.unavailability_by_mode.items())
        if (rest := whole - sum(part for _, part in parts)) > _ROUNDING * whole:
            parts.append(("(no one mode)", rest))
        found += [(subsystem.name, mode, part, part / whole) for mode, part in parts]
    unit, times = words.downtimes([part for _, _, part, _ in found])
    rows = [
        [name, mode, time, words.percent(share)]
        for (name, mode, _, share), time in zip(found, times, strict=True)
    ]
    caption = (
        "Each subsystem's own downtime, by failure mode. Common causes and planned stops are due "
        "to no one mode."
    )
    table = Table(
        ["Subsystem", "Mode", f"{unit.capitalize()} a year", "Share"], rows, caption, labels=2
    )
    return (
        [Section("Downtime by mode", [table], detail=len(rows) > _LONG_TABLE, extra=True)]
        if rows
        else []
    )


def cost_sections(system: System, rating: Rating) -> list[Section]:
    """The total cost by part, or else the yearly cost, if there is either."""
    yearly, total = rating._yearly_cost_by_part, rating._total_cost_by_part(system)
    parts = {name: amount for name, amount in (total or yearly).items() if amount > 0}
    if not (parts and rating._has_figures):
        return []
    title, whole = "Total cost" if total else "Yearly cost", sum(parts.values())
    money = partial(words.cost_of, system, "cost")
    each_year = {name: money(amount) for name, amount in yearly.items()} if total else {}
    if each_year:
        each_year["downtime"] = money(total["downtime"] / objective_of(system).yearly_weight)
    rows = [
        [_label(name), each_year.get(name, ""), money(amount), words.percent(amount / whole)]
        for name, amount in parts.items()
    ]
    header = ["Part", "A year", "Present value" if system.discount_rate else title, "Share"]
    kept = range(len(header)) if each_year else (0, 2, 3)
    caption = f"The {title.lower()}, by what it is paid for."
    blocks: list[Block] = [
        Plot(
            partial(_draw_costs, parts, words.titled(system, "cost", title)),
            caption,
            (9, 0.9 + 0.27 * len(parts)),
        ),
        Table([header[i] for i in kept], [[row[i] for i in kept] for row in rows], caption),
    ]
    # Without yearly costs there are only two parts, which the terminal has no room for.
    return [Section(f"{title} by part", blocks, detail=not yearly, extra=True)]


def _label(part: str) -> str:
    return _LABELS.get(part, part.capitalize())


def _draw_costs(parts: Mapping[str, float], title: str, ax: "Axes | None") -> "Axes":
    ax = axes_or_new(ax)
    bars = ax.barh(list(map(_label, parts)), list(parts.values()), 0.7, color=COLOURS[0])
    ax.bar_label(bars, list(map(words.cost, parts.values())), padding=3)
    ax.set(xlabel=label(title), xlim=(0, 1.15 * max(parts.values())))
    ax.invert_yaxis()
    ax.grid(True, axis="x")
    return ax
