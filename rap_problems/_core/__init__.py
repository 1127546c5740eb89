"""What all else is written with: array types, figures, errors and their phrases, and the clock."""

from ._arrays import Bools, Floats, Ints, Random
from ._clock import checking_time, look_at_clock
from ._decimals import decimal
from ._errors import InputError, NoFigureError, TooLargeError, refuse_later_format
from ._figures import NEGLIGIBLE, TINY, Figures, loss_of
from ._log_weights import NEVER, log_queueing
from ._messages import describe, joined, listed, nearest, shown, unknown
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
