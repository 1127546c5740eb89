"""The plots of a comparison: mean ranks, targets reached, and fronts."""

import math

import numpy as np

from rap_problems import InputError
from rap_problems._core import unknown
from tuning._statistics import with_a_design

from ... import _words as words
from ..._rendering._canvas import (
    MOST_SHAPES,
    Axes,
    axes_or_new,
    expect,
    label,
    plain_log_axis,
    yearly_axis,
)
from ..._studies._repeated_runs import distinct_labels, expect_histories, line_style, samples_on
from ..._studies._result import RepeatedRuns
from ._result import Comparison

# Heights, downwards from the axis, in rows of names.
_FIRST_BAR, _BETWEEN_BARS = 0.6, 0.4
# Widths, as shares of the axis.
_MARGIN, _BETWEEN_LINES = 0.05, 0.02

# Excesses over the optimum: from 100% down to 0.01%, five to a decade, and then a hit.
_TARGETS = np.append(np.geomspace(1, 1e-4, 21), 0)


def plot_critical_difference(result: Comparison, ax: "Axes | None" = None) -> "Axes":
    """Each algorithm's mean rank. A bar joins those among which `overall_tests` has no winner."""
    expect(result, "overall_tests", "compare")
    if not result.overall_tests:
        raise InputError(
            "this plot takes two or more algorithms, and two or more problems with a feasible "
            "design; for one problem, use plot_convergence."
        )
    ax, count, groups = axes_or_new(ax), len(result.ranking), result._overall.groups()
    names = [ranked.algorithm for ranked in result.ranking]
    ranks = [ranked.mean_rank for ranked in result.ranking]
    # Lines of equal rank part below the axis, so that each has its own dots on the bars.
    places = ranks[:1]
    for rank in ranks[1:]:
        places.append(max(rank, places[-1] + _BETWEEN_LINES * (count - 1)))
    margin = _MARGIN * (count - 1)
    left, right = 1 - margin, max(count, places[-1]) + margin

    first_row, rows = _FIRST_BAR + _BETWEEN_BARS * len(groups) + 0.2, math.ceil(count / 2)
    for order, text in enumerate(distinct_labels(names)):
        is_left = order < rows
        row = first_row + (order if is_left else count - 1 - order)
        edge = left if is_left else right
        colour = line_style(list(result._methods).index(names[order]), count)["color"]
        path = [ranks[order], places[order], places[order], edge], [0, _FIRST_BAR / 2, row, row]
        ax.plot(*path, color=colour, linewidth=1.4, clip_on=False)
        rank_text = f"({ranks[order]:.2f})"
        ax.annotate(
            f"{text} {rank_text}" if is_left else f"{rank_text} {text}",
            (edge, row),
            (-4 if is_left else 4, 0),
            textcoords="offset points",
            ha="right" if is_left else "left",
            va="center",
            annotation_clip=False,
        )
    for order, group in enumerate(groups):
        members = [places[names.index(name)] for name in group]
        height = [_FIRST_BAR + _BETWEEN_BARS * order] * len(group)
        ax.plot(members, height, "o-", color="black", linewidth=2.5, markersize=6, gid="bar")

    ax.set(xlim=(left, right), ylim=(first_row + rows - 0.5, 0), yticks=[])
    ax.set_xticks(range(1, count + 1, math.ceil(count / 12)))
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set(visible=True, bounds=(1, count))
    ax.xaxis.tick_top()
    ax.xaxis.set_label_position("top")
    ax.set_xlabel(f"Mean rank over {result._overall.problems:,} problems")
    return ax


def plot_targets(result: RepeatedRuns, ax: "Axes | None" = None) -> "Axes":
    """The share of targets reached against evaluations, over all runs and problems.

    The 22 targets are an excess of 100% down to 0.01%, five to a decade, and the optimum itself.
    """
    expect_histories(result)
    ax, budget = axes_or_new(ax), max(result.evaluations, 2)
    evaluations = np.unique(np.geomspace(1, budget, 200).round())
    by_algorithm = list(zip(*with_a_design(result._samples), strict=True))
    labels = distinct_labels([samples[0].algorithm for samples in by_algorithm])
    for place, (samples, name) in enumerate(zip(by_algorithm, labels, strict=True)):
        if all(sample.is_on_a_budget for sample in samples):
            shares = [sample.share_reached(_TARGETS, evaluations) for sample in samples]
            style = line_style(place, len(by_algorithm))
            curve = 100 * np.mean(shares, axis=0)
            ax.plot(evaluations, curve, drawstyle="steps-post", label=name, **style)
    ax.set_xscale("log")
    ax.set(xlim=(1, budget), ylim=(-2, 102), xlabel="Evaluations", ylabel="Targets reached")
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.xaxis.set_minor_formatter("")
    ax.yaxis.set_major_formatter("{x:g}%")
    ax.grid(alpha=0.3)
    if ax.lines:
        ax.legend(frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1.01, 1))
    return ax


def plot_fronts(
    result: Comparison,
    ax: "Axes | None" = None,
    *,
    problem: str | None = None,
    resource: str | None = None,
    algorithm: str | None = None,
) -> "Axes":
    """The front of each algorithm's median run, or one's alone, over the exact or best known one.

    It shows the downtime against `resource` on `problem`, which are the first ones by default.
    """
    expect(result, "overall_tests", "compare")
    if not result.resources:
        raise InputError("this plot takes a comparison of fronts; give compare a resource.")
    samples, resource = samples_on(result, problem), resource or result.resources[0]
    names = [sample.algorithm for sample in samples]
    for noun, name, known in (
        ("resource", resource, result.resources),
        ("algorithm", algorithm, names),
    ):
        if name is not None and name not in known:
            raise InputError(unknown(noun, name, known))
    ax, reference = axes_or_new(ax), samples[0].reference
    system, column = reference.case.system, 1 + result.resources.index(resource)
    title, year = yearly_axis(system)

    def draw(front: tuple[tuple[float, ...], ...], name: str, colour: str, size: float) -> None:
        if front:
            lost = -np.expm1(-np.array(front[0])) * year
            is_crowded = len(reference.best.front[0]) > MOST_SHAPES
            size *= 0.4 if is_crowded else 1
            ax.plot(
                front[column],
                lost,
                "o",
                color=colour,
                markersize=size,
                markeredgewidth=0,
                label=name,
                rasterized=is_crowded,
            )

    draw(reference.best.front, "exact" if reference.proved else "best known", "0.78", 9)
    shown = [place for place, name in enumerate(names) if algorithm in (None, name)]
    # Each is smaller than the last, so that none is hidden.
    for place, size in zip(shown, np.linspace(6 if shown[1:] else 4, 2, len(shown)), strict=True):
        runs = sorted(samples[place].records, key=lambda run: reference.value_of(run) or math.inf)
        colour = line_style(place, len(names))["color"]
        draw(runs[len(runs) // 2].front, distinct_labels(names)[place], colour, size)
    if ax.lines:
        if max(reference.best.front[0]) > 0:
            ax.set_yscale("log")
            plain_log_axis(ax.yaxis)
        ax.legend(frameon=False, fontsize="small", loc="upper right", markerscale=1.5)
    ax.set(xlabel=label(words.titled(system, resource, resource)), ylabel=title)
    ax.set_title(label(reference.case.label), loc="left")
    ax.grid(alpha=0.3)
    return ax
