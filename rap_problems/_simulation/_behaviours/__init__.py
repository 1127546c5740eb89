"""The behaviours as events, with a file for each.

They restate the model's on purpose, as its independent check, and import none of them.
"""

from .._plan import Behaviour
from ._common_cause import CommonCause
from ._delay import Delay
from ._failed_starts import FailedStarts
from ._maintenance import Maintenance
from ._stock import Stock

# Each is planned with what those before it have added. A failed component meets the last first.
BEHAVIOURS: tuple[type[Behaviour], ...] = (Delay, Stock, Maintenance, CommonCause, FailedStarts)
