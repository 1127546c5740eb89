"""The document of a result of `compare`, and its tables for a paper."""

from collections import Counter
from dataclasses import replace
from functools import partial

from rap_problems._core import joined
from rap_problems._objectives import Availability
from tuning._statistics import Summary, with_a_design

from ... import _words as words
from ..._rendering import Block, Bullets, Document, Plot, Section, Table
from ..._studies._repeated_runs import (
    GAP_NOTE,
    convergence_plots,
    effort_table,
    rank_note,
    rank_table,
    run_figures,
    statistics_cells,
    statistics_table,
)
from ._fronts import FRONT_NOTE, front_plot_sections, front_table, fronts_in_words
from ._plots import plot_critical_difference, plot_targets
from ._ranking import (
    RANKING_NOTE,
    excess_tables,
    goal_in_words,
    overall_test_table,
    ranking_in_words,
    ranking_table,
    wins_on_single_problems,
)
from ._result import Comparison

_MOST_TESTS_IN_A_TERMINAL, _MOST_WARNINGS_IN_A_TERMINAL = 12, 2
_MOST_CONVERGENCE_PLOTS = 6
_ALGORITHMS_ACROSS_A_PAGE, _ALGORITHMS_ACROSS_PAPER = 6, 4


def document_of(result: Comparison) -> Document:
    figures = run_figures(result)
    if result.resources:
        figures.append(("Traded", ", ".join(result.resources)))
    if result.out:
        figures.append(("Kept in", str(result.out)))
    if len(result._samples) > 1:
        return _of_several_problems(result, figures)
    sections = [
        *_problem_sections(result),
        *_convergence_sections(result),
        _settings_section(result),
    ]
    return Document("Comparison", _answer(result), figures, sections, result._notes())


def paper_tables(result: Comparison) -> list[Table]:
    """The tables of `tables.tex`."""
    tables = [
        ranking_table(result),
        overall_test_table(result),
        *excess_tables(result, _ALGORITHMS_ACROSS_PAPER),
        front_table(result) if result.resources else _availability_table(result),
    ]
    if len(result._samples) == 1:
        tables.append(rank_table(result.tests))
    return [table for table in tables if table.rows]


def _availability_table(result: Comparison) -> Table:
    rows = []
    for row in result.rows:
        feasible, _, best, _, mean, std = statistics_cells(row)
        rows.append([row.problem, row.algorithm, feasible, best, mean, std])
    header = ["Problem", "Algorithm", "Feasible", "Best", "Mean", "Std"]
    return Table(header, rows, "The runs that are feasible, and their availabilities.", labels=2)


def _of_several_problems(result: Comparison, figures: list[tuple[str, str]]) -> Document:
    """A terminal shows the ranking alone, so that it takes one screen. A page has the rest too."""
    if result.friedman_p is not None:
        figures.insert(2, ("Friedman's p", words.significant(result.friedman_p, 2)))
    sections = []
    if result.ranking:
        sections.append(Section("Ranking", [ranking_table(result), *_plots_of_all(result)]))
    if result.overall_tests:
        sections.append(Section("Tests over the problems", [overall_test_table(result)], True))
    details = [
        Section(
            "By problem",
            [
                *excess_tables(result, _ALGORITHMS_ACROSS_A_PAGE),
                FRONT_NOTE if result.resources else RANKING_NOTE,
            ],
        ),
        *_convergence_sections(result),
        _settings_section(result),
        *_problem_sections(result),
    ]
    warnings = list(result._warnings)
    if len(warnings) > _MOST_WARNINGS_IN_A_TERMINAL + 1:
        further = warnings[_MOST_WARNINGS_IN_A_TERMINAL:]
        details.append(Section("Further notes", [Bullets(further)]))
        pointer = f'The report has {len(further):,} "further notes", and so has the JSON.'
        warnings[_MOST_WARNINGS_IN_A_TERMINAL:] = [pointer]
    sections += [replace(section, detail=True) for section in details]
    notes = [*warnings, *result._notes_on_the_runs()]
    return Document("Comparison", _answer(result), figures, sections, notes)


