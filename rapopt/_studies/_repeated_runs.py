"""The tables and plots of repeated runs, which `compare` and `reproduce` share."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from rap_problems import InputError
from rap_problems._core import unknown
from rap_problems._objectives import Availability
from tuning._statistics import SIGNIFICANCE, RankTest, Sample, Summary

from .. import _words as words
from .._rendering import Plot, Table
from .._rendering._canvas import COLOURS, Axes, axes_or_new, expect, label
from ._result import RepeatedRuns

GAP_NOTE = (
    "A gap is (value - best) / value, on the loss -ln A or on the cost being minimised. "
    "Evaluations and seconds to a hit are medians over the runs that hit."
)
STATISTICS = ("Feasible", "Hits", "Best", "Worst", "Mean", "Std")

_SHORT_NAME = 14

_DASHES = ("-", "--", ":", "-.")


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
            partial(_draw_convergence, samples),
            f"{samples[0].reference.case.label}: the median run and the middle 80% of runs. "
            "A run is at 100% until it has a feasible design.",
            (4.5 if len(problems) > 1 else 9, 4),
        )
        for samples in problems
        if any(run.history for sample in samples for run in sample.records)
    ]


def plot_convergence(
    result: RepeatedRuns, ax: "Axes | None" = None, *, problem: str | None = None
) -> "Axes":
    """Each algorithm's median gap and the middle 80% of its runs, on `problem` or the first one."""
    expect_histories(result)
    return _draw_convergence(samples_on(result, problem), ax)


def expect_histories(result: RepeatedRuns) -> None:
    """Refuse a result whose runs have not kept their improvements."""
    expect(result, "_samples", "compare or reproduce")
    if result._samples[0][0].reference.case.resources:
        raise InputError("runs for a front keep only their last designs; use plot_fronts.")


def samples_on(result: RepeatedRuns, problem: str | None) -> Sequence[Sample]:
    """Those of the problem with this label, or else of the first."""
    problems = {samples[0].reference.case.label: samples for samples in result._samples}
    if problem is not None and problem not in problems:
        raise InputError(unknown("problem", problem, problems))
    return problems[problem or next(iter(problems))]


def _draw_convergence(samples: Sequence[Sample], ax: "Axes | None") -> "Axes":
    ax, reference = axes_or_new(ax), samples[0].reference
    budget = max(samples[0].records[0].budget or 0, 2)
    evaluations = np.geomspace(max(1, budget / 200), budget, 150)
    smallest, names = 1.0, distinct_labels([sample.algorithm for sample in samples])
    for place, sample in enumerate(samples):
        if not sample.is_on_a_budget:
            continue
        gaps = 100 * sample.gaps_after(evaluations)
        low, high = np.quantile(gaps, [0.1, 0.9], axis=0, method="nearest")
        median = np.median(gaps, axis=0)
        smallest = min(smallest, median[median > 0].min(initial=1.0))
        style = line_style(place, len(samples))
        ax.fill_between(evaluations, low, high, color=style["color"], alpha=0.13, linewidth=0)
        ax.plot(evaluations, median, label=names[place], **style)
    # Logarithmic down to the smallest gaps shown, and linear from there to 0, where runs hit.
    threshold = max(10 ** np.floor(np.log10(smallest)), 1e-4)
    ax.set_xscale("log")
    ax.set_yscale("symlog", linthresh=threshold, linscale=0.5)
    ax.set(xlim=evaluations[[0, -1]], ylim=(-0.15 * threshold, 130), xlabel="Evaluations")
    ax.yaxis.set_major_formatter("{x:g}%")
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.set_ylabel(f"Gap to the {'optimum' if reference.proved else 'best known'}")
    ax.set_title(label(reference.case.label), loc="left")
    ax.grid(alpha=0.3)
    if ax.lines:
        ax.legend(
            frameon=False,
            fontsize="small",
            ncols=3 if max(map(len, names)) <= _SHORT_NAME else 2,
            loc="upper center",
            bbox_to_anchor=(0.5, -0.22),
        )
    return ax


def distinct_labels(names: Sequence[str]) -> list[str]:
    """A label for each name. Where two would be cut to the same, they are whole, on more lines."""
    short = [label(name) for name in names]
    return [
        text
        if short.count(text) == 1
        else "\n".join(label(name[start : start + 30]) for start in range(0, len(name), 30))
        for name, text in zip(names, short, strict=True)
    ]


def line_style(place: int, count: int) -> dict[str, Any]:
    """The look of one of `count` lines. Each is thinner than the last, so that none is hidden."""
    dashes, colour = divmod(place, len(COLOURS))
    return {
        "color": COLOURS[colour],
        "linestyle": _DASHES[dashes % len(_DASHES)],
        "linewidth": min(1.2 + 0.6 * (count - 1 - place), 3.6),
    }
