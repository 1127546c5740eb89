"""The result of `simulate`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._documents import Block, Document, Plot, Section, Table
from .._plots._over_time import plot_simulation
from . import _words as words
from ._assumptions import assumptions
from ._rated import Rated
from ._rating import Rating
from ._sections import design_sections, size_of, title_of

if TYPE_CHECKING:
    from rap_problems._inner import Estimate

_TIMES = (
    "Lives and repairs follow the problem's distributions, with the mean times below, "
    "and each crew works first come, first served."
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Simulation(Rated):
    """A design's availability as an event simulation estimates it."""

    seed: int
    _rating: Rating
    _estimate: "Estimate"
    _model: Rating

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of the availability."""
        return self._estimate.interval

    @property
    def converged(self) -> bool:
        """Whether the interval is as narrow as was asked for."""
        return self._estimate.converged

    def to_dict(self) -> dict[str, Any]:
        estimate = self._estimate
        leading = {
            "interval": list(estimate.interval),
            "unavailability_interval": list(estimate.unavailability_interval),
            "converged": estimate.converged,
            "model_unavailability": self._model.unavailability,
        }
        trailing = {
            "failures": estimate.failures,
            "events": estimate.events,
            "simulated_time": estimate.simulated_time,
            "seed": self.seed,
        }
        return self._data(leading, trailing)

    def _document(self) -> Document:
        estimate, system = self._estimate, self.system
        low, high = estimate.unavailability_interval
        span = f"between {words.downtime(low)} and {words.downtime(high)}"
        if estimate.converged:
            verdict = f"is down {words.downtime(estimate.unavailability)} a year: {span},"
        else:
            verdict = f"is down {span} a year,"
        answer = (
            f"In simulation this design, with {size_of(self._rating.design)}, {verdict} with 95% "
            f"confidence.{'' if estimate.converged else ' The run ended early: see the notes.'}"
        )
        seen = words.availability(estimate.availability, estimate.unavailability)
        figures = [
            ("Availability", seen if estimate.failures else "no failure seen"),
            ("95% interval", " to ".join(words.availability(1 - u, u) for u in (high, low))),
            (
                "Markov model",
                words.availability(self._model.availability, self._model.unavailability),
            ),
        ]
        sections = [
            *design_sections(system, self._rating),
            self._run(),
            assumptions(system, self._assumptions, _TIMES),
        ]
        return Document(title_of(system), answer, figures, sections, self.notes)

    def _run(self) -> Section:
        estimate = self._estimate
        rows = [
            ["System failures", f"{estimate.failures:,}"],
            ["Events", f"{estimate.events:,}"],
            ["Simulated time", words.rounded(estimate.simulated_time, self.system.time_unit)],
            ["Seed", str(self.seed)],
            ["Run time", f"{self.seconds:.2f} s"],
        ]
        blocks: list[Block] = [Table(["Figure", "Value"], rows)]
        if estimate.failures:
            caption = "The estimate and its 95% interval as the run went on."
            blocks.append(Plot(lambda ax: plot_simulation(self, ax), caption))
        return Section("The run", blocks)
