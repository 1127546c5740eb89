"""What a caller sets in place of the file's keys, and of the reader's guesses."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import StrictBool, ValidationError

from rap_problems import InputError
from rap_problems._core import shown, unknown
from rap_problems._description import DECISIONS, MEASURES
from rap_problems._keys import (
    BUILT_IN_MODEL,
    STANDARD_RESOURCES,
    YEARLY_COST,
    FrozenDict,
    Limits,
    Name,
    Probability,
    Record,
    one_of,
)
from rap_problems._objectives import NAMED_OBJECTIVES, Availability, TotalCost

from ._spelling import as_known, normalised

_USES = {f"{decision.prefix}uses" for decision in DECISIONS}


class NotForThisFileError(InputError):
    """A key is given for a `header` that a file lacks. Without a header, the file is no sheet."""

    header: str | None = None


class Overrides(Record):
    """The keys that a caller gave. The others are None."""

    limits: Limits = FrozenDict()
    objective: Name | None = None
    target: Probability | None = None
    crews: Annotated[str, one_of("dedicated", "ample", "pooled")] | None = None
    shutoff: Annotated[str, one_of("subsystem", "none", "system")] | None = None
    measure: Annotated[str, one_of(*MEASURES)] | None = None
    # The key of each column, by its header.
    columns: Mapping[str, str] = FrozenDict()
    skip_incomplete: StrictBool = False
    # The release, such as "1.1", whose reading of a sheet is wanted in place of today's.
    release: str | None = None


def checked_columns(columns: object, place: str = "") -> dict[str, str]:
    """`place` is the file that gives them, if any."""
    if not isinstance(columns, Mapping) or not all(
        isinstance(text, str) and text.strip() for pair in columns.items() for text in pair
    ):
        raise InputError(
            f"{place}columns is {shown(columns)}; it must give each header a key, or the word "
            'unused, as in "Life" = "mttf (years)".'
        )
    return {normalised(header): normalised(key).strip() for header, key in columns.items()}


def checked_overrides(limits: object = None, columns: object = None, **given: object) -> Overrides:
    """Check them apart from the file, so that the file is not blamed for them."""
    given["columns"] = {} if columns is None else checked_columns(columns)
    try:
        checked = Overrides.model_validate({"limits": {} if limits is None else limits, **given})
    except ValidationError as error:
        fault = error.errors()[0]
        key, *resource = fault["loc"]
        what = f"limit given for {resource[0]!r}" if resource else f"{key} given"
        shape = "map each resource's name to a number" if key == "limits" else "be true or false"
        cause = fault.get("ctx", {}).get("error", f"must {shape}.")
        raise InputError(f"the {what} {cause}") from None
    renamed = {normalised(name): limit for name, limit in checked.limits.items()}
    objective = checked.objective and normalised(checked.objective)
    objective = as_known(objective, NAMED_OBJECTIVES)
    return checked.model_copy(update={"limits": FrozenDict(renamed), "objective": objective})


def overridden(data: dict[str, Any], overrides: Overrides, source: str) -> dict[str, Any]:
    data = dict(data)
    file_limits = data.get("limits", {})
    # Limits of another shape are left for validation to refuse.
    if overrides.limits and isinstance(file_limits, dict):
        known = dict.fromkeys(
            [*STANDARD_RESOURCES, YEARLY_COST, *file_limits, *used_resources(data)]
        )
        for resource in overrides.limits:
            # Only its code says what a user's model uses. A note tells of a limit that is idle.
            if resource not in known and not _names_own_model(data):
                raise InputError(f"{source}: a limit on an {unknown('resource', resource, known)}")
        data["limits"] = {**file_limits, **overrides.limits}
    if overrides.objective is not None:
        data["objective"] = overrides.objective
        if overrides.objective in NAMED_OBJECTIVES:
            data.pop("target", None)
    if overrides.target is not None:
        data["target"] = overrides.target
        takes_no_target = data.get("objective", Availability.name) in NAMED_OBJECTIVES
        if overrides.objective is None and takes_no_target:
            data["objective"] = "cost"
    data |= overrides.model_dump(include={"shutoff", "measure", "crews"}, exclude_none=True)
    if overrides.crews not in (None, "pooled"):
        data.pop("pool", None)
    return data


def bounding_resources(data: Mapping[str, Any], overrides: Overrides) -> set[str]:
    """The resources that are limited or minimised once the overrides apply, in lower case."""
    limits = {**data["limits"], **overrides.limits}
    names = [name for name, limit in limits.items() if limit not in (None, math.inf)]
    objective = str(overrides.objective or data.get("objective", Availability.name)).casefold()
    if objective not in NAMED_OBJECTIVES:
        names.append(objective)
    elif objective == TotalCost.name or (overrides.target and not overrides.objective):
        names.append("cost")
    return {name.casefold() for name in names}


def _names_own_model(data: dict[str, Any]) -> bool:
    subsystems = data.get("subsystem", data.get("subsystems"))
    tables = subsystems if isinstance(subsystems, list) else []
    models = (table.get("model", data.get("model")) for table in tables if isinstance(table, dict))
    return any(model not in (None, BUILT_IN_MODEL) for model in models)


def used_resources(data: object) -> Iterator[str]:
    """The resources under `uses` and its like, anywhere in a problem's data."""
    if isinstance(data, list):
        for entry in data:
            yield from used_resources(entry)
    elif isinstance(data, dict):
        for key, value in data.items():
            if key in _USES and isinstance(value, dict):
                yield from value
            elif isinstance(value, (dict, list)):
                yield from used_resources(value)
