"""The result of `evaluate`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from rap_problems import RedundancyProblem
from rap_problems._inner import has_own_model

from .._documents import Block, Document, Plot, Section, Table
from .._plots._over_time import plot_point_availability
from . import _words as words
from ._assumptions import assumptions
from ._rated import Rated
from ._rating import Rating
from ._saving import Rows
from ._sections import design_sections, main_figures, size_of, title_of

if TYPE_CHECKING:
    from rap_problems._inner import TimeFigures

_STATES_SHOWN = 8


@dataclass(frozen=True, kw_only=True, repr=False)
class Evaluation(Rated):
    """A given design's figures. Times are in the system's unit, and None where not known.

    `point_availability` has one value for each time of `at`, from all components good.
    """

    status: Literal["feasible", "over-limit"]
    at: tuple[float, ...]
    _rating: Rating
    _problem: RedundancyProblem = field(compare=False)
    _times: "TimeFigures"

    @property
    def failure_frequency(self) -> float | None:
        return self._times.failure_frequency

    @property
    def mean_up_time(self) -> float | None:
        return self._times.mean_up_time

    @property
    def mean_down_time(self) -> float | None:
        return self._times.mean_down_time

    @property
    def mean_time_to_first_failure(self) -> float | None:
        return self._times.mean_time_to_first_failure

    @property
    def point_availability(self) -> tuple[float, ...] | None:
        return self._times.point_availability

    def to_dict(self) -> dict[str, Any]:
        times, curve = self._times, self.point_availability
        leading = {
            "status": self.status,
            "algorithm": None,
            "objective": self.system.objective,
            "target": self.system.target,
            "value": self._rating.value,
            "bound": None,
            "gap": None,
        }
        trailing = {
            "failure_frequency": self.failure_frequency,
            "mean_up_time": self.mean_up_time,
            "mean_down_time": self.mean_down_time,
            "mean_time_to_first_failure": self.mean_time_to_first_failure,
            "at": list(self.at),
            "point_availability": None if curve is None else list(curve),
            "evaluations": None,
            "seed": None,
        }
        data, curves = self._data(leading, trailing), times.subsystem_point_availability
        for position, entry in enumerate(data["design"]):
            chances = times.state_probabilities[position]
            entry["state_probabilities"] = None if chances is None else list(chances)
            entry["point_availability"] = None if curves is None else list(curves[position])
        return data

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        sheets, design = super()._sheets(data), data["design"]
        sheets["states"] = [["name", "failed", "probability"]]
        for entry in design:
            sheets["states"] += [
                [entry["name"], *s] for s in enumerate(entry["state_probabilities"] or ())
            ]
        if self.point_availability:
            curves = [self.point_availability, *(entry["point_availability"] for entry in design)]
            sheets["point_availability"] = [
                ["time", "system", *(entry["name"] for entry in design)]
            ]
            sheets["point_availability"] += map(list, zip(self.at, *curves, strict=True))
        return sheets

    def _document(self) -> Document:
        rating, system = self._rating, self.system
        verdict = (
            "keeps to every limit" if self.status == "feasible" else "is not allowed: see the notes"
        )
        answer = (
            f"This design, with {size_of(rating.design)}, is down "
            f"{words.downtime(rating.unavailability)} a year. It {verdict}."
        )
        sections = [*design_sections(system, rating), self._over_time(), *self._states()]
        figures = [*main_figures(system, rating), ("Status", self.status)]
        return Document(
            title_of(system),
            answer,
            figures,
            [*sections, assumptions(system, self._assumptions)],
            self.notes,
        )

    def _over_time(self) -> Section:
        times, unit = self._times, self.system.time_unit
        rows = [
            ["Failure frequency", words.rounded(times.failure_frequency, f"per {unit[:-1]}")],
            ["Mean up time", words.rounded(times.mean_up_time, unit)],
            ["Mean down time", words.rounded(times.mean_down_time, unit)],
            ["Mean time to first failure", words.rounded(times.mean_time_to_first_failure, unit)],
        ]
        for time, *pair in zip(
            self.at, times.point_availability or (), times.point_unavailability or (), strict=False
        ):
            rows.append([f"Availability at {time:,g} {unit}", words.availability(*pair)])
        blocks: list[Block] = [Table(["Figure", "Value"], rows)]
        if times.point_availability is not None:
            caption = "The chance of being up at each time, from all components good."
            blocks.append(Plot(lambda ax: plot_point_availability(self, ax), caption))
        return Section("Over time", blocks)

    def _states(self) -> list[Section]:
        pairs = zip(self._rating.subsystems, self._times.state_probabilities, strict=True)
        if not (chances := {part.name: own for part, own in pairs if own}):
            return []
        longest = max(map(len, chances.values()))
        width, rows = min(longest, _STATES_SHOWN), []
        for name, own in chances.items():
            cells = [*own[: width - 1], *([sum(own[width - 1 :])] if len(own) >= width else [])]
            rows.append([name, *(f"{c:.3g}" for c in cells), *[""] * (width - len(cells))])
        header = ["Subsystem", *map(str, range(width))]
        if longest > width:
            header[-1] += " or more"
        is_modelled = any(map(has_own_model, self.system.subsystems))
        what = "state" if is_modelled else "number of failed components"
        return [Section(f"Chance of each {what}", [Table(header, rows)])]
