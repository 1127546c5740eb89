"""The headers under which a register tells of trains, counts, sizes and error factors.

Each may mean something else too, so a header only suggests what its column is about.
"""

import re
from enum import Enum, auto

from ._headings import Heading, squashed

_GROUP = re.compile(r"(?:group|train|line|branch|string)(?:s|name|no|id)?|memberof|partof|parent")
_NUMBER = "(?:qty|quantity|count|number|num|no|nr|n|units|components|pcs|pieces|each|ea)"
_THERE = "(?:(?:already|currently)?installed|existing|inplace)"
_INSTALLED = re.compile(rf"(?:{_NUMBER}(?:of)?)*{_THERE}{_NUMBER}*")
# "No" and "Number" alone mostly number the rows, and "Units" may be units of measure.
_QUANTITY = re.compile(
    r"(?:qty|quantity|count|pcs|pieces|(?:number|no)of(?:units|components|items)|unitcount|"
    rf"anzahl|stückzahl|cantidad|quantité|quantità|quantidade|aantal){_NUMBER}?"
)
# A short word after it is a unit, as in "Capacity MW".
_CAPACITY = re.compile(
    r"(?:(?:unit|rated|nominal|component)_)?capacity(?:_each|_per_unit)?(?:_(?P<unit>\w{1,5}))?"
)
_FACTOR = "(?:errorfactor|uncertaintyfactor|ef)"
_LIFE, _REPAIR = "(?:mttf|mtbf|failurerate|lambda|λ|life)", "(?:mttr|repair(?:rate|time)?)"
_LIFE_FACTOR, _REPAIR_FACTOR = (
    re.compile(rf"(?:{figure}{_FACTOR}|{_FACTOR}(?:of|on|for)?{figure})(?:90|95|x)?")
    for figure in (_LIFE, _REPAIR)
)


class Topic(Enum):
    """What a column may be about."""

    GROUPS = auto()
    INSTALLED = auto()
    QUANTITY = auto()
    CAPACITY = auto()
    LIFE_FACTOR = auto()
    REPAIR_FACTOR = auto()
    # An error factor that does not say of which figure.
    SOME_FACTOR = auto()


def topic_of(heading: Heading) -> Topic | None:
    if _GROUP.fullmatch(squashed(heading.label)):
        return Topic.GROUPS
    if _CAPACITY.fullmatch(heading.label):
        return Topic.CAPACITY
    # With its unit, since "Installed (kW)" and "Quantity (m)" are no counts.
    words = squashed(heading.label + heading.unit)
    forms = {
        Topic.INSTALLED: _INSTALLED,
        Topic.QUANTITY: _QUANTITY,
        Topic.LIFE_FACTOR: _LIFE_FACTOR,
        Topic.REPAIR_FACTOR: _REPAIR_FACTOR,
        Topic.SOME_FACTOR: re.compile("(?:error|uncertainty)factor"),
    }
    return next((topic for topic, form in forms.items() if form.fullmatch(words)), None)


def capacity_unit(heading: Heading) -> str | None:
    found = _CAPACITY.fullmatch(heading.label)
    return heading.unit or (found["unit"] if found else None)


def says_it_counts(heading: Heading) -> bool:
    """Whether a header is like "Qty installed", and not like "Installed", which may be a year."""
    return not re.fullmatch(_THERE, squashed(heading.label + heading.unit))
