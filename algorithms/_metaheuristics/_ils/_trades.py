"""Sets of surveyed changes that together should meet the constraints, and gain the most."""

import numpy as np

from rap_problems._core import Bools, Floats, Ints

from ._survey import Survey

# The beam search varies this many of the closest calls, and keeps at least this many sets of them.
_CLOSEST_CALLS, _BEAM_WIDTH = 40, 200
# In ranking unfinished sets, the share of its price that room or an overrun is charged.
_IMBALANCE_WEIGHT = 0.5
# The effects need not add up, so several of the most promising sets are evaluated.
_TRADES_TRIED = 10


def promising_trades(survey: Survey, weights: Floats, value_to_beat: float) -> Ints:
    """Designs that would be feasible and beat a value, if the effects of changes added up.

    It starts from all the wanted changes, and revises those decisions that are the closest calls.
    """
    wanted, subsystem = survey.wanted(weights), survey.changes.subsystem
    start = survey.scores + survey.effects[wanted].sum(axis=0)
    # A revision puts another change in place of its subsystem's wanted one, or just undoes that.
    undone = np.zeros((subsystem.max(initial=0) + 1, len(weights)))
    undone[subsystem[wanted]] = survey.effects[wanted]
    revisions = survey.effects - undone[subsystem]
    revisions[wanted] = -survey.effects[wanted]
    reduced_costs = revisions @ weights
    closest = np.argsort(reduced_costs)[:_CLOSEST_CALLS]
    closest = closest[start @ weights + reduced_costs[closest] < value_to_beat]

    scores, revised = _beam_search(
        start, revisions[closest], subsystem[closest], weights, value_to_beat
    )
    good = np.flatnonzero((scores[:, 1:] <= 0).all(axis=1) & (scores[:, 0] < value_to_beat))
    revised = revised[good[np.argsort(scores[good, 0])[:_TRADES_TRIED]]]

    chosen = np.zeros((len(revised), len(subsystem)), dtype=bool)
    chosen[:, closest] = revised
    chosen[:, wanted] = ~(revised @ (subsystem[closest, None] == subsystem[wanted]))
    return survey.changes.made_together(survey.design, chosen)


def _beam_search(
    start: Floats, revisions: Floats, subsystem: Ints, weights: Floats, value_to_beat: float
) -> tuple[Floats, Bools]:
    """The scores of some sets of revisions, with at most one in a subsystem, and their members."""
    # Each set is kept as the bits of one integer.
    bits = 1 << np.arange(len(revisions))
    rivals = ((subsystem[:, None] == subsystem) @ bits).tolist()
    # A feasible design's value is at least its Lagrangian, and no revision lowers that.
    highest = (value_to_beat - revisions @ weights).tolist()
    scores, sets = start[None], np.zeros(1, dtype=np.int64)
    for row, revision in enumerate(revisions):
        takes = ((sets & rivals[row]) == 0) & (scores @ weights < highest[row])
        scores = np.concatenate([scores, scores.compress(takes, axis=0) + revision])
        sets = np.concatenate([sets, sets[takes] | bits[row]])
        if len(scores) > 2 * _BEAM_WIDTH:
            kept = _most_promising(scores, weights)
            scores, sets = scores.take(kept, axis=0), sets[kept]
    return scores, (sets[:, None] & bits) > 0


def _most_promising(scores: Floats, weights: Floats) -> Ints:
    """The rows that stay in the beam. The best feasible one always does."""
    ranks = scores @ weights + _IMBALANCE_WEIGHT * np.abs(scores[:, 1:]) @ weights[1:]
    ranks[np.where((scores[:, 1:] <= 0).all(axis=1), scores[:, 0], np.inf).argmin()] = -np.inf
    return np.argpartition(ranks, _BEAM_WIDTH)[:_BEAM_WIDTH]
