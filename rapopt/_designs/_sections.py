"""The sections that the document of every result with a design has."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from rap_problems import System
from rap_problems._behaviours import behaviours_of
from rap_problems._capacity import curve_of
from rap_problems._core import decimal, joined
from rap_problems._description import BEHAVIOURS_DECISIONS, FURTHER_DECISIONS, objective_of
from rap_problems._keys import STANDARD_RESOURCES, YEARLY_COST, has_capacity, has_own_model
from rap_problems._objectives import TotalCost
from rap_problems._problem import Delivery

from .. import _words as words
from .._rating import Rating, limits_of
from .._rendering import Block, BlockDiagram, Plot, Section, Table
from ._changes import choices_in_words
from ._events import event_sections
from ._plots import (
    MOST_BARS,
    draw_capacity,
    draw_causes,
    draw_downtime,
    largest_shares,
)
from ._upkeep import cost_sections, mode_sections

LONG_TABLE = 30
_OWN_CLOCK = "A subsystem's availability leaves out the time in which it stands still for another."

# A share of a subsystem's downtime.
_NOT_WORTH_SHOWING = 1e-6

_MOST_LEVELS = 12
# The most causes that the first figures name, and the least share of the downtime for that.
_MAIN_CAUSES, _WORTH_NAMING = 3, 0.05
_KNOWN_RESOURCES = (*STANDARD_RESOURCES, YEARLY_COST)


def title_of(system: System) -> str:
    return system.name or f"A system of {words.counted(len(system.subsystems), 'subsystem')}"


def total_of(rating: Rating, decision: str) -> int:
    """A decision's count in all the subsystems and all their copies."""
    return sum((getattr(rated, decision) or 0) * rated.copies for rated in rating.subsystems)


def size_of(rating: Rating) -> str:
    total = partial(total_of, rating)
    sizes, design = [words.counted(total("components"), "component")], rating.design
    if design.pool:
        sizes.append(f"a pool of {words.counted(design.pool, 'repairman', 'repairmen')}")
    elif crew := total("repairmen"):
        sizes.append(words.counted(crew, "repairman", "repairmen"))
    for decision in BEHAVIOURS_DECISIONS:
        if getattr(design, decision.name):
            sizes.append(words.counted(total(decision.name), decision.one, decision.many))
    return joined(sizes)


def main_figures(
    system: System, rating: Rating, before: float | None = None
) -> list[tuple[str, str]]:
    """`before` is U of the plant as it stands, by the system's measure."""
    figures = {
        **dict(_production_figures(system, rating)),
        "Downtime a year": words.downtime(rating.unavailability),
        "Availability": words.availability(rating.availability, rating.unavailability),
        "Unavailability": f"{rating.unavailability:.4g}",
    }
    if before is not None:
        name = f"{words.loss_name(system).capitalize()} a year"
        figures[name] = f"from {words.yearly_loss(system, before)} to {figures[name]}"
    if causes := _main_causes(system, rating):
        figures["Mostly due to"] = causes
    for name, limit in limits_of(system).items():
        if limit is not None or rating.usage[name]:
            most = "" if limit is None else f" of {words.amount_of(system, name, limit)}"
            label = name.replace("_", " ").capitalize() if name in _KNOWN_RESOURCES else name
            figures[label + " used" * (label in figures)] = (
                words.cost_of(system, name, rating.usage[name]) + most
            )
    if isinstance(objective := objective_of(system), TotalCost):
        figures["Total cost"] = words.cost_of(system, objective.name, rating.value)
    return list(figures.items())


def _main_causes(system: System, rating: Rating) -> str:
    """The largest causes of the plant's downtime, where it has more than failures and queues."""
    if not (rating.events or any(map(behaviours_of, system.subsystems))):
        return ""
    shares = {
        cause.label.lower(): sum(r.downtime_share * r._share_of(cause) for r in rating.subsystems)
        for cause in rating._causes()
    }
    shares["events"] = sum(event.downtime_share for event in rating.events)
    largest = sorted(shares.items(), key=lambda pair: -pair[1])[:_MAIN_CAUSES]
    return ", ".join(f"{name} ({share:.0%})" for name, share in largest if share >= _WORTH_NAMING)


