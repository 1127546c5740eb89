"""The document of a result of `check`."""

from rap_problems import Group, System
from rap_problems._core import listed
from rap_problems._description import event_times, needed
from rap_problems._keys import component_types, mean_times, never_fails, type_names

from ... import _words as words
from ..._reading._provenance import provenance_of
from ..._rendering import Block, Bullets, Document, Section, Table
from ._result import Check, CheckedColumn

_MOST_ROWS = 30
_MORE = f"These are the first {_MOST_ROWS}; --output writes them all."


def document_of(result: Check) -> Document:
    system, columns = result.system, result.columns
    if system is None:
        answer = "It is refused. This is what was made of it up to then."
    else:
        answer = f"It is read as {words.counted(len(system.subsystems), 'subsystem')}"
        used = sum(column.key is not None for column in columns)
        answer += f", from {used:,} of its {len(columns):,} columns." if columns else "."
    sections = [Section("Columns", _columns(result))] if columns else []
    sections += [Section("Subsystems", _subsystems(system))] if system else []
    sections += (
        [Section("Groups", _groups(system)), Section("Events", _events(system))] if system else []
    )
    sections.append(Section("Left out", [Bullets(result.left_out)] if result.left_out else []))
    # A terminal has the refusal last, as any other error.
    sections.append(Section("Why it is refused", (result.error or "").splitlines(), detail=True))
    reasons = tuple(sentence.rpartition(": ")[2] for sentence in result.left_out)
    notes = [note for note in result.notes if not note.endswith(reasons)]
    title = (system and system.name) or result._source
    return Document(title, answer, (), [each for each in sections if each.blocks], notes)


def _columns(result: Check) -> list[Block]:
    def remark(column: CheckedColumn) -> str:
        if column.reason in result.notes:
            return "see the notes"
        # The row shows the column's place, and the line below the table shows the flag.
        return (column.reason or "").rpartition(": ")[2].partition(";")[0].strip(" .")

    rows = [
        [column.letter, column.header, column.key or "unused", column.unit or "", remark(column)]
        for column in result.columns
    ]
    header = ["Column", "Header", "Taken as", "Unit", "Remark"]
    return [
        Table(header, rows, "What each column was taken for.", labels=len(header)),
        'To overrule one, give --column "HEADER=KEY", as "Life=mttf (years)" or "Notes=unused".',
    ]


def _subsystems(system: System) -> list[Block]:
    quantities, rows = provenance_of(system).quantities, []
    for position, subsystem in enumerate(system.subsystems[:_MOST_ROWS]):
        kinds = component_types(subsystem)
        has_counts = quantities and quantities.counts
        counts = (
            quantities.counts[position]
            if quantities and has_counts
            else [k.installed for k in kinds]
        )
        for kind, name, count in zip(kinds, type_names(subsystem) or [""], counts, strict=True):
            times = [f"{time:,.6g}" for time in mean_times(kind) or ()]
            times = ["never fails", ""] if never_fails(kind) else times
            rows.append(
                [
                    words.owner(subsystem.name or "", name),
                    "" if kind.capacity else str(subsystem.k),
                    str(count or ""),
                    *(times or ["", ""]),
                    f"{kind.availability:.12g}" if kind.availability else "",
                    words.amount_of(system, "capacity", kind.capacity) if kind.capacity else "",
                    words.amount_of(system, "cost", kind.cost) if kind.cost else "",
                ]
            )
    unit = system.time_unit
    header = ["Subsystem", "Needed", "There", f"MTTF ({unit})", f"MTTR ({unit})", "Availability"]
    header += ["Capacity", "Cost"]
    kept = [at for at in range(len(header)) if any(row[at] for row in rows)]
    shown = [[row[at] for at in kept] for row in rows]
    blocks: list[Block] = [Table([header[at] for at in kept], shown, "One component's figures.")]
    if len(system.subsystems) > _MOST_ROWS:
        blocks.append(_MORE)
    return blocks


def _groups(system: System) -> list[Block]:
    rows = [
        [
            group.name or "",
            listed(group.members),
            f"{needed(group)} of {len(group.members)}",
            _copies_needed(system, group),
        ]
        for group in system.groups
    ]
    width = 4 if any(row[3] for row in rows) else 3
    header = ["Group", "Members", "Members needed", "Copies needed"][:width]
    return _first_rows(header, [row[:width] for row in rows], "What each group needs.")


def _copies_needed(system: System, group: Group) -> str:
    if group.copies == 1:
        return ""
    return (
        f"the sum of {group.copies}"
        if system.demand
        else f"{group.copies_needed} of {group.copies}"
    )


def _events(system: System) -> list[Block]:
    rows = []
    for event in system.events:
        between, length = event_times(event, system.groups, system.subsystems)
        members = listed(event.members) if event.members else "the whole plant"
        times = [words.rounded(time) for time in (event.interval or between, length)]
        rows.append([event.name or "", members, "planned" if event.interval else "random", *times])
    unit = system.time_unit
    header = ["Event", "Takes out", "Kind", f"Every ({unit})", f"Lasts ({unit})"]
    return _first_rows(header, rows, "How often each event comes, and for how long.", labels=3)


def _first_rows(
    header: list[str], rows: list[list[str]], caption: str, labels: int = 2
) -> list[Block]:
    blocks: list[Block] = [Table(header, rows[:_MOST_ROWS], caption, labels=labels)] if rows else []
    return [*blocks, _MORE] if len(rows) > _MOST_ROWS else blocks
