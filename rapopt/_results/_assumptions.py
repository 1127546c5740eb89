"""The model behind a result, in sentences, and the data that it was given."""

from collections import defaultdict
from collections.abc import Iterator

from rap_problems import Subsystem, System
from rap_problems._parts import component_uses, kinds, mean_times, type_names
from rap_problems._system import TOTAL_COST, resource_names

from .._documents import Bullets, Section, Table
from ._words import HOURS_A_YEAR, amount, listed

EXPONENTIAL = "Lives and repairs are taken to be exponential, with the mean times below."
_SHUTOFF = {
    "subsystem": "While a subsystem is down, its good components do not age; the others run on.",
    "none": "Components go on ageing while their subsystem, or the system, is down.",
    "system": "While one subsystem is down, all the others stand still, and so do their repairs.",
}
_CREWS = {
    "dedicated": "Each subsystem has its own repairmen, who each mend one component at a time.",
    "ample": "Every failed component goes into repair at once, and repairmen cost nothing.",
    "pooled": "One pool of repairmen serves all the subsystems.",
}


def assumptions(system: System, times: str = EXPONENTIAL) -> Section:
    return Section("Assumptions", [Bullets([times, *_rules(system)]), _inputs(system)], detail=True)


def _rules(system: System) -> Iterator[str]:
    yield "Components fail independently, and a repair makes one as good as new."
    yield _SHUTOFF[system.shutoff]
    yield _CREWS[system.crews]
    for standby, meaning in (
        ("active", "age like working components"),
        ("warm", "age more slowly than working components"),
        ("cold", "do not age"),
    ):
        if names := [part.name or "" for part in system.subsystems if part.standby == standby]:
            whose = (
                "Spares" if len(names) == len(system.subsystems) else f"Spares of {listed(names)}"
            )
            yield f"{whose} {meaning}, and take over at once."
    if system.objective == TOTAL_COST:
        yield (
            f"The total cost is the design's own, and {amount(system.downtime_cost or 0)} for each "
            f"{system.time_unit[:-1]} down in {amount(system.horizon or 0)} {system.time_unit}."
        )
    if system.pool:
        uses = {"cost": system.pool.cost, **system.pool.uses}
        spelt = ", ".join(f"{name} {amount(use)}" for name, use in uses.items())
        yield f"Each repairman of the pool takes: {spelt}."
    shaped = defaultdict(list)
    for part in system.subsystems:
        if part.dormancy is not None:
            shaped[f"spares that age {part.dormancy:g} times as fast"].append(part.name or "")
        for what, kind, shape in (
            ("lives", part.failure_distribution, part.failure_shape),
            ("repairs", part.repair_distribution, part.repair_shape),
        ):
            if kind != "exponential":
                shaped[f"{kind} {what}{f' of shape {shape:g}' if shape else ''}"].append(
                    part.name or ""
                )
    for times, names in shaped.items():
        yield f"The problem gives {listed(names)} {times}."
    yield f"The availability is the long-run share of time up. A year is {HOURS_A_YEAR:,} hours."


def _inputs(system: System) -> Table:
    every_kind = [kind for part in system.subsystems for kind in kinds(part)]
    used = [
        name
        for name in resource_names(system)
        if any(component_uses(kind).get(name) for kind in every_kind)
    ]
    dedicated, unit = system.crews == "dedicated", system.time_unit
    header = ["Component", f"MTTF ({unit})", f"MTTR ({unit})", *used]
    rows = []
    for part in system.subsystems:
        for kind, name in zip(kinds(part), _kind_names(part), strict=True):
            times = [f"{time:,.6g}" for time in mean_times(kind) or ()]
            uses = [amount(component_uses(kind).get(resource, 0)) for resource in used]
            crew = [amount(part.repairman_cost)] if dedicated else []
            rows.append([name, *(times or [f"A = {kind.availability}", ""]), *uses, *crew])
    return Table([*header, "Repairman's cost"] if dedicated else header, rows)


def _kind_names(part: Subsystem) -> list[str]:
    return [f"{part.name}: {name}" for name in type_names(part)] or [part.name or ""]
