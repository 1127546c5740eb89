"""The data of a problem file as the rows that the sheet reader takes."""

import re
from collections.abc import Mapping
from itertools import chain
from typing import Any

from rap_problems._description import DECISIONS
from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS, STANDARD_RESOURCES, YEARLY_COST

from .._reading._quantities import component_tables
from ._tables import Cell

_PREFIXES = {f"{decision.prefix}uses": decision.prefix for decision in DECISIONS}
_OF_A_TYPE_TOO = (YEARLY_COST, "repair_cost")
_FIRST = ("name", "type", "mode", "k", "installed", *FAILURE_KEYS, *REPAIR_KEYS)
_LISTS = {"paths": "path", "edges": "edge"}


def setting_rows(data: Mapping[str, Any]) -> list[list[Cell]]:
    """A `key, value` row for everything but the subsystems and the limits."""
    rows: list[list[Cell]] = []
    for key, value in data.items():
        if key in _LISTS:
            rows += [[_LISTS[key], *names] for names in value]
        elif key == "group":
            rows += map(group_row, value)
        elif key == "event":
            rows += map(_event_row, value)
        elif key == "demand" and isinstance(value, list):
            levels = (
                [entry["level"], entry["share"]] if isinstance(entry, dict) else [entry]
                for entry in value
            )
            rows += [[key, *cells] for cells in levels]
        elif key == "pool":
            rows += [
                [f"pool_{_unmistaken(name, data)}", amount] for name, amount in _flat(value).items()
            ]
        elif key not in ("subsystem", "limits", "units"):
            rows.append([key, value])
    # Without this setting, the reader asks whether rows of one name are meant as alternatives.
    if "mixing" not in data and any(
        len(subsystem.get("type", ())) > 1 for subsystem in data["subsystem"]
    ):
        rows.append(["mixing", False])
    return rows


def group_row(group: Mapping[str, Any]) -> list[Cell]:
    """With the vote in words, since a bare number could be a member's name."""
    vote = f"{group['k']} of {len(group['members'])}" if "k" in group else "all"
    copies = (
        [f"{group.get('copies_needed', 1)} of {group['copies']} copies"]
        if "copies" in group
        else []
    )
    return ["group", group["name"], vote, *group["members"], *copies]


def _event_row(event: Mapping[str, Any]) -> list[Cell]:
    figures = [(key, value) for key, value in event.items() if key not in ("name", "members")]
    return ["event", event["name"], *event.get("members", ()), *chain.from_iterable(figures)]


def subsystem_rows(data: Mapping[str, Any]) -> list[list[Cell]]:
    """The header, a row for each subsystem or type, and the limits."""
    records: list[dict[str, Cell]] = []
    # The reader warns of an empty cost, since it may be one that is not known yet.
    tables = [table for kinds in component_tables(dict(data)) for table in kinds]
    tables.append(data.get("limits", {}))
    zeros = [name for name in STANDARD_RESOURCES if any(name in table for table in tables)]
    for place, subsystem in enumerate(data["subsystem"], 1):
        shared = {"name": f"S{place}", **subsystem}
        types, modes = [*map(dict, shared.pop("type", []))], shared.pop("mode", [])
        for table in types or [shared]:
            table |= {name: 0 for name in zeros if name not in table}
        # A default for the types or the modes stands in a row that is neither.
        if modes or not types or any(key in shared for key in _OF_A_TYPE_TOO):
            records.append(_flat(shared))
            shared = {"name": shared["name"]}
        records += [
            {**_flat(kind), **_flat(shared), "type": kind.get("name", f"T{position}")}
            for position, kind in enumerate(types, 1)
        ]
        records += [{**mode, **shared, "mode": mode["name"]} for mode in modes]
    records = [{_unmistaken(key, data): record[key] for key in record} for record in records]
    if limits := data.get("limits"):
        records.append({"name": "limits", **{_header("", key): limits[key] for key in limits}})
    given = dict.fromkeys(key for record in records for key in record)
    header = list(dict.fromkeys([*(key for key in _FIRST if key in given), *given]))
    units = {_header("", name): unit for name, unit in data.get("units", {}).items()}
    units["capacity"] = data.get("units", {}).get("capacity") if "demand" in data else None
    titles: list[Cell] = [f"{key} ({units[key]})" if units.get(key) else key for key in header]
    return [titles, *([record.get(key) for key in header] for record in records)]


def _unmistaken(key: str, data: Mapping[str, Any]) -> str:
    """Where there is a limit on yearly_cost, a column of that name would be only a resource's."""
    is_taken = YEARLY_COST in (*data.get("limits", ()), data.get("objective"))
    is_yearly = key in (YEARLY_COST, f"repairman_{YEARLY_COST}")
    return key.replace(YEARLY_COST, "cost_per_year") if is_taken and is_yearly else key


def _header(prefix: str, resource: str) -> str:
    """That of what a component, or what `prefix` names, uses of a resource."""
    from .._reading._sheets import is_known

    is_plain = resource in STANDARD_RESOURCES or not (is_known(resource) or " " in resource)
    return prefix + resource if is_plain else f"{prefix}uses.{resource}"


def _flat(table: Mapping[str, Any]) -> dict[str, Cell]:
    """The table with a key of its own for each resource under `uses` and its like."""
    flat: dict[str, Cell] = {}
    for key, value in table.items():
        if key in _PREFIXES:
            flat |= {_header(_PREFIXES[key], name): amount for name, amount in value.items()}
        elif key == "parameters":
            flat |= {f"parameters.{name}": _as_cell(field) for name, field in value.items()}
        elif isinstance(value, list):
            # With three decimals, 1.125 could also be read as 1125.
            times = (re.sub(r"\.\d{3}$", r"\g<0>0", f"{time:.15g}") for time in value)
            flat[key] = f"[{'; '.join(times)}]"
        else:
            flat[key] = value
    return flat


def _as_cell(value: Any) -> Cell:
    return value if isinstance(value, Cell) else str(value)
