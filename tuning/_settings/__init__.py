"""What both tuners share: the space of settings, their score, and the verdict on the best."""

from ._final import finalists_among, with_final
from ._history import History, Trial
from ._scoring import SettingScorer, score
from ._search_range import search_ends
from ._space import Factor, Range, declared_space, setting_of, without_fixed
from ._space_table import check_storable, read_space, space_table
from ._verdict import Verdict, judge

__all__ = [
    "Factor",
    "History",
    "Range",
    "SettingScorer",
    "Trial",
    "Verdict",
    "check_storable",
    "declared_space",
    "finalists_among",
    "judge",
    "read_space",
    "score",
    "search_ends",
    "setting_of",
    "space_table",
    "with_final",
    "without_fixed",
]
