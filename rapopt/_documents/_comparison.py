"""The document of a result of `compare`."""

from collections import Counter

from rap_problems._inner import Availability, joined
from tuning._inner import (
    Summary,
)

from .. import _words as words
from .._rendering import Document, Section, Table
from .._result_data._comparison import ComparisonData
from ._repeated_runs import (
    GAP_NOTE,
    RANK_NOTE,
    convergence_plots,
    effort_table,
    rank_table,
    run_figures,
    statistics_table,
)

_MOST_TESTS_IN_A_TERMINAL = 12
_FEW_RUNS = 10


def comparison_document(result: ComparisonData) -> Document:
    sections = []
    for first in range(0, len(result.rows), len(result._methods)):
        rows = result.rows[first : first + len(result._methods)]
        sections.append(
            Section(rows[0].problem, [_reference_in_words(rows[0]), statistics_table(rows)])
        )
    sections.append(Section("Gaps and effort", [effort_table(result.rows), GAP_NOTE]))
    if result.tests:
        many = len(result.tests) > _MOST_TESTS_IN_A_TERMINAL
        sections.append(Section("Rank tests", [rank_table(result.tests), RANK_NOTE], many))
    if plots := convergence_plots(result._samples):
        sections.append(Section("Convergence", plots, detail=True))
    settings = [
        [label, method.name, words.parameter_values(method.setting)]
        for label, method in result._methods.items()
    ]
    table = Table(
        ["Label", "Algorithm", "Parameters"], settings, "What each label stands for.", labels=3
    )
    sections.append(Section("Settings", [table], detail=True))
    figures = run_figures(result)
    if result.out:
        figures.append(("Kept in", str(result.out)))
    return Document("Comparison", _answer(result), figures, sections, result._notes())


def _answer(result: ComparisonData) -> str:
    if not any(row.feasible for row in result.rows):
        return "No run found a feasible design."
    hits = Counter[str]()
    for row in result.rows:
        hits[row.algorithm] += row.hits
    proved = all(row.proved for row in result.rows if row.optimum is not None)
    goal = "the optimum" if proved else "the best known design"
    (leader, most), *others = hits.most_common()
    total = words.counted(result.runs * len(result._samples), "run")
    rest = [f"{name} in {count:,}" for name, count in others]
    answer = joined([f"{leader} reached {goal} in {most:,} of {total}", *rest]) + "."
    if not result.tests:
        return answer
    wins = Counter(test.better for test in result.tests if test.better)
    if not wins:
        few = ", but so few runs can miss even a large one" if result.runs < _FEW_RUNS else ""
        return f"{answer} The rank tests show no difference beyond chance{few}."
    winners = joined([f"{name} wins {count}" for name, count in wins.most_common()])
    return f"{answer} Of {words.counted(len(result.tests), 'rank test')}, {winners}."


def _reference_in_words(row: Summary) -> str:
    if row.optimum is None:
        return "No feasible design is known."
    standing = "proved optimum" if row.proved else "best known design"
    cost = f"a {row.objective} of {words.significant(row.optimum_value, 8)}, and "
    cost = "" if row.objective == Availability.name else cost
    return (
        f"The {standing} has {cost}an availability of {words.availability_to_nines(row.optimum)}."
    )
