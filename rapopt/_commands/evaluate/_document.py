"""The document of a result of `evaluate`."""

from rap_problems._description import has_own_model

from ... import _words as words
from ..._designs._assumptions import assumptions
from ..._designs._demand import performance
from ..._designs._sections import design_sections, main_figures, size_of, title_of
from ..._rendering import Block, Document, Plot, Section, Table
from ._plots import plot_mission, plot_point_availability
from ._result import Evaluation

_STATES_SHOWN = 8


def document_of(result: Evaluation) -> Document:
    rating, system = result._rating, result.system
    verdict = (
        "keeps to every limit" if result.status == "feasible" else "is not allowed: see the notes"
    )
    answer = (
        f"This design, with {size_of(rating.design)}, {performance(system, rating)}. It {verdict}."
    )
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
