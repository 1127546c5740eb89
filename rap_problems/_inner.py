"""All that the project's other packages may use of this one, beside its public names.

It is no part of the public interface. The time figures and the simulator need SciPy or are large,
so they are loaded when first asked for.
"""

import importlib
from typing import TYPE_CHECKING

from ._arrays import Bools, Floats, Ints
from ._capacity import curve_of
from ._causes import Supposition
from ._clock import checking_time
from ._decimals import decimal
from ._description._behaviours import STOCK_KEYS, has_behaviours, maintenance_interval
from ._description._component import (
    FAILURE_KEYS,
    REPAIR_KEYS,
    STANDARD_RESOURCES,
    component_uses,
    load_ratio,
    mean_times,
    never_fails,
)
from ._description._demand import (
    AVAILABILITY,
    MEASURES,
    PRODUCTION,
    levels_and_shares,
)
from ._description._design import decisions_of
from ._description._group import check_groups, needed, outermost
from ._description._parse import Locator, parse_system
from ._description._record import FrozenDict, PlacedError, Record, first_repeat
from ._description._sizes import MAX_SUBSYSTEMS
from ._description._subsystem import (
    BUILT_IN_MODEL,
    component_types,
    has_capacity,
    has_distribution,
    has_own_model,
    installed_count,
    type_names,
)
from ._description._system import (
    FORMAT,
    objective_of,
    resource_names,
    subsystem_names,
    to_data,
    without_demand,
)
from ._description._time_units import HOURS_IN, time_unit_named
from ._description._values import FieldError, Limits, Name, Probability, checked_factor, one_of
from ._errors import TooLargeError, refuse_later_format
from ._examples import example_names, example_text
from ._figures import NEGLIGIBLE, Figures, loss_of
from ._log_weights import NEVER, log_queueing
from ._messages import describe, joined, listed, nearest, shown, unknown
from ._models import model_classes, using_models
from ._models._fields import fields_of, has_default
from ._models._options import MAX_OPTIONS, CarryingOptions, Options, PooledOptions, joined_options
from ._models._registry import registered_models
from ._models._variables import NO_COMPANION
from ._objectives import NAMED_OBJECTIVES, Availability, LeastUse, Objective, TotalCost
from ._plug_ins import is_built_in, refuse_taken_name
from ._problem._access import (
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
)
from ._problem._delivery import Delivery, delivery_of, shortfall_shares
from ._problem._downtime import downtime_by_cause
from ._problem._groups import group_figures, group_members
from ._problem._in_worlds import averaged, has_mean_of_means, unavailabilities_in
from ._problem._problem import has_own_evaluation, is_constrained
from ._problem._registry import problem_class
from ._problem._scorer import Scorer, Scores
from ._space import SearchBox, Space
from ._structures import Formula, Network, Series, Throughput, Tree
from ._structures._diagram import DOWN, UP, Diagram, build_diagram, reordered
from ._structures._gates import Gate, Node, inputs_first, subsystems_under, vote
from ._structures._graph import (
    MAX_NETWORK_SUBSYSTEMS,
    SINK,
    SOURCE,
    network_names,
    read_graph,
    walk,
)
from ._structures._modules import decomposed
from ._structures._probing import probed
from ._suites import SUITES, packaged_names, packaged_text
from ._uncertainty import UNCERTAIN_KEYS, Averaging, Uncertainty, Worlds

if TYPE_CHECKING:
    from ._over_time import TimeFigures, plot_curves, time_figures
    from ._simulation import Estimate, simulate_design


__all__ = [
    "AVAILABILITY",
    "BUILT_IN_MODEL",
    "DOWN",
    "FAILURE_KEYS",
    "FORMAT",
    "HOURS_IN",
    "MAX_NETWORK_SUBSYSTEMS",
    "MAX_OPTIONS",
    "MAX_SUBSYSTEMS",
    "MEASURES",
    "NAMED_OBJECTIVES",
    "NEGLIGIBLE",
    "NEVER",
    "NO_COMPANION",
    "PRODUCTION",
    "REPAIR_KEYS",
    "SINK",
    "SOURCE",
    "STANDARD_RESOURCES",
    "STOCK_KEYS",
    "SUITES",
    "UNCERTAIN_KEYS",
    "UP",
    "Availability",
    "Averaging",
    "Bools",
    "CarryingOptions",
    "Delivery",
    "Diagram",
    "Estimate",
    "FieldError",
    "Figures",
    "Floats",
    "Formula",
    "FrozenDict",
    "Gate",
    "Ints",
    "LeastUse",
    "Limits",
    "Locator",
    "Name",
    "Network",
    "Node",
    "Objective",
    "Options",
    "PlacedError",
    "PooledOptions",
    "Probability",
    "Record",
    "Scorer",
    "Scores",
    "SearchBox",
    "Series",
    "Space",
    "Supposition",
    "Throughput",
    "TimeFigures",
    "TooLargeError",
    "TotalCost",
    "Tree",
    "Uncertainty",
    "Worlds",
    "averaged",
    "build_diagram",
    "cheapest_within",
    "check_groups",
    "checked_factor",
    "checking_time",
    "component_types",
    "component_uses",
    "curve_of",
    "decimal",
    "decisions_of",
    "decomposed",
    "delivery_of",
    "describe",
    "downtime_by_cause",
    "example_names",
    "example_text",
    "fields_of",
    "first_repeat",
    "group_figures",
    "group_members",
    "has_behaviours",
    "has_capacity",
    "has_default",
    "has_distribution",
    "has_mean_of_means",
    "has_own_evaluation",
    "has_own_model",
    "inputs_first",
    "installed_count",
    "is_built_in",
    "is_constrained",
    "joined",
    "joined_options",
    "levels_and_shares",
    "listed",
    "load_ratio",
    "log_queueing",
    "look_at",
    "loss_of",
    "maintenance_interval",
    "mean_times",
    "metered",
    "model_classes",
    "nearest",
    "needed",
    "network_names",
    "never_fails",
    "objective_of",
    "one_of",
    "outermost",
    "packaged_names",
    "packaged_text",
    "parse_system",
    "plot_curves",
    "probed",
    "problem_class",
    "read_graph",
    "rearranged",
    "refuse_later_format",
    "refuse_taken_name",
    "registered_models",
    "reordered",
    "resource_names",
    "score",
    "scorer_of",
    "shortfall_shares",
    "shown",
    "simulate_design",
    "space_of",
    "subsystem_names",
    "subsystems_under",
    "takes_batches",
    "time_figures",
    "time_unit_named",
    "to_data",
    "type_names",
    "unavailabilities_in",
    "unknown",
    "using_models",
    "varied",
    "vote",
    "walk",
    "with_structure",
    "without_demand",
]

_LOADED_LATER = {
    "TimeFigures": "._over_time",
    "plot_curves": "._over_time",
    "time_figures": "._over_time",
    "Estimate": "._simulation",
    "simulate_design": "._simulation",
}


def __getattr__(name: str) -> object:
    if name not in _LOADED_LATER:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_LOADED_LATER[name], __package__), name)
