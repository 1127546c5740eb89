"""The key `quantity` of a problem file. Like a sheet's "Qty", it gives only a design to rate."""

from typing import Any

from rap_problems import InputError
from rap_problems._core import shown

from ._provenance import Quantities, Reading

QUANTITY = "quantity"


def component_tables(data: dict[str, Any]) -> list[list[Any]]:
    """For each subsystem, the tables of its types, or else its own."""
    subsystems = data.get("subsystem", data.get("subsystems"))
    if not isinstance(subsystems, list | tuple) or not all(isinstance(s, dict) for s in subsystems):
        return []
    types = (table.get("type", table.get("types")) for table in subsystems)
    return [
        [kind for kind in kinds if isinstance(kind, dict)]
        if kinds and isinstance(kinds, list | tuple)
        else [table]
        for table, kinds in zip(subsystems, types, strict=True)
    ]


def without_quantities(data: dict[str, Any], source: str) -> Reading:
    tables = component_tables(data)
    if not any(QUANTITY in table for kinds in tables for table in kinds):
        return Reading(data)
    counts = tuple(tuple(table.pop(QUANTITY, 0) for table in kinds) for kinds in tables)
    for place, of_types in enumerate(counts, 1):
        wrong = [count for count in of_types if type(count) is not int or count < 0]
        if wrong or not any(of_types):
            raise InputError(
                f"{source}, subsystem {place}: quantity is "
                f"{shown(wrong[0]) if wrong else 'missing or 0'}; give each subsystem a whole "
                "number above 0, or leave the key out everywhere."
            )
    return Reading(data, quantities=Quantities("", counts))
