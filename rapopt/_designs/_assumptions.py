"""What a reader must know to trust a design's figures. Each model adds what it alone knows."""

from collections.abc import Iterator, Sequence

from rap_problems import RedundancyProblem, Subsystem, System
from rap_problems._behaviours import is_perfect
from rap_problems._capacity import curve_of
from rap_problems._core import shown
from rap_problems._description import has_yearly_costs, objective_of, pool_uses, resource_names
from rap_problems._keys import (
    Component,
    component_types,
    component_uses,
    has_own_model,
    mean_life,
    mean_repair,
    mean_times,
    never_fails,
    type_names,
)
from rap_problems._problem import scorer_of

from .._rendering import Block, Bullets, Section, Table
from .._words import HOURS_A_YEAR, amount, amount_of, measure_name, titled
from ._events import assumptions_on_copies_and_events

EXPONENTIAL = "Lives and repairs are taken to be exponential, with the mean times below."


def model_assumptions(problem: RedundancyProblem) -> tuple[str, ...]:
    """How the structure and the subsystems are taken to behave, in sentences."""
    scorer = scorer_of(problem)
    # Users' models come first, since the built-in model's sentences say whom they hold for.
    of_models = [
        sentence
        for batch in reversed(scorer.space.batches)
        for sentence in batch.words.assumptions()
    ]
    return (*scorer.structure.assumptions(), *of_models)


def assumptions(system: System, of_models: Sequence[str], times: str = EXPONENTIAL) -> Section:
    """`of_models` are the sentences of the structure and the models."""
    modelled = [subsystem for subsystem in system.subsystems if has_own_model(subsystem)]
    built_in = [subsystem for subsystem in system.subsystems if not has_own_model(subsystem)]
    if times == EXPONENTIAL and any(subsystem.replacement_age for subsystem in built_in):
        times = f"But for the rates that replacements give, {times[0].lower()}{times[1:]}"
    sentences = [*of_models, *([times] if built_in else []), *_of_the_question(system)]
    blocks: list[Block] = [Bullets(sentences)]
    if built_in:
        blocks.append(_components(system, built_in))
    if with_modes := [subsystem for subsystem in built_in if subsystem.modes]:
        blocks.append(_modes(system, with_modes))
    if modelled:
        rows = [
            [subsystem.name or "", subsystem.model or "", _keys_of(subsystem)]
            for subsystem in modelled
        ]
        caption = "What each of your own models was given."
        blocks.append(Table(["Subsystem", "Model", "Given"], rows, caption, labels=3))
    return Section("Assumptions", blocks, detail=True)


def _of_the_question(system: System) -> Iterator[str]:
    if system.groups and system.demand is None:
        yield "A group is up while the number of members that it needs are."
    yield from assumptions_on_copies_and_events(system)
    if system.pool:
        uses = pool_uses(system.pool)
        spelt = ", ".join(f"{name} {amount_of(system, name, use)}" for name, use in uses.items())
        yield f"Each repairman of the pool takes: {spelt}."
    yield from objective_of(system).assumptions(system.time_unit)
    if has_yearly_costs(system):
        counted = " The total cost includes it." * bool(objective_of(system).yearly_weight)
        yield f"The yearly cost takes every component to be good all the time.{counted}"
    meaning = "time up"
    if system.demand is not None:
        curve = curve_of(system)
        low, high, mean = (
            amount_of(system, "capacity", float(f"{level:.7g}"))
            for level in (*curve.levels[[0, -1]], curve.mean)
        )
        yield (
            f"The demand is {high}."
            if low == high
            else (
                f"The demand has {len(curve.levels):,} levels from {low} to {high}, "
                f"and a mean of {mean}."
            )
        )
        yield f"The objective and any target refer to the {measure_name(system)}."
        meaning = (
            "time in which the demand is met in full, and the production availability the share of "
            "the demand that is delivered"
        )
    yield f"The availability is the long-run share of {meaning}. A year is {HOURS_A_YEAR:,} hours."


def _components(system: System, subsystems: Sequence[Subsystem]) -> Table:
    every_use = [
        component_uses(kind, subsystem)
        for subsystem in subsystems
        for kind in component_types(subsystem)
    ]
    used = [name for name in resource_names(system) if any(uses.get(name) for uses in every_use)]
    dedicated, unit = system.crews == "dedicated", system.time_unit
    is_sized = system.demand is not None
    header = [
        "Component",
        f"MTTF ({unit})",
        f"MTTR ({unit})",
        *[titled(system, "capacity", "Capacity")] * is_sized,
    ]
    header += [titled(system, name, name) for name in used]
    rows = []
    for subsystem in subsystems:
        for kind, name in zip(component_types(subsystem), _row_names(subsystem), strict=True):
            times = [f"{time:,.6g}" for time in mean_times(kind) or ()]
            times = [_no_failure(subsystem, kind), ""] if never_fails(kind) else times
            uses = [amount(component_uses(kind, subsystem).get(resource, 0)) for resource in used]
            uses = [amount(kind.capacity) if kind.capacity else ""] * is_sized + uses
            crew = [amount(subsystem.repairman_cost)] if dedicated else []
            rows.append([name, *(times or [f"A = {kind.availability}", ""]), *uses, *crew])
    header += [titled(system, "cost", "Repairman's cost")] if dedicated else []
    return Table(header, rows, "The figures of one component, as they were read.")


def _no_failure(subsystem: Subsystem, kind: Component) -> str:
    return "never fails" if is_perfect(subsystem, kind) else "fails only unnoticed"


def _modes(system: System, subsystems: Sequence[Subsystem]) -> Table:
    rows = []
    for subsystem in subsystems:
        for mode in subsystem.modes:
            delay = subsystem.delay if mode.delay is None else mode.delay
            price = subsystem.repair_cost if mode.repair_cost is None else mode.repair_cost
            figures = (mean_life(mode), mean_repair(mode), delay, price)
            kind = "hidden" if mode.hidden else "needs a part" * mode.needs_part
            names = [subsystem.name or "", mode.name or "", kind]
            rows.append([*names, *(f"{figure or 0:,.6g}" for figure in figures)])
    times = [f"{name} ({system.time_unit})" for name in ("MTTF", "MTTR", "Delay")]
    header = ["Subsystem", "Mode", "Kind", *times, "Repair cost"]
    return Table(header, rows, "The failure modes, as they were read.", labels=3)


def _row_names(subsystem: Subsystem) -> list[str]:
    return [f"{subsystem.name}: {name}" for name in type_names(subsystem)] or [subsystem.name or ""]


def _keys_of(subsystem: Subsystem) -> str:
    keys = subsystem.model_dump(exclude_defaults=True, exclude={"name", "model", "parameters"})
    given = {**keys, **subsystem.parameters}
    return ", ".join(f"{key} = {shown(value)}" for key, value in given.items())
