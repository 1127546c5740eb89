"""The document of a result of `solve`."""

from rap_problems._inner import objective_of

from .. import _words as words
from .._rendering import Document, Section, Table
from .._result_data._rating import Rating
from .._result_data._result import ResultData
from ._assumptions import assumptions
from ._design import design_sections, main_figures, size_of, title_of
from ._upgrade import upgrade_in_words, upgrade_sections
from ._what_next import what_next_section


def result_document(result: ResultData) -> Document:
    rating, system = result._rating, result.system
    search = [("Status", _status(result)), ("Search", _search(result))]
    if rating is None:
        sections = [*_shortfall_sections(result), assumptions(system, result._assumptions)]
        # The first note is why there is no design.
        return Document(title_of(system), result.notes[0], search, sections, result.notes[1:])
    figures = main_figures(system, rating)
    sections = design_sections(system, rating)
    if _is_upgrade(rating):
        sections = [*upgrade_sections(system, rating), *sections]
    if result.installed_unavailability is not None:
        figures.append(("As it stands", words.downtime(result.installed_unavailability)))
    sections += [
        *what_next_section(system, rating, result._what_next),
        assumptions(system, result._assumptions),
    ]
    return Document(
        title_of(system), _answer(result, rating), figures + search, sections, result.notes
    )


def _answer(result: ResultData, rating: Rating) -> str:
    system, found = result.system, "" if result.status == "optimal" else " found"
    which = objective_of(system).best_design_in_words(found)
    proof = "It is not proved to be the best." if found else "No design does better."
    if system.target is not None and not found:
        proof = f"No design does it for less {system.objective} than {words.cost(rating.value)}."
    if _is_upgrade(rating):
        upgrade = upgrade_in_words(rating, result.installed_unavailability)
        return f"{upgrade} This is {which[0].lower()}{which[1:].rstrip(',')}. {proof}"
    return (
        f"{which} has {size_of(rating.design)}, and is down "
        f"{words.downtime(rating.unavailability)} a year. {proof}"
    )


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
    table = Table(["Resource", "Limit", "Needed", "Short by"], rows)
    return [Section("Limits", [table])] if rows else []
