"""The document of a result of `solve`: the design, what it adds to the plant, and what next."""

from rap_problems import Subsystem, System
from rap_problems._core import joined, listed
from rap_problems._description import (
    BEHAVIOURS_DECISIONS,
    FURTHER_DECISIONS,
    PRODUCTION,
    has_copies,
    objective_of,
)
from rap_problems._keys import type_names
from rap_problems._objectives import TotalCost

from ... import _words as words
from ..._designs._assumptions import assumptions
from ..._designs._changes import actions_in_words, changes_in_words
from ..._designs._sections import design_sections, main_figures, performance, size_of, title_of
from ..._notes._no_design import shortfall_amounts
from ..._rating import Rating, SubsystemRating, limits_of
from ..._rendering import Bullets, Document, Section, Table
from ._result import CheaperDesign, RaisedLimit, Result


def document_of(result: Result) -> Document:
    rating, system = result._rating, result.system
    search = [("Status", _status(result)), ("Search", _search(result))]
    if rating is None:
        sections = [*_shortfall_sections(result), assumptions(system, result._assumptions)]
        # The first notes are why there is no design.
        lead = " ".join(result.notes[: 2 if result._unmet_demand else 1])
        notes = [note for note in result.notes if note not in lead]
        return Document(title_of(system), lead, search, sections, notes)
    figures = main_figures(system, rating)
    sections = design_sections(system, rating)
    if _is_upgrade(rating):
        sections = [*_upgrade_sections(system, rating), *sections]
    if (before := _before(result)) is not None:
        figures.append(("As it stands", words.yearly_loss(system, before)))
    sections += [
        *_what_next_section(result, rating),
        assumptions(system, result._assumptions),
    ]
    answer = " ".join(filter(None, [result._unmet_demand, _answer(result, rating)]))
    notes = [note for note in result.notes if note != result._unmet_demand]
    return Document(title_of(system), answer, figures + search, sections, notes)


def _before(result: Result) -> float | None:
    """U of the plant as it stands, by the system's measure."""
    is_output = result.system.measure == PRODUCTION
    return (
        result.installed_production_unavailability if is_output else result.installed_unavailability
    )


def _answer(result: Result, rating: Rating) -> str:
    system, found = result.system, "" if result.status == "optimal" else " found"
    which = objective_of(system).best_design_in_words(found)
    proof = "It is not proved to be the best." if found else "No design does better."
    if system.target is not None and not found:
        least = words.cost_of(system, system.objective, rating.value)
        proof = f"No design does it for less {system.objective} than {least}."
    if actions := actions_in_words(rating):
        proof = f"{actions} {proof}"
    if _is_upgrade(rating):
        upgrade = _upgrade_in_words(system, rating, _before(result))
        return f"{upgrade} This is {which[0].lower()}{which[1:].rstrip(',')}. {proof}"
    return f"{which} has {size_of(rating)}, and {performance(system, rating)}. {proof}"


def _is_upgrade(rating: Rating) -> bool:
    return any(subsystem.installed for subsystem in rating.subsystems)


def _status(result: Result) -> str:
    if result.status == "feasible":
        gap = "" if result.gap is None else f" (gap {100 * result.gap:.3g}%)"
        return f"feasible, not proved{gap}"
    return result.status if result.status == "not-found" else f"{result.status} (proved)"


def _search(result: Result) -> str:
    facts = [result.algorithm, f"{result.seconds:.3f} s"]
    if result.evaluations is not None:
        facts.insert(1, words.counted(result.evaluations, "evaluation"))
    if result.seed is not None:
        facts.append(f"seed {result.seed}")
    return ", ".join(facts)


def _shortfall_sections(result: Result) -> list[Section]:
    rows = [
        [short.resource, *shortfall_amounts(result.system, short)] for short in result._shortfalls
    ]
    table = Table(["Resource", "Limit", "Needed", "Short by"], rows, "The limits that are too low.")
    return [Section("Limits", [table])] if rows else []


def _what_next_section(result: Result, rating: Rating) -> list[Section]:
    system, steps = result.system, result._what_next
    advice = [_advice(system, rating, step) for step in steps or ()]
    if result._cheaper:
        advice.append(_less_would_do(system, rating, result._cheaper))
    if advice:
        return [Section("What next", [Bullets(advice)])]
    if steps is None and any(limits_of(system).values()):
        hint = (
            "Solve with --what-next to see what 10% more of each limit buys, and if less would do."
        )
        return [Section("What next", [hint])]
    return []


