"""The document of a result of `evaluate`, and its plots against time."""

import numpy as np

from rap_problems import InputError
from rap_problems._keys import has_own_model
from rap_problems._problem import space_of

from ... import _words as words
from ..._designs._assumptions import assumptions
from ..._designs._sections import design_sections, main_figures, performance, size_of, title_of
from ..._rendering import Block, Document, Plot, Section, Table
from ..._rendering._canvas import COLOURS, Axes, axes_or_new, expect, label
from ._result import Evaluation

_STATES_SHOWN = 8

_MOST_SUBSYSTEMS = 6

_POINTS = 41


def document_of(result: Evaluation) -> Document:
    rating, system = result._rating, result.system
    verdict = (
        "keeps to every limit" if result.status == "feasible" else "is not allowed: see the notes"
    )
    answer = f"This design, with {size_of(rating)}, {performance(system, rating)}. It {verdict}."
    sections = design_sections(system, rating)
    sections += [] if rating._delivery else [_over_time(result), *_states(result)]
    figures = [*main_figures(system, rating), ("Status", result.status)]
    sections.append(assumptions(system, result._assumptions))
    return Document(title_of(system), answer, figures, sections, result.notes)


def _over_time(result: Evaluation) -> Section:
    times, unit = result._times, result.system.time_unit
    rows = [
        ["Failure frequency", words.rounded(times.failure_frequency, f"per {unit[:-1]}")],
        ["Mean up time", words.rounded(times.mean_up_time, unit)],
        ["Mean down time", words.rounded(times.mean_down_time, unit)],
        ["Mean time to first failure", words.rounded(times.mean_time_to_first_failure, unit)],
    ]
    for name, ups, downs in (
        ("Availability at", times.point_availability, times.point_unavailability),
        ("Reliability over", times.reliability, times.unreliability),
        ("Mean availability over", times.mean_availability, times.mean_unavailability),
    ):
        for time, *pair in zip(result.at, ups or (), downs or (), strict=False):
            rows.append([f"{name} {time:,g} {unit}", words.availability(*pair)])
    blocks: list[Block] = [Table(["Figure", "Value"], rows, "The system's figures over time.")]
    if times.point_availability is not None:
        caption = "The chance of being up at each time, from all components good."
        blocks.append(Plot(lambda ax: plot_point_availability(result, ax), caption))
    if any(result.at) and (times.reliability or times.mean_availability):
        caption = (
            "The chance of no system failure so far, and the share of the time so far spent up."
        )
        blocks.append(Plot(lambda ax: plot_mission(result, ax), caption))
    return Section("Over time", blocks)


def _states(result: Evaluation) -> list[Section]:
    pairs = zip(result._rating.subsystems, result._times.state_probabilities, strict=True)
    if not (chances := {subsystem.name: of_states for subsystem, of_states in pairs if of_states}):
        return []
    longest = max(map(len, chances.values()))
    width, rows = min(longest, _STATES_SHOWN), []
    for name, of_states in chances.items():
        cells = [
            *of_states[: width - 1],
            *([sum(of_states[width - 1 :])] if len(of_states) >= width else []),
        ]
        rows.append([name, *(f"{c:.3g}" for c in cells), *[""] * (width - len(cells))])
    header = ["Subsystem", *map(str, range(width))]
    if longest > width:
        header[-1] += " or more"
    is_modelled = any(map(has_own_model, result.system.subsystems))
    what = "state" if is_modelled else "number of failed components"
    return [
        Section(
            f"Chance of each {what}",
            [Table(header, rows, f"The long-run share of time for each {what}.")],
        )
    ]


def plot_point_availability(result: Evaluation, ax: "Axes | None" = None) -> "Axes":
    """A(t) of the system and of its least available subsystems, until it has settled."""
    from rap_problems._over_time import plot_curves

    expect(result, "_times", "evaluate")
    ax, problem, rating = axes_or_new(ax), result._problem, result._rating
    found = plot_curves(problem, space_of(problem).encode(rating.design))
    ax.set(xlabel=f"Time ({result.system.time_unit})", ylabel="Availability")
    if found is None:
        ax.text(0.5, 0.5, "A(t) is not known", ha="center", transform=ax.transAxes)
        return ax
    times, system, subsystems = found
    ax.plot(times, system, color="black", linewidth=2, label="System")
    ax.axhline(rating.availability, color="black", linewidth=1, linestyle=":", label="Long run")
    curves = zip(rating.subsystems, subsystems, strict=True)
    weakest = sorted(curves, key=lambda pair: -pair[0].unavailability)[:_MOST_SUBSYSTEMS]
    for (subsystem, curve), colour in zip(weakest, COLOURS, strict=False):
        ax.plot(times, curve, color=colour, linewidth=1.2, label=label(subsystem.name))
    if 1 - ax.get_ylim()[0] < 1e-5:
        ax.yaxis.set_major_formatter(lambda up, _: _below_one(up))
    else:
        ax.ticklabel_format(axis="y", useOffset=False)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    ax.grid(True)
    return ax


def _below_one(up: float) -> str:
    """The label of a tick among many nines. No availability is above 1."""
    if up < 1:
        return f"1 − {1 - up:.2g}"
    return "1" if up == 1 else ""


def plot_mission(result: Evaluation, ax: "Axes | None" = None) -> "Axes":
    """The reliability and the mean availability up to the last time of `at`, which are marked."""
    from rap_problems._over_time import time_figures

    expect(result, "_times", "evaluate")
    if not any(result.at):
        raise InputError("the result has no mission; give evaluate its length, in at.")
    ax, problem = axes_or_new(ax), result._problem
    times = np.union1d(max(result.at) * np.linspace(0, 1, _POINTS) ** 2, result.at)
    figures = time_figures(problem, space_of(problem).encode(result._rating.design), times.tolist())
    curves = {"Reliability": figures.reliability, "Mean availability": figures.mean_availability}
    marked = np.isin(times, result.at).tolist()
    for (name, curve), colour in zip(curves.items(), COLOURS, strict=False):
        if curve:
            ax.plot(times, curve, "o-", color=colour, label=name, markevery=marked, markersize=4)
    if any(curves.values()):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    else:
        ax.text(0.5, 0.5, "These figures are not known", ha="center", transform=ax.transAxes)
    ax.set(xlabel=f"Time ({result.system.time_unit})", ylabel="Chance, or share of time")
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.grid(True)
    return ax
