"""The document of a result of `concepts`: which wins and by how much, and what differs."""

from functools import partial

from rap_problems._core import joined, listed
from rap_problems._description import objective_of

from ... import _words as words
from ..._rating import Rating
from ..._rendering import Block, Document, Plot, Section, Table
from ..._rendering._canvas import COLOURS, Axes, axes_or_new, expect, label, plain_log_axis
from ._differences import differences
from ._result import Concept, Concepts

# The terminal shows so many differences, and a page so many.
_FEW_ROWS, _MOST_ROWS = 12, 300
# Downtimes that lie this many times apart get a logarithmic axis.
_WIDE_RANGE = 30


def document_of(result: Concepts) -> Document:
    blocks: list[Block] = [_table(result)]
    if any(concept._rating for concept in result.concepts):
        caption = "Lower and further left is better." + " The winner is orange." * bool(result.best)
        blocks.append(Plot(partial(plot_concepts, result), caption))
    sections = [Section("Side by side", blocks), *_difference_sections(result)]
    title = joined([concept.name for concept in result.concepts[:3]], "or")
    title = title if len(result.concepts) <= 3 else f"{len(result.concepts)} concepts"
    return Document(title, _answer(result), (), sections, result.notes, deciding=2)


def _answer(result: Concepts) -> str:
    if result._unlike_keys:
        keys = joined(list(result._unlike_keys))
        return (
            f"No winner is named, since the concepts differ in {keys}. {_extremes(result)}".strip()
        )
    if not result._ranking:
        return "No concept has a design that keeps to its limits and its target."
    best, *others = result._ranking
    if not others:
        return f"{best.name} wins, as the only concept that keeps to its limits and its target."
    unproved = [c.name for c in result.concepts if c.status in ("feasible", "not-found")]
    if result._as_given or not unproved:
        return _margin(best, others[0])
    return f"{_margin(best, others[0])} The search for {listed(unproved)} is not proved."


def _margin(best: Concept, second: Concept) -> str:
    """How the winner stands to the runner-up, by the objective first."""
    system, objective = best.system, objective_of(best.system)
    one, other = _rating_of(best), _rating_of(second)
    downs = [rating._measured(system.measure)[1] for rating in (one, other)]
    losses = [
        words.yearly_loss(c.system, down) for c, down in zip((best, second), downs, strict=True)
    ]
    loss = f"{losses[0]} of {words.loss_name(system)} a year against {losses[1]}"
    costs = [words.cost_of(system, "cost", rating.usage["cost"]) for rating in (one, other)]
    cost = f"a cost of {costs[0]} against {costs[1]}"
    if f"{one.value:.12g}" == f"{other.value:.12g}":
        return f"{best.name} and {second.name} tie. The first has {loss}, and {cost}."
    if not objective.charges:
        less = words.significant_percent(1 - downs[0] / downs[1])
        wins = f"{best.name} wins over {second.name}"
        return f"{wins}, with {loss}, which is {less} less. It has {cost}."
    lead = words.cost_of(system, system.objective, other.value - one.value)
    share = words.significant_percent(1 - one.value / other.value)
    name = objective.value_name or objective.resource
    return f"{best.name} wins over {second.name} by {lead} of {name}, or {share}. It has {loss}."


def _extremes(result: Concepts) -> str:
    rated = [concept for concept in result.concepts if concept._rating]
    if len(rated) < 2 or "units" in result._unlike_keys:
        return ""
    safest = min(rated, key=lambda concept: _rating_of(concept).unavailability)
    cheapest = min(rated, key=lambda concept: _rating_of(concept).usage["cost"])
    if safest is cheapest:
        return f"{safest.name} has both the least downtime and the least cost."
    return f"{safest.name} has the least downtime, and {cheapest.name} the least cost."


def _rating_of(concept: Concept) -> Rating:
    assert concept._rating is not None
    return concept._rating


def _table(result: Concepts) -> Table:
    concepts = result.concepts
    unit, downtimes = words.downtimes([concept.unavailability for concept in concepts])

    def money(key: str) -> list[str]:
        amounts = [(concept.system, getattr(concept, key)) for concept in concepts]
        return ["" if amount is None else words.cost_of(s, "cost", amount) for s, amount in amounts]

    missed = [c._rating.production_unavailability if c._rating else None for c in concepts]
    columns = {
        "Concept": [concept.name for concept in concepts],
        "Status": [concept.status for concept in concepts],
        f"Downtime a year ({unit})": downtimes,
        "Delivered": ["" if share is None else words.delivered(share) for share in missed],
        "Cost": money("cost"),
        "Yearly cost": money("yearly_cost") if any(c.yearly_cost for c in concepts) else [],
        "Total cost": money("total_cost"),
    }
    shown = {name: cells for name, cells in columns.items() if any(cells)}
    rows = list(zip(*shown.values(), strict=True))
    return Table(list(shown), rows, "Each concept's design, with its figures.", labels=2)


def _difference_sections(result: Concepts) -> list[Section]:
    if not (rows := differences(result.concepts)):
        return [Section("What differs", ["Nothing, but for their names."])]
    header = ["In", *(concept.name for concept in result.concepts)]
    caption = "Where the problems or their designs are not the same."
    sections = [Section("What differs", [Table(header, rows[:_FEW_ROWS], caption, len(header))])]
    if rest := rows[_FEW_ROWS:]:
        more = (
            f"There are {len(rest):,} more differences, of which a report has up to {_MOST_ROWS}."
        )
        table = Table(header, rest[:_MOST_ROWS], "The further differences.", len(header))
        sections = [
            Section("What differs", [*sections[0].blocks, more]),
            Section("What else differs", [table], detail=True),
        ]
    return sections


def plot_concepts(result: Concepts, ax: "Axes | None" = None) -> "Axes":
    """Each concept's downtime against its cost."""
    expect(result, "concepts", "concepts")
    ax, rated = axes_or_new(ax), [concept for concept in result.concepts if concept._rating]
    hours = [_rating_of(concept).unavailability * words.HOURS_A_YEAR for concept in rated]
    costs = [_rating_of(concept).usage["cost"] for concept in rated]
    for concept, point in zip(rated, zip(costs, hours, strict=True), strict=True):
        ax.plot(*point, "o", markersize=8, color=COLOURS[concept.name == result.best])
        # Close points are common, so the winner's name goes below it.
        rise = -16 if concept.name == result.best else 8
        ax.annotate(label(concept.name), point, (0, rise), textcoords="offset points", ha="center")
    dearest = max(costs, default=0) or 1
    ax.set_xlim(-0.05 * dearest, 1.15 * dearest)
    if hours and 0 < _WIDE_RANGE * min(hours) < max(hours):
        ax.set(yscale="log", ylim=(min(hours) / 2, 3 * max(hours)))
        plain_log_axis(ax.yaxis)
    else:
        ax.set_ylim(0, 1.2 * max(hours, default=0) or 1)
    cost = words.titled(result.concepts[0].system, "cost", "Cost")
    ax.set(xlabel=label(cost), ylabel="Downtime a year (hours)")
    ax.grid(True)
    return ax
