"""The document of a result of `simulate`."""

from rap_problems._description import PRODUCTION

from ... import _words as words
from ..._designs._assumptions import assumptions
from ..._designs._sections import design_sections, size_of, title_of
from ..._rendering import Block, Document, Plot, Section, Table
from ._plots import plot_simulation
from ._result import Simulation

_TIMES = (
    "Lives and repairs follow the problem's distributions, with the mean times below, "
    "and each crew works first come, first served."
)


def document_of(result: Simulation) -> Document:
    system = result.system
    sections = [
        *design_sections(system, result._rating),
        _estimate_section(result),
        assumptions(system, result._assumptions, _TIMES),
    ]
    return Document(title_of(system), _answer(result), _figures(result), sections, result.notes)


def _answer(result: Simulation) -> str:
    estimate, system = result._estimate, result.system
    if not estimate.measured:
        return "The run ended before anything was simulated, so it gives no estimate."
    low, high = (words.yearly_loss(system, end) for end in estimate.unavailability_interval)
    verb = "is down"
    if system.measure == PRODUCTION:
        verb, low = "falls short by", low.split()[0]
    verdict = f"{verb} between {low} and {high} a year,"
    if estimate.converged:
        middle = words.yearly_loss(system, estimate.unavailability)
        verdict = f"{verb} {middle} a year: between {low} and {high},"
    return (
        f"In simulation this design, with {size_of(result._rating.design)}, {verdict} with 95% "
        f"confidence.{'' if estimate.converged else ' The run ended early: see the notes.'}"
    )


def _figures(result: Simulation) -> list[tuple[str, str]]:
    estimate, figures = result._estimate, []
    for measure, shares in reversed(list(estimate.by_measure.items())):
        seen = interval = words.NOT_MEASURED
        if estimate.measured:
            seen = "no failure seen"
            if estimate.failures or shares.unavailability:
                seen = words.availability(shares.availability, shares.unavailability)
            ends = reversed(shares.unavailability_interval)
            interval = " to ".join(words.availability(1 - end, end) for end in ends)
        figures += [
            ("Production availability" if measure == PRODUCTION else "Availability", seen),
            ("95% interval", interval),
            ("Markov model", words.availability(*result._model._measured(measure))),
        ]
    return figures


def _estimate_section(result: Simulation) -> Section:
    estimate = result._estimate
    rows = [
        ["System failures", f"{estimate.failures:,}"],
        ["Events", f"{estimate.events:,}"],
        ["Simulated time", words.rounded(estimate.simulated_time, result.system.time_unit)],
        ["Seed", str(result.seed)],
        ["Run time", f"{result.seconds:.2f} s"],
    ]
    blocks: list[Block] = [Table(["Figure", "Value"], rows, "The size of the run.")]
    if estimate.failures:
        caption = "The estimate and its 95% interval as the run went on."
        blocks.append(Plot(lambda ax: plot_simulation(result, ax), caption))
    return Section("The run", blocks)
