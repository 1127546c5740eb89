"""What all else is written with: array types, figures, errors and their phrases, and the clock."""

from ._clock import checking_time, look_at_clock
from ._errors import InputError, NoFigureError, TooLargeError, refuse_later_format
from ._messages import describe, joined, listed, nearest, shown, unknown
from ._numbers import (
    NEGLIGIBLE,
    NEVER,
    TINY,
    Bools,
    Figures,
    Floats,
    Ints,
    Random,
    decimal,
    log_queueing,
    loss_of,
)
from ._plug_ins import is_built_in, refuse_taken_name

__all__ = [
    "NEGLIGIBLE",
    "NEVER",
    "TINY",
    "Bools",
    "Figures",
    "Floats",
    "InputError",
    "Ints",
    "NoFigureError",
    "Random",
    "TooLargeError",
    "checking_time",
    "decimal",
    "describe",
    "is_built_in",
    "joined",
    "listed",
    "log_queueing",
    "look_at_clock",
    "loss_of",
    "nearest",
    "refuse_later_format",
    "refuse_taken_name",
    "shown",
    "unknown",
]
