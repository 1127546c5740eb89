"""The warnings for a design whose figure rests on its components failing independently."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, TooLargeError, listed
from rap_problems._description import PRODUCTION, is_line, struck_subsystems
from rap_problems._keys import has_own_model, load_ratio, mean_times
from rap_problems._models import WhatIf
from rap_problems._problem import delivery_of, scorer_of, space_of

from .. import _words as words
from .._rating import Rating
from ._built_subsystems import Built, built_subsystems

# A low share: the tables of IEC 61508-6 run from 0.5% to 10%.
_USUAL_SHARE = 0.02
_WORTH_SAYING = 2
# The most sets of like subsystems that are tried. Under a demand each takes a whole rating, so
# there it is the most of them times the subsystems.
_MOST_TRIED = 300


class _Alike(NamedTuple):
    """Subsystems whose components have the same rates, with their ρ and the largest β given."""

    positions: list[int]
    load_ratio: float
    given_share: float


def independence_notes(problem: RedundancyProblem, rating: Rating) -> Iterator[str]:
    """What a modest common cause would do, if the figures have none and it would matter."""
    system = problem.system
    subsystems = [ways[0] for ways in built_subsystems(problem, [rating.design], "evaluate")]
    given = [built for built in subsystems if built.subsystem.common_cause is not None]
    is_considered = not all(map(_is_in_vain, given))
    now = rating._measured(system.measure)[1]
    verb = "fall short by" if scorer_of(problem).objective.counts_output else "be down"

    def outcome(down: float) -> str:
        return (
            f"If {_USUAL_SHARE:.0%} of failures took out all like components at once, the design "
            f"would {verb} {words.yearly_loss(system, down)} a year, not "
            f"{words.yearly_loss(system, now)}."
        )

    within = now if is_considered else _with_common_causes(problem, rating, now)
    if within > _WORTH_SAYING * now:
        yield (
            f"This figure rests on redundancy, and no common cause is given{' there' * bool(given)}"
            f". {outcome(within)} Give common_cause, or set it to 0."
        )
    sets = [each for each in _alike(problem, subsystems) if each.given_share or not is_considered]
    if not sets:
        return
    if system.demand is not None:
        sets = sets[: max(_MOST_TRIED // len(subsystems), 1)]
    rises = np.maximum(_with_each_set_down(problem, rating, sets) - now, 0)
    added = _hit_shares(sets, [_USUAL_SHARE] * len(sets)) * rises
    if (across := min(now + float(added.sum()), 1)) > _WORTH_SAYING * max(now, within):
        names = [system.subsystems[at].name or "" for at in sets[int(added.argmax())].positions]
        like = listed(names) if len(names) > 1 else f"the copies of {names[0]}"
        stated = now + float(_hit_shares(sets, [each.given_share for each in sets]) @ rises)
        as_given = f" At the share given, it is {words.yearly_loss(system, min(stated, 1))}."
        yield (
            f"This figure rests on like subsystems in parallel, such as {like}, with no "
            f"common cause between them. {outcome(across)}{as_given if stated > now else ''} Give "
            "them an [[event]] with a share, which may be 0."
        )


def _is_in_vain(built: Built) -> bool:
    """Whether it gives a share of common causes, but has no two components that one could hit."""
    subsystem = built.subsystem
    is_lone = built.lacks_like_components and not has_own_model(subsystem)
    return is_lone and bool(subsystem.common_cause)


def _with_common_causes(problem: RedundancyProblem, rating: Rating, otherwise: float) -> float:
    """U with the usual share of common causes within each subsystem."""
    space = space_of(problem)
    supposed = space.what_if(WhatIf(keys={"common_cause": _USUAL_SHARE}))
    try:
        figures = scorer_of(problem).structure.figures(supposed, space.encode(rating.design)[None])
    except TooLargeError:
        return otherwise
    return float(scorer_of(problem).with_stops(figures).unavailability[0])


def _alike(problem: RedundancyProblem, subsystems: Sequence[Built]) -> list[_Alike]:
    """The sets of like subsystems, the least available first. A line has none that matter."""
    system = problem.system
    has_vote = not all(map(is_line, system.groups))
    if scorer_of(problem).structure.is_series or (system.demand is not None and not has_vote):
        return []
    by_rates = defaultdict(list)
    for position, built in enumerate(subsystems):
        if len(built.types) == 1 and not (has_own_model(built.subsystem) or built.never_fails):
            kind = built.types[0][0]
            by_rates[load_ratio(kind), mean_times(kind)].append(position)
    # The subsystems of each random event, which the user has already tied together.
    tied = [
        {subsystem.name for subsystem in struck_subsystems(event, system.groups, system.subsystems)}
        for event in system.events
        if event.members and not event.interval
    ]
    sets = []
    for (ratio, _), positions in by_rates.items():
        members = [subsystems[position] for position in positions]
        shares = [built.subsystem.common_cause or 0 for built in members if _is_in_vain(built)]
        names = {built.subsystem.name for built in members}
        if space_of(problem).copies[positions].sum() > 1 and not any(map(names.issubset, tied)):
            sets.append(_Alike(positions, ratio, max(shares, default=0)))
    return sorted(sets, key=lambda each: -each.load_ratio)[:_MOST_TRIED]


def _hit_shares(sets: Sequence[_Alike], shares: Sequence[float]) -> Floats:
    """The share of the time for which a common cause has each set: βρ / (1 + βρ)."""
    odds = np.array([each.load_ratio for each in sets]) * shares
    hits: Floats = odds / (1 + odds)
    return hits


def _with_each_set_down(
    problem: RedundancyProblem, rating: Rating, sets: Sequence[_Alike]
) -> Floats:
    """The system's U while all the subsystems of one set are down, for each set."""
    system, scorer = problem.system, scorer_of(problem)
    if system.demand is not None:
        vector, is_output = scorer.space.encode(rating.design), system.measure == PRODUCTION
        found = filter(None, (delivery_of(scorer, vector, each.positions) for each in sets))
        return np.array(
            [each.production_unavailability if is_output else each.unavailability for each in found]
        )
    up, down = np.empty((2, len(system.subsystems), len(sets)))
    up[:] = [[subsystem.availability] for subsystem in rating.subsystems]
    down[:] = [[subsystem.unavailability] for subsystem in rating.subsystems]
    for column, each in enumerate(sets):
        up[each.positions, column], down[each.positions, column] = 0, 1
    return scorer.with_stops(scorer.structure.combine(up, down)).unavailability
