"""A net under all the guesses: warnings of a reading that is implausible on its face."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from rap_problems._core import listed, shown
from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS

from ..._warning import warn
from .._provenance import Quantities
from ._optional import PlainSheet
from ._subsystems import SubsystemEntry, mean_time
from ._units import RELIABILITY_KEYS, TIMED_KEYS

_MUCH_OF_THE_TIME, _MOST_OF_THE_TIME = 0.2, 0.5
_NEARLY = 0.01
_MOST_REDUNDANCY = 5
_COSTS_APART = 1000
_LAST_LETTER = re.compile(r"(.*(?:\d|\w[ _./-]))\(?[A-Za-z]\)?")


def tell_doubts(
    sheet: PlainSheet, problem: Mapping[str, Any], quantities: Quantities | None
) -> None:
    """`problem` is the data of the whole problem. What is often meant so gets only a note."""
    is_modelled = problem.get("model") is not None
    entries = [] if is_modelled else [each for each in sheet.entries if "model" not in each.data]
    _tell_of_downtime(sheet, entries)
    for warning in (
        *_sum_of_the_others(sheet, entries),
        *_nothing_required(sheet, entries, quantities),
        *_costs_far_apart(sheet),
        *_without_capacity(sheet, problem),
        *_long_events(sheet, problem),
    ):
        warn(warning)
    sheet.body.grid.findings.notes += _lettered_alike(sheet, problem)


def _also(names: list[str]) -> str:
    return f" The same goes for {listed(names)}." if names else ""


def _tell_of_downtime(sheet: PlainSheet, entries: list[SubsystemEntry]) -> None:
    found = []
    for entry in entries:
        for row, data in entry.modes() or entry.components():
            life, repair = mean_time(data, FAILURE_KEYS), mean_time(data, REPAIR_KEYS)
            down = repair / (life + repair) if life and repair else 1 - data.get("availability", 1)
            if down > _MUCH_OF_THE_TIME and row.number not in sheet.body.grid.findings.doubted:
                found.append((entry, row, down))
    found.sort(key=lambda each: -each[2])
    for entry, row, down in found[:1]:
        column = next(c for c in sheet.columns_of(*RELIABILITY_KEYS) if c.index in row.cells)
        opposite = "unavailability" if column.key == "availability" else "availability"
        flag = column.flag(f"{column.key} (UNIT)" if column.key in TIMED_KEYS else opposite)
        others = [each.name or f"row {at.number}" for each, at, _ in found[1:]]
        tell = warn if down > _MOST_OF_THE_TIME else sheet.body.grid.findings.notes.append
        tell(
            f"{sheet.body.grid.place(row, name=entry.name)}: as it is read, this part is down "
            f"{down:.0%} of the time.{_also(others)} If a column has another unit or meaning, say "
            f"so, as in {flag}."
        )


def _sum_of_the_others(sheet: PlainSheet, entries: list[SubsystemEntry]) -> Iterator[str]:
    rates = [(1 / life, each) for each in entries if (life := mean_time(each.data, FAILURE_KEYS))]
    if len(rates) < 3:
        return
    largest, entry = max(rates, key=lambda pair: pair[0])
    others = [(rate, each.data.get("installed", 1)) for rate, each in rates if each is not entry]
    sums = sum(rate for rate, _ in others), sum(rate * count for rate, count in others)
    # A few round figures often add up by chance, and a total stands at one end.
    is_at_end = entry is entries[0] or entry is entries[-1] or len(others) > 3
    if largest and is_at_end and any(math.isclose(largest, each, rel_tol=_NEARLY) for each in sums):
        yield (
            f"{sheet.place(entry)}: this row's failure rate is the sum of the others'. If it is "
            "their total, each failure counts twice; name it total, and it is left out."
        )


def _nothing_required(
    sheet: PlainSheet, entries: list[SubsystemEntry], quantities: Quantities | None
) -> Iterator[str]:
    columns = sheet.columns_of("installed") or sheet.columns_of("quantity")
    given = quantities.counts if quantities else ()
    counts = dict(zip(map(id, sheet.entries), map(sum, given), strict=False))
    found = [
        (entry, count)
        for entry in (entries if columns else ())
        if "k" not in entry.data and not any("capacity" in data for _, data in entry.components())
        if (count := counts.get(id(entry), entry.data.get("installed", 0))) > _MOST_REDUNDANCY
    ]
    for entry, count in found[:1]:
        others = [each.name or f"row {each.row.number}" for each, _ in found[1:]]
        yield (
            f"{sheet.place(entry)}: column {sheet.body.title(columns[0].index)} is taken as "
            f"{count:,} components, of which one is enough.{_also(others)} If more are needed, add "
            f"a column Required, or for all of them give {columns[0].flag('configuration')}. If it "
            f"counts something else, such as failures, give {columns[0].flag()}."
        )


def _lettered_alike(sheet: PlainSheet, problem: Mapping[str, Any]) -> Iterator[str]:
    if "paths" in problem or "edges" in problem or problem.get("structure", "series") != "series":
        return
    grouped = {str(name) for group in _groups(problem) for name in group["members"]}
    by_stem = defaultdict(list)
    for entry in sheet.entries:
        if (found := _LAST_LETTER.fullmatch(entry.name)) and entry.name not in grouped:
            by_stem[found[1]].append(entry.name)
    sets = [(stem, names) for stem, names in by_stem.items() if len(names) > 1]
    for stem, names in sets[:1]:
        others = [" and ".join(names) for _, names in sets[1:]]
        yield (
            f"{sheet.body.grid.source}: {listed(names)} are in series, so each is needed."
            f"{_also(others)} If one stands in for another, give them one row with their number "
            "under Installed, or add a row above the header with a cell for each of: group, "
            f"{stem.strip(' _./-')}, any, {', '.join(names)}."
        )


def _costs_far_apart(sheet: PlainSheet) -> Iterator[str]:
    costs = [
        (data["cost"], row.number, entry.name)
        for entry in sheet.entries
        for row, data in entry.components()
        if data.get("cost")
    ]
    if costs and max(costs)[0] >= _COSTS_APART * min(costs)[0]:
        low, high = (
            f"{shown(cost)} in row {number}" + (f" ({name[:80]})" if name else "")
            for cost, number, name in (min(costs), max(costs))
        )
        yield (
            f"{sheet.body.grid.source}: the costs run from {low} to {high}, a thousand times as "
            "much or more. Check that all are in one unit."
        )


def _groups(problem: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The groups that have the right shape. The check of the whole problem refuses any other."""
    groups = problem["group"] if isinstance(problem["group"], list) else []
    return [g for g in groups if isinstance(g, dict) and isinstance(g.get("members"), list)]


