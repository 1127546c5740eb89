"""The document of a result of `reproduce`."""

from rap_problems._core import joined

from .. import _words as words
from .._paper._printed import CLASSICS, printed
from .._rendering import Bullets, Document, Section, Table
from .._result_data._reproduction import REPRODUCTION_NOTES, ReproductionData
from ._paper import designs_section, statistics_section, taguchi_section
from ._repeated_runs import (
    GAP_NOTE,
    convergence_plots,
    effort_table,
    rank_note,
    rank_table,
    run_figures,
)


def reproduction_document(result: ReproductionData) -> Document:
    names = [sample.algorithm for sample in result._samples[0]]
    by_instance = [result.rows[i : i + len(names)] for i in range(0, len(result.rows), len(names))]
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
        *(taguchi_section(*entry) for entry in result._experiments.items()),
        designs_section(result._samples),
        statistics_section(result.rows),
        Section("Convergence", convergence_plots(result._samples), detail=True),
        Section("Gaps and effort", [effort_table(result.rows), GAP_NOTE], detail=True),
    ]
    figures = run_figures(result)
    if result.out:
        figures.append(("Report", str(result.out / "report.html")))
    notes = [f"The printed figures are from {printed()['source']}.", *REPRODUCTION_NOTES]
    notes += result._remarks
    return Document("Jahromi and Arabi (2015), reproduced", answer, figures, sections, notes)
