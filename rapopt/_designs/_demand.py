"""What a design delivers of a demand, in words, figures and a section."""

from functools import partial

import numpy as np

from rap_problems import System
from rap_problems._capacity import curve_of
from rap_problems._problem import Delivery

from .. import _words as words
from .._rating import Rating
from .._rendering import Plot, Section, Table
from ._plots import draw_capacity

_MOST_LEVELS = 12


def performance(system: System, rating: Rating) -> str:
    """What a design does, as it reads on from "the design"."""
    if rating.production_unavailability is None:
        return f"is down {words.downtime(rating.unavailability)} a year"
    return (
        f"delivers {words.delivered(rating.production_unavailability)} of the demand, which leaves "
        f"a shortfall of {words.shortfall(system, rating.production_unavailability)} a year. "
        f"It misses some of the demand for {words.downtime(rating.unavailability)} a year"
    )


def production_figures(system: System, rating: Rating) -> list[tuple[str, str]]:
    up, down = rating.production_availability, rating.production_unavailability
    if up is None or down is None:
        return []
    return [
        ("Production availability", words.availability(up, down)),
        ("Shortfall a year", words.shortfall(system, down)),
    ]


def demand_sections(system: System, rating: Rating) -> list[Section]:
    if (delivery := rating._delivery) is None:
        return []
    caption = (
        "How often the plant can carry each level, and how often that much is demanded. "
        "A unit-hour is one unit of capacity for one hour, such as a megawatt-hour."
    )
    plot = Plot(partial(draw_capacity, system, rating), caption)
    title = "Capacity and demand" + (", by the Markov model" if rating._is_simulated else "")
    return [Section(title, [plot, _levels_table(system, delivery)])]


def _levels_table(system: System, delivery: Delivery) -> Table:
    """A row for each level, or for some that are spread over the curve."""
    curve = curve_of(system)
    at_least = np.cumsum(curve.shares[::-1])[::-1]
    spread = np.linspace(0, len(curve.levels) - 1, _MOST_LEVELS)
    places = np.unique(spread.round().astype(int))[::-1]
    capacities, chances = np.array(delivery.capacities), np.array(delivery.chances)
    # The capacities are rounded products, and must not fall just short of a level that they meet.
    meets = [capacities >= curve.levels[place] * (1 - 1e-15) for place in places]
    carried = [
        words.availability(chances[enough].sum(), chances[~enough].sum()) for enough in meets
    ]
    rows = [
        [words.amount(curve.levels[place]), words.significant_percent(at_least[place]), chance]
        for place, chance in zip(places, carried, strict=True)
    ]
    return Table(
        ["Level", "Time with at least this demand", "Chance of carrying it"],
        rows,
        "The same at some levels of the demand.",
        labels=0,
    )
