"""What a document says of a plant's events and its copies."""

from collections.abc import Iterator

from rap_problems import Event, System
from rap_problems._core import listed
from rap_problems._description import event_times, has_copies

from .. import _words as words
from .._rating import Rating
from .._rendering import Section, Table


def event_sections(system: System, rating: Rating) -> list[Section]:
    unit = system.time_unit
    header = ["Event", "Takes out", f"Every ({unit})", f"Lasts ({unit})", "A year"]
    header += ["Share of downtime", *["Lost output"] * (system.demand is not None)]
    rows = [
        [
            rated.name,
            listed(list(rated.members)) if rated.members else "everything",
            *_how_often_and_long(system, event),
            words.downtime(rated.unavailability),
            *map(words.share, (rated.downtime_share, rated.lost_output_share or 0)),
        ][: len(header)]
        for event, rated in zip(
            system.events, rating.events if rating._has_figures else (), strict=False
        )
    ]
    caption = "The other tables' availabilities leave the events out. No design changes an event."
    return [Section("Events", [Table(header, rows, caption, labels=2)])] if rows else []


def _how_often_and_long(system: System, event: Event) -> tuple[str, str]:
    between, length = event_times(event, system.groups, system.subsystems)
    if event.interval:
        often = f"{event.interval:,.6g}"
    elif between == float("inf"):
        often = "never"
    else:
        often = f"about {words.rounded(between)}"
    return often, f"{length:,.6g}"


def assumptions_on_copies_and_events(system: System) -> Iterator[str]:
    if has_copies(system.groups):
        crews = "One pool serves them all" if system.crews == "pooled" else "They fail apart"
        yield (
            "The copies of a group are built alike, and each has components, stock and resources "
            f"of its own. {crews}, and only an event strikes them together."
        )
    if system.events:
        yield (
            "An event takes all its members out, in all their copies. It needs no repairman and no "
            "part, it is independent of all else, and failures and repairs go on beneath it."
        )
