"""The other whole values that may beat a polished design, the most promising first.

Under the design's prices, each change to one part of it is given its own best real values, and what
it then adds to the Lagrangian is its *reduced cost*. A set of changes is promising if those add up
to a gain, and it keeps the constraints that no real value bears on. On a line the effects do add
up, so every set that is better is among these. In a network they are only a guide.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from rap_problems._core import TINY, Floats, Ints
from rap_problems._problem import Scorer, Scores
from rap_problems._space import Space

from ._candidates import Candidates
from ._polish import Look, Polished

# A real variable is tried at so many even points, and then ever closer beside the best.
_POINTS, _HALVINGS = 7, 8
# So coarse a search may put a reduced cost this much too high.
_DOUBT = 2e-5
# So many of the best sets are kept while they are built up, part by part.
_BEAM_WIDTH = 3_000


class _Survey(NamedTuple):
    """Designs (rows) that each change one part, and their effects."""

    designs: Ints
    part: Ints
    reduced_costs: Floats
    # On each constraint that is not soft.
    effects: Floats


def promising_designs(
    scorer: Scorer, present: Polished, look: Look, changes: Candidates
) -> Iterator[Ints]:
    """If the design is not feasible, any set that mends it is promising."""
    survey = _survey(scorer, present, look, changes)
    ceiling = np.inf if present.rank[0] else _DOUBT
    for chosen in _best_sets(survey, present.constraints[~present.soft], ceiling):
        if len(rows := chosen[chosen >= 0]):
            yield present.design + (survey.designs[rows] - present.design).sum(axis=0)


def _survey(scorer: Scorer, present: Polished, look: Look, changes: Candidates) -> _Survey:
    """Give each of the changed designs the real values that suit its change, one after another."""
    space, hard = scorer.space, ~present.soft
    designs, part = changes.designs.copy(), changes.part
    if not len(designs):
        return _Survey(designs, part, np.zeros(0), np.zeros((0, hard.sum())))

    def reduced_costs(scores: Scores) -> Floats:
        both = np.vstack([present.constraints, scores.constraints])
        if scorer.objective.target is not None:
            # That constraint is ln(loss / target), but effects add up in the loss itself.
            both[:, -1] = np.expm1(np.minimum(both[:, -1], 100))
        gain = (scores.value - present.value) / max(abs(present.value), TINY**0.5)
        costs: Floats = gain + (both[1:] - both[0]) @ present.prices
        return costs

    scores = look(designs)
    costs, effects = reduced_costs(scores), (scores.constraints - present.constraints)[:, hard]

    def try_values(rows: Ints, columns: Ints, values: Ints) -> None:
        trials = designs[rows]
        trials[np.arange(len(rows)), columns] = values
        found = reduced_costs(look(trials))
        better = found < costs[rows]
        designs[rows[better]], costs[rows[better]] = trials[better], found[better]

    for rows, columns in _real_variables(space, changes):
        low, high = space.box.low[columns], space.box.high[columns]
        distance = (high - low) // (_POINTS - 1)
        for point in range(_POINTS):
            try_values(rows, columns, low + point * distance)
        for _ in range(_HALVINGS):
            distance, middle = distance // 2, designs[rows, columns]
            try_values(rows, columns, np.maximum(middle - distance, low))
            try_values(rows, columns, np.minimum(middle + distance, high))
    return _Survey(designs, part, costs, effects)


def _real_variables(space: Space, changes: Candidates) -> list[tuple[Ints, Ints]]:
    """In turns: the changes whose part has a further real variable, and its column."""
    waiting, turns = (
        changes.part[:, None] == changes.part_of[space.subsystem[space.reals.columns]],
        [],
    )
    while len(rows := np.flatnonzero(waiting.any(axis=1))):
        first = waiting[rows].argmax(axis=1)
        waiting[rows, first] = False
        turns.append((rows, space.reals.columns[first]))
    # The best value of one depends on the others'.
    return turns * 2 if len(turns) > 1 else turns


def _best_sets(survey: _Survey, excess: Floats, ceiling: float) -> Ints:
    """Sets (rows) of a change or -1 for each part, by the rising sum of their reduced costs.

    That sum is below the `ceiling`, and the sum of their effects makes up for any `excess`.
    """
    # The last row stands for no change. Its first column is the reduced cost.
    rows = np.column_stack([survey.reduced_costs, survey.effects])
    rows = np.vstack([rows, np.zeros(rows.shape[1])])
    options = [np.append(-1, np.flatnonzero(survey.part == j)) for j in np.unique(survey.part)]
    room = np.append(ceiling, 1e-12 - excess) - sum(rows[each].min(axis=0) for each in options)
    # Sets that are still open are ranked with a price on those constraints too.
    weights, sums, sets = _weights(rows, options, excess), rows[-1:], np.zeros((1, 0), np.int64)
    for each in options:
        room = room + rows[each].min(axis=0)
        sums = (sums[:, None] + rows[each]).reshape(-1, rows.shape[1])
        kept = np.flatnonzero((sums <= room).all(axis=1))
        kept = kept[np.argsort(sums[kept] @ weights)[:_BEAM_WIDTH]]
        parents, picks = np.divmod(kept, len(each))
        sums, sets = sums[kept], np.column_stack([sets[parents], each[picks]])
    return sets[np.argsort(sums[:, 0])]


def _weights(rows: Floats, options: list[Ints], excess: Floats) -> Floats:
    """1, and the prices of the other columns when parts may take shares of their options."""
    weights = np.append(1.0, np.zeros(len(excess)))
    if len(excess) and options:
        listed = rows[np.concatenate(options)].clip(-1e6, 1e6)
        owners = np.repeat(np.eye(len(options)), [len(each) for each in options], axis=1)
        found = linprog(listed[:, 0], listed[:, 1:].T, -excess, owners, np.ones(len(options)))
        if found.success:
            weights[1:] = -found.ineqlin.marginals
    return weights
