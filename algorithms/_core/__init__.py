"""What every search shares: its parameters, seed, budget, deadline, progress and outcome."""

from ._ctrl_c import holding_ctrl_c, was_pressed
from ._deadline import Deadline, StopSearch
from ._dominance import unbeaten
from ._even_design import even_design
from ._meter import Meter, Pace, joined_scores
from ._outcome import DEFAULT_EVALUATIONS, PROOF_GAP, TIE, Outcome, Status, relative_gap
from ._parameters import (
    OPENING,
    Keyword,
    Parameter,
    Value,
    checked_values,
    declare,
    from_text,
    keywords_of,
)
from ._progress import Standing, report_count, report_progress, watching
from ._seeding import generator_of_run, seeded

__all__ = [
    "DEFAULT_EVALUATIONS",
    "OPENING",
    "PROOF_GAP",
    "TIE",
    "Deadline",
    "Keyword",
    "Meter",
    "Outcome",
    "Pace",
    "Parameter",
    "Standing",
    "Status",
    "StopSearch",
    "Value",
    "checked_values",
    "declare",
    "even_design",
    "from_text",
    "generator_of_run",
    "holding_ctrl_c",
    "joined_scores",
    "keywords_of",
    "relative_gap",
    "report_count",
    "report_progress",
    "seeded",
    "unbeaten",
    "was_pressed",
    "watching",
]
