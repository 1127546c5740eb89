"""The tables and plots of repeated runs, which `compare` and `reproduce` share."""

from collections.abc import Sequence
from functools import partial

from rap_problems._objectives import Availability
from tuning._statistics import SIGNIFICANCE, RankTest, Sample, Summary

from .. import _words as words
from .._rendering import Plot, Table
from ._convergence import draw_convergence
from ._result import RepeatedRuns

GAP_NOTE = (
    "A gap is (value - best) / value, on the loss -ln A or on the cost being minimised. "
    "Evaluations and seconds to a hit are medians over the runs that hit."
)
STATISTICS = ("Feasible", "Hits", "Best", "Worst", "Mean", "Std")


def rank_note(corrected_over: str) -> str:
    return (
        "Two-sided Mann-Whitney tests of the runs' final values, with Holm's correction over "
        f"{corrected_over}, at {SIGNIFICANCE:.0%}. First wins is the chance that a run of the "
        "first beats a run of the second, with ties as half."
    )


def run_figures(result: RepeatedRuns) -> list[tuple[str, str]]:
    return [
        ("Runs", f"{result.runs:,} of each, from seed {result.seed}"),
        ("Budget", words.counted(result.evaluations, "evaluation")),
    ]


def statistics_cells(row: Summary) -> list[str]:
    counts = [f"{count}/{row.runs}" for count in (row.feasible, row.hits)]
    figures = [
        words.availability_to_nines(each, like=row.optimum)
        for each in (row.best, row.worst, row.mean)
    ]
    return [*counts, *figures, words.significant(row.std, 2)]


def statistics_table(rows: Sequence[Summary]) -> Table:
    """One problem's availabilities, and its costs where one is minimised."""
    header = ["Algorithm", *STATISTICS]
    cells = [[row.algorithm, *statistics_cells(row)] for row in rows]
    if rows[0].objective != Availability.name:
        header.append(f"Mean {rows[0].objective}")
        for line, row in zip(cells, rows, strict=True):
            line.append(words.significant(row.mean_value, 6))
    return Table(
        header, cells, "The runs that are feasible and that hit the best, and their availabilities."
    )


def effort_table(rows: Sequence[Summary]) -> Table:
    return Table(
        ["Problem", "Algorithm", "Mean gap", "Worst gap", "Evals to hit", "s to hit", "s a run"],
        [
            [
                row.problem,
                row.algorithm,
                words.significant_percent(row.mean_gap),
                words.significant_percent(row.worst_gap),
                words.significant(row.evaluations_to_optimum),
                words.significant(row.seconds_to_optimum, 2),
                words.significant(row.seconds, 2),
            ]
            for row in rows
        ],
        "How far each algorithm ends from the best, and what it takes to get there.",
        labels=2,
    )


def rank_table(tests: Sequence[RankTest]) -> Table:
    return Table(
        ["Problem", "First", "Second", "Better", "First wins", "Corrected p"],
        [
            [
                test.problem,
                test.first,
                test.second,
                test.better or "neither",
                f"{test.superiority:.0%}",
                words.significant(test.p_holm, 2),
            ]
            for test in tests
        ],
        "Each pair of algorithms on each problem, and whether one is better beyond chance.",
        labels=4,
    )


def convergence_plots(problems: Sequence[Sequence[Sample]]) -> list[Plot]:
    return [
        Plot(
            partial(draw_convergence, samples),
            f"{samples[0].reference.case.label}: the median run and the middle 80% of runs. "
            "A run is at 100% until it has a feasible design.",
            (4.5 if len(problems) > 1 else 9, 4),
        )
        for samples in problems
        if any(run.history for sample in samples for run in sample.records)
    ]
