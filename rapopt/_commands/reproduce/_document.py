"""The document of a result of `reproduce`, with this run's figures beside the printed ones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from algorithms._running import method_named
from rap_problems._core import joined
from tuning._statistics import Sample, Summary
from tuning._taguchi import Experiment

from ... import _words as words
from ..._rendering import Block, Bullets, Document, Plot, Section, Table
from ..._rendering._canvas import COLOURS, Axes, axes_or_new
from ..._studies import _taguchi as taguchi
from ..._studies._repeated_runs import (
    GAP_NOTE,
    STATISTICS,
    convergence_plots,
    effort_table,
    rank_note,
    rank_table,
    run_figures,
    statistics_cells,
)
from ._paper import (
    CLASSICS,
    METHODS,
    REPLICATIONS,
    TAGUCHI_INSTANCE,
    evaluated,
    printed,
    reanalysed,
)
from ._result import REPRODUCTION_NOTES, Reproduction

_SECONDS_AN_HOUR = 3600


def document_of(result: Reproduction) -> Document:
    names = [sample.algorithm for sample in result._samples[0]]
    by_instance = result._rows_by_problem
    hits = Table(
        ["Instance", "Optimum", *names],
        [
            [
                str(number),
                words.availability_to_nines(rows[0].optimum),
                *(str(row.hits) for row in rows),
            ]
            for number, rows in enumerate(by_instance, 1)
        ],
        "The proved optimum of each instance, and how many runs of each algorithm reach it.",
    )
    totals = [
        f"{name} in {sum(row.hits for row in result.rows if row.algorithm == name):,}"
        for name in names
    ]
    answer = (
        f"{result.conclusion} Of {result.runs * len(by_instance):,} runs each, the optimum was "
        f"reached by {joined(totals)}."
    )
    swarm, annealer = (
        sum(row.runs - row.feasible for row in result.rows if row.algorithm == name)
        for name in CLASSICS
    )
    ahead = sum((rows[0].mean or 0) > (rows[1].mean or 0) for rows in by_instance)
    empty = (
        "The paper's fitness can prefer a design over the limits. Its PSO saw no feasible one "
        f"in {words.counted(swarm, 'run')} and its SA in {annealer:,}; such runs rank last. "
        f"Over the other runs, its PSO has the higher mean on {words.counted(ahead, 'instance')}."
    )
    sections = [
        Section(f"Runs that reach the optimum, of {result.runs:,}", [hits]),
        Section("Does PSO beat SA?", [rank_table(result.tests), empty, rank_note("all of them")]),
        Section("Where the paper's figures do not hold", [Bullets(result.corrections)]),
        *(_taguchi_section(*entry) for entry in result._experiments.items()),
        _designs_section(result._samples),
        _statistics_section(result.rows),
        Section("Convergence", convergence_plots(result._samples), detail=True),
        Section("Gaps and effort", [effort_table(result.rows), GAP_NOTE], detail=True),
    ]
    figures = run_figures(result)
    if result.out:
        figures.append(("Report", str(result.out / "report.html")))
    notes = [f"The printed figures are from {printed()['source']}.", *REPRODUCTION_NOTES]
    notes += result._remarks
    return Document("Jahromi and Arabi (2015), reproduced", answer, figures, sections, notes)


def _taguchi_section(algorithm: str, experiment: Experiment) -> Section:
    paper, analysis = printed()[algorithm]["taguchi"], reanalysed(algorithm)
    array = _widened(
        taguchi.array_table(experiment),
        {
            "Paper's mean": [f"{mean:.3f}" for mean in analysis.means],
            "Printed S/N": [f"{ratio:.2f}" for ratio in paper["sn_ratios"]],
            "Its S/N, recomputed": [f"{ratio:.2f}" for ratio in analysis.sn_ratios],
        },
    )
    means = [f"{mean:.3f}" for factor in paper["level_means"] for mean in factor]
    anova = _widened(
        taguchi.anova_table(experiment),
        {
            "Printed sum": [*map(str, paper["sums_of_squares"]), words.DASH],
            "Printed F": [*map(str, paper["f_values"]), words.DASH],
            "Printed contribution": [*(f"{each}%" for each in paper["contributions"]), words.DASH],
        },
    )
    ours, published = experiment.predicted.setting, method_named(algorithm).setting
    choice = f"The best levels here are {words.parameter_values(ours)}"
    if differing := {name: published[name] for name in ours if ours[name] != published[name]}:
        choice += f". The paper chose {words.parameter_values(differing)} instead."
    else:
        choice += ", which the paper chose too."
    blocks: list[Block] = [
        f"The {experiment.plan.array} array on {TAGUCHI_INSTANCE}, with {REPLICATIONS} "
        "replications. A run that finds no feasible design has an availability of 0.",
        array,
        _widened(taguchi.level_table(experiment), {"Printed mean": means}),
        *taguchi.main_effect_plots(experiment, analysis),
        anova,
        taguchi.ANOVA_NOTE,
        choice,
        taguchi.confirmation_table(experiment),
        taguchi.CONFIRMATION_NOTE,
    ]
    return Section(f"Taguchi experiment: {algorithm}", blocks, detail=True)


def _designs_section(problems: Sequence[Sequence[Sample]]) -> Section:
    blocks: list[Block] = [
        "Each algorithm's best run, with its seconds to that design, and the printed designs with "
        "the availability that each really has. The paper's times are from its own hardware."
    ]
    for place, samples in enumerate(problems):
        reference = samples[0].reference
        best = {"exact": reference.best}
        for sample in samples:
            best[sample.algorithm] = max(sample.records, key=lambda run: run.availability or 0)
        rows = [
            [
                name,
                words.spaced(run.design.components) if run.design else "none found",
                words.spaced(run.design.repairmen or ()) if run.design else "",
                words.availability_to_nines(run.availability),
                "",
                words.significant(run.history[-1][1] if run.history else run.seconds, 2),
            ]
            for name, run in best.items()
        ]
        for method, name in METHODS.items():
            entry = printed()[method]["designs"][place]
            design = evaluated(reference, entry)
            real = (
                "no design"
                if design.availability is None
                else words.availability_to_nines(design.availability)
            )
            rows.append(
                [
                    f"paper's {name}",
                    words.spaced(entry["components"]),
                    words.spaced(entry["repairmen"]),
                    "over the limits" if design.excesses else real,
                    str(entry["availability"]),
                    words.significant(entry["hours"] * _SECONDS_AN_HOUR, 2),
                ]
            )
        header = ["Components", "Repairmen", "Availability", "Printed", "Seconds"]
        caption = f"The best designs for instance {place + 1}, beside those that the paper prints."
        blocks.append(Table([f"Instance {place + 1}", *header], rows, caption, labels=3))
    return Section("Best designs", blocks, detail=True)


def _statistics_section(rows: Sequence[Summary]) -> Section:
    blocks: list[Block] = [
        "Availabilities over the runs that found a feasible design, and the paper's for 100 runs.",
        Plot(partial(_draw_by_instance, rows, printed(), "mean"), "The mean of the runs."),
        Plot(partial(_draw_by_instance, rows, printed(), "std"), "Their standard deviation."),
    ]
    for place, problem in enumerate(dict.fromkeys(row.problem for row in rows)):
        cells = [[row.algorithm, *statistics_cells(row)] for row in rows if row.problem == problem]
        for algorithm, name in CLASSICS.items():
            entry = printed()[algorithm]["statistics"][place]
            figures = [words.availability_to_nines(entry[key]) for key in ("best", "worst", "mean")]
            cells.append([f"paper's {name}", "", "", *figures, words.significant(entry["std"], 2)])
        caption = f"The availabilities of the runs on instance {place + 1}, and the paper's."
        blocks.append(Table([f"Instance {place + 1}", *STATISTICS], cells, caption))
    return Section("Repeated runs", blocks, detail=True)


def _widened(table: Table, columns: dict[str, list[str]]) -> Table:
    rows = [[*row, *more] for row, *more in zip(table.rows, *columns.values(), strict=True)]
    return replace(table, header=[*table.header, *columns], rows=rows)


def _draw_by_instance(
    rows: Sequence[Summary], printed: Mapping[str, Any], statistic: str, ax: "Axes"
) -> "Axes":
    """As a share of the optimum, since the instances' availabilities span four decades."""
    ax = axes_or_new(ax)
    for place, name in enumerate(dict.fromkeys(row.algorithm for row in rows)):
        # Each marker is smaller than the last, so that points that coincide all show.
        colour, size = COLOURS[place], 4 if name in printed else 16 - 3 * place
        ours = [row for row in rows if row.algorithm == name]
        instances = np.arange(1, len(ours) + 1)
        scale = 100 / np.array([row.optimum for row in ours], dtype=float)
        values = np.array([getattr(row, statistic) for row in ours], dtype=float)
        ax.plot(instances, scale * values, "o-", color=colour, ms=size, label=name)
        if name in printed:
            theirs = [entry[statistic] for entry in printed[name]["statistics"]]
            ax.plot(
                instances, scale * theirs, "s:", color=colour, ms=4, mfc="w", label="as printed"
            )
    quantity = "Mean availability" if statistic == "mean" else "Standard deviation"
    ax.set(xlabel="Instance", ylabel=f"{quantity} (% of the optimum)")
    ax.grid(axis="y", alpha=0.3)
    ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    return ax
