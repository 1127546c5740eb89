"""A and U of many options at once, and their load on a pool.

Options without behaviours take a shortcut, since theirs are plain birth-death chains.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ..._chains import Detail, log
from ..._chains._birth_death import log_weights, plain_figures, steps_of
from ..._core import NEVER, Floats, Ints
from ..._uncertainty import Uncertainty, Worlds
from .._states import RepairLoad
from ._composition import chains_of, plain_chains, states_of
from ._layout import PRACTICALLY_NEVER, Layout, OptionRows
from ._mean import mean_figures

_ONLY_FROM_PERFECT_TYPES = 1e50 * PRACTICALLY_NEVER


def option_figures(
    layout: Layout, options: OptionRows, worlds: Worlds | None = None
) -> tuple[Floats, Floats]:
    """A and U of each option, both to full relative precision. `worlds` has a row for each."""
    if layout.averaging and not worlds:
        return mean_figures(layout, layout.averaging, options, option_figures)
    up, down = _figures(layout, options, worlds)
    if layout.has_perfect_type.any():
        down[layout.has_perfect_type[options.member] & (down < _ONLY_FROM_PERFECT_TYPES)] = 0
    return up, down


def _figures(layout: Layout, options: OptionRows, worlds: Worlds | None) -> tuple[Floats, Floats]:
    if not layout.behaviours:
        return plain_figures(plain_chains(layout, options, worlds))
    figures, is_plain = np.empty((2, len(options.member))), ~layout.has_behaviours[options.member]
    if len(rows := np.flatnonzero(is_plain)):
        chains = plain_chains(layout, options.take(rows), worlds and worlds.take(rows))
        figures[:, rows] = plain_figures(chains)
    if len(rows := np.flatnonzero(~is_plain)):
        chances = _chances(layout, options.take(rows), worlds and worlds.take(rows), False)
        figures[:, rows] = np.exp(chances[0])
    return figures[0], figures[1]


def repair_load(layout: Layout, options: OptionRows, worlds: Worlds | None = None) -> RepairLoad:
    """What options with ample crews ask of a pool."""
    if not layout.behaviours:
        chains = plain_chains(layout, options, worlds)
        logs = np.maximum(log_weights(steps_of(chains)), NEVER)
        up = (np.arange(len(logs))[:, None] <= chains.spares).astype(float)
        return RepairLoad(logs, up, 1 - up)
    up, down = _chances(layout, options, worlds, by_repairs=True).swapaxes(0, 1)
    logs = np.maximum(np.logaddexp(up, down), NEVER)
    return RepairLoad(logs, np.exp(up - logs), np.exp(down - logs))


def _chances(
    layout: Layout, options: OptionRows, worlds: Worlds | None, by_repairs: bool
) -> Floats:
    """The states of each option, up and down, over all its phases."""
    chains, detail = chains_of(layout, options, worlds), Detail(by_repairs, by_missing=False)
    shape = detail.shape(chains.most_failed.max(initial=1) + 1)
    phases = np.full((*shape, len(chains.option)), -np.inf)
    for rows, states in states_of(layout, chains, detail):
        phases[: len(states), :, rows] = states
    if len(chains.option) == len(options.member):
        return phases
    whole = np.full((*shape, len(options.member)), -np.inf)
    np.logaddexp.at(whole.T, chains.option, (phases + log(chains.share)).T)
    return whole


def design_figures(layout: Layout, designs: Ints) -> tuple[Floats, Floats]:
    """A and U of each member (column) of each design (row)."""
    up, down = option_figures(layout, layout.options(designs))
    return up.reshape(-1, layout.size), down.reshape(-1, layout.size)


def in_worlds(
    layout: Layout,
    design: Ints,
    uncertainty: Uncertainty,
    worlds: Worlds,
    compute: Callable[[Layout, OptionRows, Worlds | None], Sequence[Floats]],
) -> Floats:
    """What `compute` gives for a design's options, with the last axis split by world and member."""
    options, places = layout.options(design[None]), layout.padded_types(np.arange(layout.size))
    life, repair = worlds.of_types(uncertainty.starts[layout.positions, None] + places)
    # The options as given come first, and then those that some world changes.
    changed = np.nonzero(((life != 1) | (repair != 1)).any(axis=2))
    rows = np.append(np.arange(layout.size), changed[1])
    scales = (np.vstack([np.ones(places.shape), each[changed]]) for each in (life, repair))
    found = np.array(compute(layout, options.take(rows), Worlds(*scales)))
    places = np.tile(np.arange(layout.size), (worlds.count, 1))
    places[changed] = np.arange(layout.size, len(rows))
    return found[..., places]