def _without_capacity(sheet: PlainSheet, problem: Mapping[str, Any]) -> Iterator[str]:
    """Beside members that have a capacity, one without meets any demand alone."""
    entries = sheet.entries if "demand" in problem else []
    sized = {each.name for each in entries if any("capacity" in d for _, d in each.components())}
    members = {str(group.get("name")): [*map(str, group["members"])] for group in _groups(problem)}
    while more := {name for name in members if sized.intersection(members[name])} - sized:
        sized |= more
    for group in _groups(problem):
        name = str(group.get("name"))
        unsized = [member for member in members[name] if member not in sized]
        if name in sized and unsized and group.get("k") not in (None, len(members[name])):
            yield (
                f"{sheet.body.grid.source}: group {name} has no capacity for {listed(unsized)}, "
                "and such a member meets any demand alone. Give it one, as the others have."
            )


def _long_events(sheet: PlainSheet, problem: Mapping[str, Any]) -> Iterator[str]:
    for (key, position), place in sheet.body.grid.findings.places.items():
        event = problem[key][position]
        between = event.get("interval") or mean_time(event, FAILURE_KEYS) or math.inf
        if _MUCH_OF_THE_TIME * between < event.get("mttr", event.get("duration", 0)):
            yield f"{place}: the event lasts for much of the time. Check its units, as in 3 years."