def _answer(result: Comparison) -> str:
    if not any(row.feasible for row in result.rows):
        return "No run found a feasible design."
    if len(result._samples) > 1:
        return ranking_in_words(result)
    (leader, most), *others = Counter(
        {row.algorithm: row.hits for row in result.rows}
    ).most_common()
    runs = words.counted(result.runs, "run")
    rest = [f"{name} in {count:,}" for name, count in others]
    answer = joined([f"{leader} reached {goal_in_words(result)} in {most:,} of {runs}", *rest])
    if result.resources:
        answer = fronts_in_words(result)
    return f"{answer}. {wins_on_single_problems(result)}" if result.tests else f"{answer}."


def _plots_of_all(result: Comparison) -> list[Plot]:
    """The plots that are of all the problems together."""
    plots, count = [], len(result._methods)
    if result.overall_tests:
        caption = (
            "The critical-difference diagram. A black bar joins the algorithms with a dot on it, "
            "which no signed-rank test tells apart."
        )
        height = 1.1 + 0.19 * count + 0.13 * len(result._overall.groups())
        plots.append(Plot(partial(plot_critical_difference, result), caption, (9, height)))
    by_algorithm = zip(*with_a_design(result._samples), strict=True)
    on_a_budget = [all(each.is_on_a_budget for each in samples) for samples in by_algorithm]
    if any(on_a_budget) and not result.resources:
        caption = (
            "The share of targets reached, over all runs. The 22 targets are an excess of 100% "
            "down to 0.01%, five to a decade, and a hit."
        )
        caption += "" if all(on_a_budget) else " Exact methods have no budget, and are left out."
        plots.append(Plot(partial(plot_targets, result), caption, (9, max(3.6, 0.25 * count))))
    return plots


def _convergence_sections(result: Comparison) -> list[Section]:
    if result.resources:
        return front_plot_sections(result)
    plots = convergence_plots(result._samples)
    blocks: list[Block] = [*plots[:_MOST_CONVERGENCE_PLOTS]]
    if len(plots) > len(blocks):
        blocks.append(
            f"These are the first {len(blocks)}. rapopt.plot_convergence draws any other."
        )
    if len(result._samples) == 1:
        blocks += _plots_of_all(result)
    return [Section("Convergence", blocks, detail=True)] if blocks else []


def _problem_sections(result: Comparison) -> list[Section]:
    if result.resources:
        sections = [Section("Indicators", [front_table(result), FRONT_NOTE])]
    else:
        sections = [
            Section(rows[0].problem, [_reference_in_words(rows[0]), statistics_table(rows)])
            for rows in result._rows_by_problem
        ]
        sections.append(Section("Gaps and effort", [effort_table(result.rows), GAP_NOTE]))
    if result.tests:
        many = len(result.tests) > _MOST_TESTS_IN_A_TERMINAL
        blocks: list[Block] = [rank_table(result.tests), rank_note("the pairs of each problem")]
        sections.append(Section("Rank tests", blocks, many))
    return sections


def _settings_section(result: Comparison) -> Section:
    settings = [
        [label, method.name, words.parameter_values(method.setting)]
        for label, method in result._methods.items()
    ]
    table = Table(
        ["Label", "Algorithm", "Parameters"], settings, "What each label stands for.", labels=3
    )
    return Section("Settings", [table], detail=True)


def _reference_in_words(row: Summary) -> str:
    if row.optimum is None:
        return "No feasible design is known."
    which = "proved optimum" if row.proved else "best known design"
    cost = f"a {row.objective} of {words.significant(row.optimum_value, 8)}, and "
    cost = "" if row.objective == Availability.name else cost
    return f"The {which} has {cost}an availability of {words.availability_to_nines(row.optimum)}."
