"""The document of a result of `simulate`, and its plot."""

import numpy as np

from rap_problems import InputError
from rap_problems._description import PRODUCTION

from ... import _words as words
from ..._designs._assumptions import assumptions
from ..._designs._sections import design_sections, size_of, title_of
from ..._rendering import Block, Document, Plot, Section, Table
from ..._rendering._canvas import COLOURS, Axes, axes_or_new, expect
from ..._words import measure_name
from ._result import Simulation

_TIMES = (
    "Lives and repairs follow the problem's distributions, with the mean times below, "
    "and each crew works first come, first served."
)


def document_of(result: Simulation) -> Document:
    system = result.system
    rules = [f"In the simulation, {rule}" for rule in result._estimate.rules]
    sections = [
        *design_sections(system, result._rating),
        _estimate_section(result),
        assumptions(system, [*result._assumptions, *rules], _TIMES),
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
    if result.total_cost is not None:
        figures.append(("Total cost", words.cost_of(result.system, "cost", result.total_cost)))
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


def plot_simulation(result: Simulation, ax: "Axes | None" = None) -> "Axes":
    """The estimate of the unavailability as the run went on, beside the Markov model's."""
    expect(result, "_estimate", "simulate")
    if not result._estimate.measured:
        raise InputError(
            "the run ended before anything was simulated, so there is nothing to plot."
        )
    ax, estimate = axes_or_new(ax), result._estimate
    model = result._model._measured(result.system.measure)[1]
    time, down, reach = np.array(estimate.history).reshape(-1, 3).T
    ax.fill_between(
        time, np.maximum(down - reach, 0), down + reach, color=COLOURS[0], alpha=0.2, linewidth=0
    )
    ax.plot(time, down, color=COLOURS[0], label="Simulation")
    ax.axhline(model, color=COLOURS[1], linestyle="--", linewidth=1.2, label="Markov model")
    # The first, wide intervals would otherwise flatten all the rest.
    low, high = estimate.unavailability_interval
    margin = 3 * (high - low)
    ax.set_ylim(max(min(low, model) - margin, 0), min(max(high, model) + margin, 1))
    name = measure_name(result.system).replace("availability", "unavailability").capitalize()
    ax.set(xlabel=f"Simulated time ({result.system.time_unit})", ylabel=name)
    ax.legend()
    ax.grid(True)
    return ax
