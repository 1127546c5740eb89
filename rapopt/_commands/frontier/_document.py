"""The document of a result of `frontier`, and its plot."""

from collections.abc import Iterator

from rap_problems._description import DECISIONS

from ... import _words as words
from ..._designs._assumptions import assumption_sections
from ..._designs._changes import change_in_words, changes_in_words, option_in_words
from ..._designs._sections import design_sections, size_of, title_of
from ..._rating import Rating
from ..._rendering import Document, Pick, Picker, Plot, Section, Table
from ..._rendering._canvas import (
    COLOURS,
    Axes,
    axes_or_new,
    expect,
    label,
    plain_log_axis,
    yearly_axis,
)
from ._result import Frontier

# A table spells out each design up to this many subsystems, and gives its totals beyond.
_MOST_SPELT_OUT = 10
# The rows that all the points' own tables may have together. Past that, they show only changes.
_MOST_ROWS = 20_000


def document_of(result: Frontier) -> Document:
    system, points, name = result.system, result.points, result.resource
    figures = [
        ("Designs", f"{len(points):,}{', thinned' if result.thinned else ''}"),
        ("Exact", "yes (proved)" if result.exact else "no"),
        ("Search", f"{result.algorithm}, {result.seconds:.3f} s"),
    ]
    if not points:
        sections = assumption_sections(system, result._assumptions, result._sources)
        return Document(title_of(system), result.notes[0], figures, sections, result.notes[1:])
    ends = [
        f"{words.yearly_loss(system, point._measured(system.measure)[1])} a year at a {name} of "
        f"{words.amount_of(system, name, point.usage[name])}"
        for point in (points[0], points[-1])
    ]
    loss = words.loss_name(system)
    answer = f"{loss.capitalize()} falls from {ends[0]} to {ends[1]}."
    if len(points) == 1:
        whole = result.exact and not result.thinned
        lead = "One design beats all others" if whole else "The search ended with one design"
        answer = f"{lead}: its {loss} is {ends[0]}."
    answer += f" No design {'' if result.exact else 'found '}with less {name} beats one of these."
    caption = f"The {loss} of each design, against its {name}."
    if result.thinned:
        caption += " There are more designs between those shown."
    plot = Plot(lambda ax: plot_frontier(result, ax), caption)
    best = design_sections(system, points[-1])
    sections = [
        Section("Trade-off", [Picker(plot, list(_picks(result)))]),
        *(Section(f"At the top end: {s.title.lower()}", s.blocks, detail=True) for s in best),
        Section("Designs", [_designs_table(result)]),
        *assumption_sections(system, result._assumptions, result._sources),
    ]
    return Document(title_of(system), answer, figures, sections, result.notes, deciding=1)


def _picks(result: Frontier) -> Iterator[Pick]:
    """For each point, its design and what it changes from the one before."""
    system, points, name = result.system, result.points, result.resource
    loss, places = words.loss_name(system), _frontier_points(result)
    for number, (before, point) in enumerate(zip([None, *points], points, strict=False), 1):
        down = point._measured(system.measure)[1]
        used = words.amount_of(system, name, point.usage[name])
        title = (
            f"Design {number:,} of {len(points):,}: {name} {used}, "
            f"{loss} {words.yearly_loss(system, down)} a year"
        )
        text = f"It has {size_of(point)}."
        if before:
            saved = words.yearly_loss(system, before._measured(system.measure)[1] - down)
            more = words.cost_of(system, name, point.usage[name] - before.usage[name])
            text += (
                f" For {more} more {name} than the one before, it saves {saved} of {loss} a year, "
                f"with {changes_in_words(before, point)}."
            )
        table = _changes_table(before, point, _MOST_ROWS // len(points))
        yield Pick(places[number - 1], title, [text, table])


def _changes_table(before: Rating | None, point: Rating, most_rows: int) -> Table:
    rows = [
        [new.name, option_in_words(new), change_in_words(old, new)]
        for old, new in zip((before or point).subsystems, point.subsystems, strict=True)
    ]
    caption = "What this design chooses for each subsystem."
    if len(rows) > most_rows:
        rows = [row for row in rows if row[2] or not before][:most_rows]
        caption = (
            f"Up to {most_rows:,} of the subsystems{' that change' if before else ''}. "
            "--output saves every design whole."
        )
    width = 3 if before else 2
    header = ["Subsystem", "Design", "Change from the one before"][:width]
    return Table(header, [row[:width] for row in rows], caption, labels=width)


def _designs_table(result: Frontier) -> Table:
    points, designs = result.points, [point.design for point in result.points]
    system = result.system
    measured = [point._measured(system.measure) for point in points]
    columns = {
        result.resource: [
            words.amount_of(system, result.resource, point.usage[result.resource])
            for point in points
        ],
        words.measure_name(system).capitalize(): words.availabilities(measured),
        f"{words.loss_name(system).capitalize()} a year": [
            words.yearly_loss(system, down) for _, down in measured
        ],
    }
    counts = {
        decision.label: [getattr(design, decision.name) for design in designs]
        for decision in DECISIONS
    }
    if designs[0].pool:
        counts["Repairmen"] = [(design.pool,) for design in designs]
    is_short = len(result.system.subsystems) <= _MOST_SPELT_OUT
    for name, rows in counts.items():
        if rows[0]:
            columns[name] = [words.spelt(r) if is_short else f"{words.total(r):,}" for r in rows]
    if is_short and designs[0].choices:
        columns["Choices"] = [
            "; ".join(
                ", ".join(map(str, choices.values())) for choices in design.choices or () if choices
            )
            for design in designs
        ]
    counted = "for each subsystem in turn" if is_short else "in all"
    caption = f"Every design of the frontier, with its counts {counted}."
    return Table(list(columns), list(zip(*columns.values(), strict=True)), caption, labels=0)


def plot_frontier(result: Frontier, ax: "Axes | None" = None) -> "Axes":
    """Downtime against the resource, with a dot for each design."""
    expect(result, "points", "frontier")
    ax = axes_or_new(ax)
    used, hours = zip(*_frontier_points(result), strict=True) if result.points else ((), ())
    # Steps say that nothing better lies between two designs.
    ax.step(
        used,
        hours,
        "o" if result.thinned else "o-",
        markersize=3.5,
        where="post",
        color=COLOURS[0],
        linewidth=1,
    )
    if hours and 0 < 20 * hours[-1] < hours[0]:
        ax.set_yscale("log")
        plain_log_axis(ax.yaxis)
    title = words.titled(result.system, result.resource, result.resource)
    ax.set(xlabel=label(title), ylabel=yearly_axis(result.system)[0])
    ax.grid(True)
    return ax


def _frontier_points(result: Frontier) -> list[tuple[float, float]]:
    """Where each design stands in the plot."""
    year, measure = yearly_axis(result.system)[1], result.system.measure
    return [
        (point.usage[result.resource], point._measured(measure)[1] * year)
        for point in result.points
    ]
