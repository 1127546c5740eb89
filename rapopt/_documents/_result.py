"""The document of a result of `solve`."""

from rap_problems._inner import objective_of

from .. import _words as words
from .._rendering import Document, Section, Table
from .._result_data._rating import Rating
from .._result_data._result import ResultData
from ._assumptions import assumptions
from ._design import design_sections, main_figures, size_of, title_of
from ._what_next import what_next_section


def result_document(result: ResultData) -> Document:
    rating, system = result._rating, result.system
    search = [("Status", _standing(result)), ("Search", _search(result))]
    if rating is None:
        sections = [*_shortfall_sections(result), assumptions(system, result._assumptions)]
        # The first note is why there is no design.
        return Document(title_of(system), result.notes[0], search, sections, result.notes[1:])
    figures = main_figures(system, rating)
    sections = design_sections(system, rating)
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
    return (
        f"{which} has {size_of(rating.design)}, and is down "
        f"{words.downtime(rating.unavailability)} a year. {proof}"
    )


def _standing(result: ResultData) -> str:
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
