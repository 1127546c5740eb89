"""The long run: how many components are failed, and how often the system fails."""

import copy

import numpy as np

from .._arrays import Floats, Ints
from .._chain import _batches, design_availabilities, loads, state_weights
from .._layout import Layout
from .._problem import RedundancyProblem
from .._structures._pooled import pooled_distributions
from ._rates import Rates, contended_pool
from ._structure import Structure


def state_probabilities(layout: Layout, design: Ints) -> list[Floats]:
    """The long-run probability of each number of failed components, for each subsystem."""
    if layout.system.shutoff != "system":
        return _distributions(layout, design)
    # For each unit of time that the system is up, subsystem j holds it down for U_j/A_j, and all
    # others wait in the states that they had.
    while_up = _distributions(_up_states(layout), design)
    up, down = design_availabilities(layout, design[None])
    stops = down[0] / up[0]
    whole = 1 + stops.sum()
    return [
        np.append(chances * max(whole - stop, 1), stop) / whole
        for chances, stop in zip(while_up, stops, strict=True)
    ]


def up_and_down_rate(
    problem: RedundancyProblem, structure: Structure, design: Ints, rates: list[Rates]
) -> tuple[float, float, float]:
    """A, U, and the rate at which the system fails while it is up."""
    layout = problem._layout
    at_edge = [chances[-1] for chances in _distributions(_up_states(layout), design)]
    hazards = at_edge * _rates_at_edge(layout, design, rates)
    if structure.series:
        figures = problem._figures(design[None])
        return float(figures.availability[0]), float(figures.unavailability[0]), hazards.sum()
    a, u = problem._subsystem_figures(design)
    up, down = (float(value[0]) for value in structure.combine(a[:, None], u[:, None]))
    # Frequency = Σ (Birnbaum importance of j) · (failure frequency of j).
    frequency = float(structure.importance(a, u) @ (a * hazards))
    return up, down, frequency / up if up else 0.0


def _up_states(layout: Layout) -> Layout:
    """The layout whose chains end at their last up state.

    The chains are reversible, so that gives the distributions while the subsystems are up.
    """
    cut = copy.copy(layout)
    cut.idle = layout.k
    return cut


def _distributions(layout: Layout, design: Ints) -> list[Floats]:
    lengths = layout.totals(design) - layout.idle
    if contended_pool(layout, design, int(lengths.sum())):
        return pooled_distributions(layout, design)
    counts, crews = layout.counts(design), layout.crews(design)
    result = [np.ones(1)] * layout.size
    moving = np.flatnonzero(lengths)
    for batch in _batches(lengths[moving]):
        members = moving[batch]
        weights = state_weights(layout, members, counts[members], crews[members])
        for j, chances in zip(members, (weights / weights.sum(axis=0)).T, strict=True):
            result[j] = chances[: lengths[j] + 1]
    return result


def _rates_at_edge(layout: Layout, design: Ints, rates: list[Rates]) -> Floats:
    """The rate of failures in each subsystem when just k of its components are good."""
    counts = layout.counts(design)
    result = np.empty(layout.size)
    for j, own in enumerate(rates):
        good = np.array(own.counts, dtype=float)
        if len(good) == 1:
            good[0] = own.k
        elif own.spares:
            # With i failed, a component of ratio ρ is good with chance q/(q + ρ), where
            # q = e_i/e_(i-1) over all the other components.
            used = np.flatnonzero(counts[j])
            others = counts[j] - np.eye(counts.shape[1], dtype=np.int64)[used]
            q = loads(layout, np.full(len(used), j), others)[own.spares - 1] / own.spares
            good *= q / (q + layout.ratios[j, used])
        result[j] = good @ own.failure
    return result