def design_sections(system: System, rating: Rating) -> list[Section]:
    shares = [subsystem.downtime_share for subsystem in rating.subsystems]
    design: list[Block] = []
    if rating._has_shares:
        design += [BlockDiagram(system, rating.design, shares, rating.groups), _shares_plot(rating)]
    listing: list[Block] = [_design_table(system, rating)]
    if system.shutoff == "system":
        listing.append(_OWN_CLOCK)
    # A long table would push the rest out of sight.
    short = len(shares) <= LONG_TABLE
    design += listing if short else []
    sections = [Section("Design", design)] if design else []
    sections += _demand_sections(system, rating)
    sections += _group_sections(rating)
    sections += event_sections(system, rating)
    sections += cost_sections(system, rating)
    sections += _cause_sections(system, rating)
    sections += mode_sections(rating)
    if any(limit is not None for limit in limits_of(system).values()):
        sections.append(Section("Limits", [_limits_table(system, rating.usage)], detail=True))
    return sections if short else [*sections, Section("Subsystems", listing)]


def _shares_plot(rating: Rating) -> Plot:
    """By cause, where there are several."""
    count, by_cause = len(rating.subsystems) + len(rating.events), len(rating._causes()) > 1
    bars = min(count, MOST_BARS)
    caption = "Each share" if bars == count else f"The {bars} largest of {count:,} shares"
    caption += " of the system's downtime" + ", by what it is due to" * by_cause + "."
    draw = partial(draw_causes if by_cause else draw_downtime, rating)
    return Plot(draw, caption, (9, max(0.7 + 0.27 * bars, 1.8 * by_cause)))


def _group_sections(rating: Rating) -> list[Section]:
    groups = rating.groups if rating._has_figures else ()
    availabilities = words.availabilities(
        (group.availability, group.unavailability) for group in groups
    )
    columns = {
        "Group": [group.name for group in groups],
        "Needs": [f"{group.k} of {len(group.members)}" for group in groups],
        # Under a demand, copies carry their sum.
        "Copies": [
            f"{f'{group.copies_needed} of ' * (not rating._delivery)}{group.copies}"
            for group in groups
        ],
        "Availability": availabilities,
        "Share of downtime": [words.share(group.downtime_share) for group in groups],
    }
    caption = "Each group's figures. Its share is that of all the subsystems within it."
    if all(group.copies == 1 for group in groups):
        del columns["Copies"]
    else:
        caption += " Both are those of all its copies together."
    rows = list(zip(*columns.values(), strict=True))
    table = Table(list(columns), rows, caption)
    return [Section("Groups", [table], detail=len(rows) > LONG_TABLE)] if rows else []


def _counts(counts: Sequence[int | None] | None) -> list[str]:
    return ["" if count is None else str(count) for count in counts or ()]


def _design_table(system: System, rating: Rating) -> Table:
    subsystems, typed = rating.subsystems, rating.design.types is not None
    # A user's model has its own rule for being up, and may pay no heed to k.
    needed = [
        ""
        if (has_own_model(subsystem) or has_capacity(subsystem)) and subsystem.k == 1
        else str(subsystem.k)
        for subsystem in system.subsystems
    ]
    capacities = [
        words.capacity_of(subsystem, rated.components, rated.types)
        for subsystem, rated in zip(system.subsystems, subsystems, strict=True)
    ]
    is_copied = any(subsystem.copies > 1 for subsystem in subsystems)
    lost = [subsystem.lost_output_share for subsystem in subsystems]
    columns = {
        "Subsystem": [subsystem.name for subsystem in subsystems],
        "Types": [words.types_text(subsystem.types) for subsystem in subsystems] if typed else None,
        "Choices": rating.design.choices and list(map(choices_in_words, subsystems)),
        "Needed": needed if set(needed) - ({"", "1"} if rating._delivery else {""}) else None,
        "Copies": [str(subsystem.copies) for subsystem in subsystems] if is_copied else None,
        "Components": [str(subsystem.components) for subsystem in subsystems],
        words.titled(system, "capacity", "Capacity"): capacities if any(capacities) else None,
        **{
            decision.label: _counts(getattr(rating.design, decision.name))
            for decision in FURTHER_DECISIONS
        },
        "Availability": words.availabilities(subsystem._shown_figures() for subsystem in subsystems)
        if rating._has_figures
        else None,
        "Share of downtime": [words.share(subsystem.downtime_share) for subsystem in subsystems],
        "Lost output": rating._delivery and [words.share(share or 0) for share in lost],
    }
    shown = {name: cells for name, cells in columns.items() if cells}
    return Table(
        list(shown),
        list(zip(*shown.values(), strict=True)),
        "What the design has in each subsystem, and that subsystem's own figures."
        + " Counts and availabilities are those of one copy, and shares those of all." * is_copied,
        1 + typed + bool(rating.design.choices),
    )


