"""What a comparison says of runs that are judged by their fronts."""

from functools import partial

from rap_problems._core import joined
from tuning._statistics import FrontSummary, with_a_design

from ... import _words as words
from ..._rendering import Block, Plot, Section, Table
from ._plots import plot_fronts
from ._result import Comparison

FRONT_NOTE = (
    "A run's front is all the designs that it rated and did not beat. Both indicators take "
    "ln(-ln A) and the resources, each scaled from 0 to 1 along the exact or best known front. The "
    "hypervolume's reference point is 1.1 in each. Ranks and tests go by the hypervolume ratio, "
    "and an excess is 1 / ratio - 1."
)
_MOST_PLOTS = 18


def _rows(result: Comparison) -> list[FrontSummary]:
    return [row for row in result.rows if isinstance(row, FrontSummary)]


def _ratio(ratio: float | None) -> str:
    return words.DASH if ratio is None else f"{ratio:.4f}"


def fronts_in_words(result: Comparison) -> str:
    """Of a comparison on one problem."""
    rows = sorted(_rows(result), key=lambda row: -(row.hypervolume_ratio or 0))
    reached = joined([f"{_ratio(row.hypervolume_ratio)} with {row.algorithm}" for row in rows])
    which = "exact" if rows[0].proved else "best known"
    return (
        f"The {which} front has {words.counted(rows[0].reference_points, 'design')}. The median "
        f"run's share of its hypervolume is {reached}"
    )


def front_table(result: Comparison) -> Table:
    rows = [
        [
            row.problem,
            row.algorithm,
            *map(
                _ratio,
                [row.hypervolume_ratio, row.best_hypervolume_ratio, row.worst_hypervolume_ratio],
            ),
            words.significant(row.igd_plus, 2),
            f"{row.points:,.0f}",
            words.significant(row.seconds, 2),
        ]
        for row in _rows(result)
    ]
    header = ["Problem", "Algorithm", "HV ratio", "Best", "Worst", "IGD+", "Designs", "s a run"]
    caption = "The median, best and worst hypervolume ratio, and the median IGD+ and size."
    return Table(header, rows, caption, labels=2)


def front_plot_sections(result: Comparison) -> list[Section]:
    """Fronts of several resources are clouds that would hide each other, so each stands alone."""
    plots, is_flat = [], len(result.resources) == 1
    for samples in with_a_design(result._samples):
        reference = samples[0].reference
        which = "exact" if reference.proved else "best known"
        for name in [None] if is_flat else [sample.algorithm for sample in samples]:
            plots += [
                Plot(
                    partial(
                        plot_fronts,
                        result,
                        problem=reference.case.label,
                        resource=resource,
                        algorithm=name,
                    ),
                    f"The median run of {name or 'each algorithm'}, over the {which} front.",
                    (9, 4) if is_flat else (4.5, 3.6),
                )
                for resource in result.resources
            ]
    blocks: list[Block] = [*plots[:_MOST_PLOTS]]
    if len(plots) > len(blocks):
        blocks.append(f"These are the first {len(blocks)}. rapopt.plot_fronts draws any other.")
    return [Section("Fronts", blocks, detail=True)] if blocks else []
