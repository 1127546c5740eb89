"""The document of a result of `simulate`."""

from rap_problems._description import AVAILABILITY, PRODUCTION
from rap_problems._keys import HOURS_IN

from ... import _words as words
from ..._designs._assumptions import assumptions
from ..._designs._sections import design_sections, size_of, title_of
from ..._rendering import Block, Document, Plot, Section, Table
from ._plots import plot_outages, plot_simulation, plot_years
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
        *_years_section(result),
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
        f"In simulation this design, with {size_of(result._rating)}, {verdict} with 95% "
        f"confidence.{_bad_year(result)}"
        f"{'' if estimate.converged else ' The run ended early: see the notes.'}"
    )


def _bad_year(result: Simulation) -> str:
    measure = result.system.measure
    if not (percentiles := result._yearly(measure)):
        return ""
    if not percentiles[90]:
        clear = max(percent for percent, loss in percentiles.items() if not loss)
        verb = "misses nothing" if measure == PRODUCTION else "is never down"
        return f" In at least {clear} years of 100 it {verb}."
    verb = "falls short by" if measure == PRODUCTION else "is down"
    verb += " more than" if percentiles[91] > percentiles[90] else " at least"
    return f" In one year of ten it {verb} {_loss(result, measure, percentiles[90])}."


def _loss(result: Simulation, measure: str, time: float) -> str:
    """A time down by a measure, in words."""
    share = time * HOURS_IN[result.system.time_unit] / words.HOURS_A_YEAR
    if not share:
        return "none"
    return words.shortfall(result.system, share) if measure == PRODUCTION else words.downtime(share)


def _years_section(result: Simulation) -> list[Section]:
    system, times, rows = result.system, result._estimate.times, []
    if times.failure_frequency and times.mean_down_time is not None:
        a_year = times.failure_frequency * words.HOURS_A_YEAR / HOURS_IN[system.time_unit]
        how_often = f"{words.significant(a_year)} a year"
        if a_year < 1:
            how_often = f"one in {words.significant(1 / a_year)} years"
        rows += [["Outages", how_often]]
        rows += [["Mean down time", _loss(result, AVAILABILITY, times.mean_down_time)]]
    shares = ("Half the outages last", "One outage of ten lasts", "One outage of 100 lasts")
    for share, length in zip(shares, (result.outage_percentiles or {}).values(), strict=False):
        rows.append([f"{share} at least", _loss(result, AVAILABILITY, length)])
    years = {10: "a good year (one of ten)", 50: "the median year", 90: "a bad year (one of ten)"}
    for measure, percentiles in (times.yearly_percentiles or {}).items():
        name = "Shortfall" if measure == PRODUCTION else "Downtime"
        for percent, year in years.items():
            rows.append([f"{name} in {year}", _loss(result, measure, percentiles[percent])])
    if times.chance_of_target is not None:
        rows.append(["Years that reach the target", words.percent(times.chance_of_target)])
    if not rows:
        return []
    blocks: list[Block] = [Table(["Figure", "Value"], rows, "What a year and an outage are like.")]
    if (percentiles := result._yearly(system.measure) or {}) and percentiles[99]:
        caption = f"How the {words.loss_name(system)} differs from year to year."
        blocks.append(Plot(lambda ax: plot_years(result, ax), caption))
    if times.outage_percentiles:
        blocks.append(Plot(lambda ax: plot_outages(result, ax), "How long the outages last."))
    return [Section("Years and outages", blocks)]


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
        ["Simulated events", f"{estimate.events:,}"],
        ["Simulated time", words.rounded(estimate.simulated_time, result.system.time_unit)],
        ["Seed", str(result.seed)],
        ["Run time", f"{result.seconds:.2f} s"],
    ]
    blocks: list[Block] = [Table(["Figure", "Value"], rows, "The size of the run.")]
    if estimate.failures or estimate.from_parts:
        caption = "The estimate and its 95% interval as the run went on."
        blocks.append(Plot(lambda ax: plot_simulation(result, ax), caption))
    return Section("The run", blocks)