def _limits_table(system: System, usage: Mapping[str, float]) -> Table:
    rows = []
    for name, limit in limits_of(system).items():
        used, amount = usage[name], partial(words.amount_of, system, name)
        if limit is not None:
            left = amount(float(decimal(limit) - decimal(used)))
            share = words.percent(used / limit) if limit else ""
            rows.append([name, amount(used), amount(limit), left, share])
        elif used:
            rows.append([name, amount(used), "none", "", ""])
    return Table(["Resource", "Used", "Limit", "Left", "Use"], rows, "What the design uses in all.")


def _cause_sections(system: System, rating: Rating) -> list[Section]:
    """The section, unless failures are the only cause."""
    if len(causes := rating._causes()) < 2:
        return []
    is_cut = len(rating.subsystems) > MOST_BARS
    subsystems = largest_shares(rating) if is_cut else rating.subsystems
    # A part that is too small to be worth showing is None.
    parts = [
        rated.unavailability * share
        if (share := rated._share_of(cause)) > _NOT_WORTH_SHOWING
        else None
        for rated in subsystems
        for cause in causes
    ]
    unit, cells = words.downtimes(parts)
    rows = [
        [rated.name, *(cell or "-" for cell in cells[at * len(causes) : (at + 1) * len(causes)])]
        for at, rated in enumerate(subsystems)
    ]
    header = ["Subsystem", *(cause.label for cause in causes)]
    caption = f"Each subsystem's own downtime, in {unit} a year, by cause."
    blocks: list[Block] = [Table(header, rows, caption)]
    if rating.groups or system.structure != "series":
        blocks.append(
            "The table has each subsystem's own downtime, which need not stop the system."
        )
    if is_cut:
        blocks.append(f"These are the {MOST_BARS} largest shares, of {len(rating.subsystems):,}.")
    # Without behaviours the only other cause is a queue, which the terminal has no room for.
    is_detail = not any(map(behaviours_of, system.subsystems))
    return [Section(f"Downtime by cause ({unit} a year)", blocks, is_detail, extra=True)]


def performance(system: System, rating: Rating) -> str:
    """What a design does, as it reads on from "the design"."""
    if rating.production_unavailability is None:
        return f"is down {words.downtime(rating.unavailability)} a year"
    return (
        f"delivers {words.delivered(rating.production_unavailability)} of the demand, which leaves "
        f"a shortfall of {words.shortfall(system, rating.production_unavailability)} a year. "
        f"It misses some of the demand for {words.downtime(rating.unavailability)} a year"
    )


def _production_figures(system: System, rating: Rating) -> list[tuple[str, str]]:
    up, down = rating.production_availability, rating.production_unavailability
    if up is None or down is None:
        return []
    return [
        ("Production availability", words.availability(up, down)),
        ("Shortfall a year", words.shortfall(system, down)),
    ]


def _demand_sections(system: System, rating: Rating) -> list[Section]:
    if (delivery := rating._delivery) is None:
        return []
    caption = "How often the plant can carry each level, and how often that much is demanded."
    if words.output_unit(system) == "unit-hours":
        caption += " A unit-hour is one unit of capacity for one hour, such as a megawatt-hour."
    plot = Plot(partial(draw_capacity, rating, system), caption)
    title = "Capacity and demand" + (", by the Markov model" if rating._is_simulated else "")
    return [Section(title, [plot, _levels_table(system, delivery)])]


def _levels_table(system: System, delivery: Delivery) -> Table:
    """A row for each level, or for some that are spread over the curve."""
    curve = curve_of(system)
    at_least = np.cumsum(curve.shares[::-1])[::-1]
    spread = np.linspace(0, len(curve.levels) - 1, _MOST_LEVELS)
    places = np.unique(spread.round().astype(int))[::-1]
    capacities, chances = np.array(delivery.capacities), np.array(delivery.chances)
    # The capacities are rounded products, and must not fall just short of a level that they meet.
    meets = [capacities >= curve.levels[place] * (1 - 1e-15) for place in places]
    carried = [
        words.availability(chances[enough].sum(), chances[~enough].sum()) for enough in meets
    ]
    rows = [
        [words.amount(curve.levels[place]), words.significant_percent(at_least[place]), chance]
        for place, chance in zip(places, carried, strict=True)
    ]
    return Table(
        [
            words.titled(system, "capacity", "Level"),
            "Time with at least this demand",
            "Chance of carrying it",
        ],
        rows,
        "The same at some levels of the demand.",
        labels=0,
    )
