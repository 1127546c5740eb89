"""A system's designs as a pymoo problem, and the registry of such problems' classes."""

from . import _built_in as _built_in
from ._access import (
    cheapest_within,
    look_at,
    metered,
    rearranged,
    score,
    scorer_of,
    space_of,
    takes_batches,
    varied,
    with_structure,
    written_out,
)
from ._costs import total_cost_by_part, yearly_cost_by_part, yearly_costs_by_subsystem
from ._delivery import Delivery, delivery_of, shortfall_shares
from ._downtime import downtime_by_cause, downtime_by_mode, downtime_shares
from ._groups import group_figures, group_members
from ._in_worlds import averaged, has_mean_of_means, unavailabilities_in
from ._problem import RedundancyProblem, has_own_evaluation, is_constrained
from ._registry import make_problem, problem_class, register_structure
from ._scorer import Scorer, Scores, structure_with_events
from ._trade_off import checked_resources, for_a_front, refuse_several_objectives, traded_columns

__all__ = [
    "Delivery",
    "RedundancyProblem",
    "Scorer",
    "Scores",
    "averaged",
    "cheapest_within",
    "checked_resources",
    "delivery_of",
    "downtime_by_cause",
    "downtime_by_mode",
    "downtime_shares",
    "for_a_front",
    "group_figures",
    "group_members",
    "has_mean_of_means",
    "has_own_evaluation",
    "is_constrained",
    "look_at",
    "make_problem",
    "metered",
    "problem_class",
    "rearranged",
    "refuse_several_objectives",
    "register_structure",
    "score",
    "scorer_of",
    "shortfall_shares",
    "space_of",
    "structure_with_events",
    "takes_batches",
    "total_cost_by_part",
    "traded_columns",
    "unavailabilities_in",
    "varied",
    "with_structure",
    "written_out",
    "yearly_cost_by_part",
    "yearly_costs_by_subsystem",
]