def _advice(system: System, rating: Rating, step: RaisedLimit) -> str:
    lead = (
        f"The limit on {step.resource} {'binds' if step.binds else 'does not bind'}. "
        f"10% more ({words.amount_of(system, step.resource, step.raised_limit)})"
    )
    if not step.helps:
        alone = ", by itself," if step.binds else ""
        return (
            lead
            + alone
            + (" would buy nothing." if step.proved else " bought nothing in a search.")
        )
    at_least = "" if step.proved else "at least "
    if what := objective_of(system).value_name:
        cut = words.cost_of(system, system.objective, rating.value - step.value)
        return f"{lead} would cut the {what} by {at_least}{cut}."
    saved = max(rating._measured(system.measure)[1] - step.unavailability, 0)
    reached = words.availability(step.availability, step.unavailability)
    return (
        f"{lead} would raise the {words.measure_name(system)} to {at_least}{reached}, "
        f"and save {words.yearly_loss(system, saved)} of {words.loss_name(system)} a year."
    )


def _less_would_do(system: System, rating: Rating, cheaper: CheaperDesign) -> str:
    other, name = cheaper.rating, cheaper.resource
    before, after = (rated._measured(system.measure)[1] for rated in (rating, other))
    rise = after / before - 1
    more = "under 0.1%" if rise < 0.001 else words.percent(rise)
    sentences = [
        f"Less would do: {'' if cheaper.proved else 'at least '}"
        f"{words.cost_of(system, name, rating.usage[name] - other.usage[name])} of the {name} of "
        f"{words.cost_of(system, name, rating.usage[name])} can be saved for {more} more "
        f"{words.loss_name(system)}, which is then {words.yearly_loss(system, after)} a year.",
        f"That design has {changes_in_words(rating, other)}.",
    ]
    if system.target is not None and after > 1 - system.target:
        sentences.append("It misses the target.")
    if isinstance(objective_of(system), TotalCost):
        sentences.append(f"Its total cost is {words.cost_of(system, 'cost', other.value)}.")
    return " ".join(sentences)


def _upgrade_in_words(system: System, rating: Rating, before: float | None) -> str:
    """What to add, what it costs, and the downtime before and after."""
    additions = [
        f"{rated.added:,} to {'each copy of ' * (rated.copies > 1)}{rated.name}"
        for rated in rating.subsystems
        if rated.added
    ]
    total, design = sum(rated.added * rated.copies for rated in rating.subsystems), rating.design
    action = "Add no components"
    if additions:
        action = f"Add {words.counted(total, 'component')}: {listed(additions)}"
    extras = ["crews"] if design.repairmen or design.pool else []
    extras += [decision.name for decision in BEHAVIOURS_DECISIONS if getattr(design, decision.name)]
    included = f", {joined(extras)} included" if extras else ""
    now = rating._measured(system.measure)[1]
    earlier, after = (words.yearly_loss(system, down) for down in (before or 0, now))
    change = f"The plant then {performance(system, rating)}."
    if before is not None and earlier != after:
        verb = f"{words.loss_name(system).capitalize()} {'falls' if now < before else 'rises'}"
        also = f" {change}" if rating._delivery else ""
        change = f"{verb} from {earlier} a year to {after}.{also}"
    cost = words.cost_of(system, "cost", rating.usage["cost"])
    return f"{action}. The cost is {cost}{included}. {change}"


def _upgrade_sections(system: System, rating: Rating) -> list[Section]:
    """What to add to each subsystem, which stands with the least of each further decision."""
    rows = []
    for subsystem, rated in zip(system.subsystems, rating.subsystems, strict=True):
        more = [
            max((getattr(rated, decision.name) or 0) - (decision.bounds(subsystem)[0] or 0), 0)
            for decision in FURTHER_DECISIONS
        ]
        if rated.added or any(more):
            totals = [f"{count:,}" for count in (rated.components, *more)]
            rows.append([rated.name, f"{rated.installed:,}", _addition(subsystem, rated), *totals])
    header = ["Subsystem", "Installed", "Add", "In all"]
    header += [f"More {decision.many}" for decision in FURTHER_DECISIONS]
    kept = [i for i in range(len(header)) if i < 4 or any(row[i] != "0" for row in rows)]
    caption = "What the design has beyond the plant as it stands"
    caption += ", in each copy." if has_copies(system.groups) else "."
    table = Table([header[i] for i in kept], [[row[i] for i in kept] for row in rows], caption)
    return [Section("What to add", [table])] if rows else []


def _addition(subsystem: Subsystem, rated: SubsystemRating) -> str:
    if not (rated.types and rated.added):
        return f"{rated.added:,}"
    pairs = zip(type_names(subsystem), subsystem.types, strict=True)
    added = {name: rated.types.get(name, 0) - kind.installed for name, kind in pairs}
    return words.types_text({name: count for name, count in added.items() if count})
