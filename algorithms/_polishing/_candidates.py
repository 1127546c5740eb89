"""Other whole values for one part of a design: a subsystem, or two that back each other up."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from rap_problems._core import Ints
from rap_problems._problem import Scorer
from rap_problems._space import Space

from .._operators._changes import GROWS, SHRINKS, SWITCHES, Neighbourhood

# Each whole variable is tried up to this far from its value.
_REACH = 3
# In a pair, each subsystem is tried with so many of its nearest changes.
_NEAREST = 5
# Two subsystems back each other up if this share of what either could gain is the other's too.
_LEAST_OVERLAP = 0.01
_MOST_PAIRED = 200


class Candidates(NamedTuple):
    """Designs (rows), and the `part` that each changes. `part_of` has each subsystem's part."""

    designs: Ints
    part: Ints
    part_of: Ints


def single_changes(space: Space, design: Ints, near: Neighbourhood) -> Candidates:
    """Each subsystem is a part. The smallest changes come first."""
    reals = space.reals.columns
    units = np.delete(np.eye(space.n_var, dtype=np.int64), reals, axis=0)
    strides = [design + stride * units for stride in range(-_REACH, _REACH + 1)]
    changed = near.changes(design, GROWS, SHRINKS, SWITCHES).made_singly(design)
    designs = space.box.nearest(np.concatenate([*strides, changed]))
    designs[:, reals] = design[reals]
    designs = np.unique(designs[(designs != design).any(axis=1)], axis=0)
    subsystem = space.subsystem[(designs != design).argmax(axis=1)]
    order = np.lexsort([np.abs(designs - design).sum(axis=1), subsystem])
    return Candidates(designs[order], subsystem[order], np.arange(space.size))


def paired_changes(
    scorer: Scorer, design: Ints, singles: Candidates, random: np.random.Generator
) -> Candidates | None:
    """The same with some pairs as parts, if any subsystems back each other up.

    Where one takes over from the other, neither change pays alone, and their effects do not add up.
    """
    if not (pairs := _backing_pairs(scorer, design, random)):
        return None
    part_of, designs, parts = singles.part_of.copy(), [singles.designs], []
    for pair in pairs:
        part_of[list(pair)] = pair[0]
        first, second = (singles.designs[singles.part == each][:_NEAREST] for each in pair)
        designs.append((first[:, None] + (second - design)).reshape(-1, len(design)))
        parts += [pair[0]] * len(designs[-1])
    return Candidates(
        np.concatenate(designs), np.array([*part_of[singles.part], *parts], dtype=np.int64), part_of
    )


def _backing_pairs(
    scorer: Scorer, design: Ints, random: np.random.Generator
) -> list[tuple[int, int]]:
    """Pairs with no subsystem in common. Those that overlap more are likelier."""
    size = scorer.space.size
    if scorer.structure.is_series or not 1 < size <= _MOST_PAIRED:
        return []
    pairs, alone = np.array([*combinations(range(size), 2)]), np.eye(size, dtype=bool)
    # Nothing is perfect, then each subsystem, and then each pair.
    perfect = np.vstack([np.zeros(size, dtype=bool), alone, alone[pairs].any(axis=1)]).T
    up, down = (figures.T for figures in scorer.space.figures(design[None]))
    losses = scorer.structure.combine(np.where(perfect, 1, up), np.where(perfect, 0, down)).loss
    of_each, of_both = np.split(losses[0] - losses[1:], [size])
    overlaps = (of_each[pairs].sum(axis=1) - of_both) / np.maximum(of_both, 1e-300)
    chosen, taken = list[tuple[int, int]](), set[int]()
    for row in np.argsort(-overlaps * random.random(len(pairs))).tolist():
        one, other = pairs[row].tolist()
        if overlaps[row] > _LEAST_OVERLAP and taken.isdisjoint((one, other)):
            chosen.append((one, other))
            taken |= {one, other}
    return chosen
