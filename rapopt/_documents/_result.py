"""The document of a result of `solve`."""

from rap_problems._description import PRODUCTION, objective_of

from .. import _words as words
from .._rendering import Document, Section, Table
from .._result_data._rating import Rating
from .._result_data._result import ResultData
from ._assumptions import assumptions
from ._demand import performance
from ._design import design_sections, main_figures, size_of, title_of
from ._upgrade import upgrade_in_words, upgrade_sections
from ._what_next import what_next_section


def result_document(result: ResultData) -> Document:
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
        sections = [*upgrade_sections(system, rating), *sections]
    if (before := _before(result)) is not None:
        figures.append(("As it stands", words.yearly_loss(system, before)))
    sections += [
        *what_next_section(result, rating),
        assumptions(system, result._assumptions),
    ]
    answer = " ".join(filter(None, [result._unmet_demand, _answer(result, rating)]))
    notes = [note for note in result.notes if note != result._unmet_demand]
    return Document(title_of(system), answer, figures + search, sections, notes)


def _before(result: ResultData) -> float | None:
    """U of the plant as it stands, by the system's measure."""
    is_output = result.system.measure == PRODUCTION
    return (
        result.installed_production_unavailability if is_output else result.installed_unavailability
    )


def _answer(result: ResultData, rating: Rating) -> str:
    system, found = result.system, "" if result.status == "optimal" else " found"
    which = objective_of(system).best_design_in_words(found)
    proof = "It is not proved to be the best." if found else "No design does better."
    if system.target is not None and not found:
        proof = f"No design does it for less {system.objective} than {words.cost(rating.value)}."
    if _is_upgrade(rating):
        upgrade = upgrade_in_words(system, rating, _before(result))
        return f"{upgrade} This is {which[0].lower()}{which[1:].rstrip(',')}. {proof}"
    return f"{which} has {size_of(rating.design)}, and {performance(system, rating)}. {proof}"


def _is_upgrade(rating: Rating) -> bool:
    return any(subsystem.installed for subsystem in rating.subsystems)


def _status(result: ResultData) -> str:
    if result.status == "feasible":
        gap = "" if result.gap is None else f" (gap {100 * result.gap:.3g}%)"
        return f"feasible, not proved{gap}"
    return result.status if result.status == "not-found" else f"{result.status} (proved)"


def _search(result: ResultData) -> str:
    facts = [result.algorithm, f"{result.seconds:.3f} s"]
    if result.evaluations is not None:
        facts.insert(1, words.counted(result.evaluations, "evaluation"))
    if result.seed is not None:
        facts.append(f"seed {result.seed}")
    return ", ".join(facts)


def _shortfall_sections(result: ResultData) -> list[Section]:
    rows = [
        [short.resource, *map(words.amount, (short.limit, short.needed, short.short_by))]
        for short in result._shortfalls
    ]
    table = Table(["Resource", "Limit", "Needed", "Short by"], rows, "The limits that are too low.")
    return [Section("Limits", [table])] if rows else []
