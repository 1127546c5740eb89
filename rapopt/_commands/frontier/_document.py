"""The document of a result of `frontier`."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from rap_problems._core import joined
from rap_problems._description import DECISIONS

from ... import _words as words
from ..._designs._assumptions import assumption_sections
from ..._designs._changes import change_in_words, changes_in_words, option_in_words
from ..._designs._sections import design_sections, size_of, title_of, total_of
from ..._rating import Rating, SubsystemRating
from ..._rendering import Block, Document, Pick, Picker, Plot, Section, Table
from ._plots import figures_along, plot_frontier
from ._result import Frontier

# A table spells out each design up to this many subsystems, and gives its totals beyond.
_MOST_SPELT_OUT = 10
# The rows that all the points' own tables may have together. Past that, they show only changes.
_MOST_ROWS = 20_000


def document_of(result: Frontier) -> Document:
    system, points = result.system, result.points
    figures = [
        ("Designs", f"{len(points):,}{', thinned' if result.thinned else ''}"),
        ("Exact", "yes (proved)" if result.exact else "no"),
        ("Search", f"{result.algorithm}, {result.seconds:.3f} s"),
    ]
    if not points:
        sections = assumption_sections(system, result._assumptions, result._sources)
        return Document(title_of(system), result.notes[0], figures, sections, result.notes[1:])
    top = min(points, key=lambda point: point.value)
    sections = [
        Section("Trade-off", _plots(result)),
        *(
            Section(f"At the top end: {section.title.lower()}", section.blocks, detail=True)
            for section in design_sections(system, top)
        ),
        Section("Designs", [_designs_table(result)]),
        *assumption_sections(system, result._assumptions, result._sources),
    ]
    return Document(title_of(system), _answer(result, top), figures, sections, result.notes, 1)


def _answer(result: Frontier, top: Rating) -> str:
    system, points, loss = result.system, result.points, words.loss_name(result.system)
    ends = [
        f"{words.yearly_loss(system, point._measured(system.measure)[1])} a year at "
        + joined([f"a {name} of {_used(result, point, name)}" for name in result.resources])
        for point in (max(points, key=lambda point: point.value), top)
    ]
    answer = f"{loss.capitalize()} falls from {ends[0]} to {ends[1]}."
    if len(points) == 1:
        whole = result.exact and not result.thinned
        lead = "One design beats all others" if whole else "The search ended with one design"
        answer = f"{lead}: its {loss} is {ends[0]}."
    design = "design" if result.exact else "design found"
    if len(result.resources) == 1:
        return f"{answer} No {design} with less {result.resource} beats one of these."
    return (
        f"{answer} No {design} beats one of these in {joined([loss, *result.resources])} at once."
    )


def _used(result: Frontier, point: Rating, name: str) -> str:
    return words.amount_of(result.system, name, point.usage[name])


def _plots(result: Frontier) -> list[Block]:
    """With several resources: a map of each pair, and then each one beside the loss."""
    loss, names = words.loss_name(result.system), result.resources
    more = " There are more designs between those shown." if result.thinned else ""
    if len(names) == 1:
        caption = f"The {loss} of each design, against its {result.resource}.{more}"
        return [Picker(Plot(partial(plot_frontier, result), caption), list(_picks(result)))]
    maps = [
        Plot(
            partial(plot_frontier, result, x=x, y=y),
            f"Each design by its {x} and its {y}. Along one colour, the one is traded for the "
            f"other at the same {loss}.{more}",
            (9, 4.6),
        )
        for x, y in combinations(names, 2)
    ]
    sides = [
        Plot(
            partial(plot_frontier, result, x=x), f"The {loss} of each against its {x}.", (4.5, 3.6)
        )
        for x in names
    ]
    return [*maps, *sides]


def _picks(result: Frontier) -> Iterator[Pick]:
    """For each point, its design and what it changes from the one before."""
    system, points, name = result.system, result.points, result.resource
    loss = words.loss_name(system)
    places = list(zip(figures_along(result, name)[0], figures_along(result, None)[0], strict=True))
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
    unit, losses = words.yearly_losses(system, [down for _, down in measured])
    columns = {
        **{name: [_used(result, point, name) for point in points] for name in result.resources},
        words.measure_name(system).capitalize(): words.availabilities(measured),
        f"{words.loss_name(system).capitalize()} a year ({unit})": losses,
    }
    is_short = len(result.system.subsystems) <= _MOST_SPELT_OUT
    for decision in DECISIONS:
        if decision.name == "repairmen" and designs[0].pool:
            columns[decision.label] = [f"{design.pool:,}" for design in designs]
        elif getattr(designs[0], decision.name):
            columns[decision.label] = [
                words.spelt(getattr(point.design, decision.name))
                if is_short
                else f"{total_of(point, decision.name):,}"
                for point in points
            ]
    if is_short and designs[0].types and len(result.resources) > 1:
        # No picker shows them then.
        columns["Types"] = [
            "; ".join(words.types_text(types) for types in design.types or () if types)
            for design in designs
        ]
    if is_short and designs[0].choices:
        columns["Choices"] = [
            "; ".join(_choices_of(each) for each in point.subsystems if each.choices)
            for point in points
        ]
    counted = "for each subsystem in turn" if is_short else "in all"
    caption = f"Every design of the frontier, with its counts {counted}."
    return Table(list(columns), list(zip(*columns.values(), strict=True)), caption, labels=0)


def _choices_of(subsystem: SubsystemRating) -> str:
    values = (subsystem.choices or {}).values()
    short = (f"{value:.6g}" if isinstance(value, float) else str(value) for value in values)
    return ", ".join(subsystem._actions.values() or short)
