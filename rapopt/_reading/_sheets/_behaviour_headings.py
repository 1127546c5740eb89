"""The headers under which people give common causes, failed starts, maintenance and stock.

Equipment lists have such columns for other ends too. So a header only offers a key, and plays no
part in finding the table. `_behaviours` decides whether the offer is taken.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from ._headings import MEASURE, Heading, beginnings, squashed
from ._units import DURATION_KEYS, FRACTION_KEYS, PERCENT, span_of, time_and_period

_SYNONYMS = {
    "common_cause": "beta factor, β factor, ccf, ccf beta, beta ccf, ccf β, ccf factor, ccf beta "
    "factor, ccf fraction, ccf share, common cause beta, common cause factor, common cause beta "
    "factor, common cause fraction, common cause share, common cause failure, common cause "
    "failures, common cause failure factor, common mode, common mode factor, common mode failure",
    "common_cause_mttr": "ccf mttr, ccf repair time, ccf duration, ccf downtime, common cause "
    "repair time, common cause duration, common cause downtime",
    "start_failure": "fail to start, fails to start, failure to start, failed start, failed "
    "starts, start failures, starting failure, fts, start failure probability, start failure "
    "rate, fail to start probability, failure to start probability, probability of failure to "
    "start",
    "maintenance_time": "planned outage, planned outages, planned outage time, planned outage "
    "duration, planned downtime, planned maintenance, planned maintenance time, scheduled outage, "
    "scheduled downtime, scheduled maintenance, preventive maintenance, preventive maintenance "
    "time, preventive maintenance duration, preventative maintenance, maintenance duration, "
    "maintenance outage, pm time, pm duration, pm downtime, pm outage, overhaul time, overhaul "
    "duration",
    "maintenance_interval": "pm interval, pm period, pm cycle, pm every, planned maintenance "
    "interval, planned outage interval, preventive maintenance interval, preventative maintenance "
    "interval, service interval, overhaul interval, time between overhauls",
    "lead_time": "part lead time, parts lead time, spare lead time, spares lead time, spare part "
    "lead time, spare parts lead time, supplier lead time, procurement lead time, delivery time, "
    "resupply time, replenishment time",
    "stock_cost": "spare part cost, spare parts cost, spare part price, spare parts price, cost "
    "per spare part, cost of spare part, stock price",
    "min_stock": "minimum stock, stock min, min stock level, minimum stock level, min spare parts",
    "max_stock": "maximum stock, stock max, max stock level, maximum stock level, max spare parts",
}
# Headers that may give a key, each with what else it may mean.
_AMBIGUOUS = {
    "beta": ("common_cause", "Weibull's shape"),
    "β": ("common_cause", "Weibull's shape"),
    "pmfrequency": ("maintenance_interval", "a count of stops"),
    "maintenancefrequency": ("maintenance_interval", "a count of stops"),
    "sparecost": ("stock_cost", "the price of a redundant component"),
    "sparescost": ("stock_cost", "the price of a redundant component"),
}
BEHAVIOUR_SPELLINGS = {
    squashed(spelling): key
    for key, synonyms in _SYNONYMS.items()
    for spelling in (key, *synonyms.split(","))
}
# What may stand before a resource's name, for the amount that one part in stock uses.
_STOCK_PREFIXES = ("stock_uses_", "stock_", "spare_part_", "spare_parts_")
# Remarks that say only that a number is a share of 1.
_NO_UNIT = ("", "fraction", "share", "probability", "perdemand", "perstart", "01", "γ")


@dataclass(frozen=True)
class Offer:
    """The key that a header offers, and its unit."""

    key: str
    unit: str
    # Whether the header is the key as a problem file spells it, underscores and all.
    is_verbatim: bool = False
    # What else the header may mean, if it is ambiguous.
    other_meaning: str | None = None
    # For "stock_uses", of what.
    resource: str | None = None

    @property
    def title(self) -> str:
        return f"stock_{self.resource}" if self.resource else self.key


def offer_of(heading: Heading, resources: Mapping[str, str]) -> Offer | None:
    """What a header offers, if anything. `resources` are the names by their squashed spellings."""
    for spelling, rest, notes in beginnings(heading.text):
        key, other_meaning = _meaning_of(spelling)
        if key is None:
            continue
        # "Beta (CCF)" has no unit, and is not ambiguous.
        remarks = [note for note in notes if _meaning_of(squashed(note))[0] != key]
        is_explained = any(BEHAVIOUR_SPELLINGS.get(squashed(note)) == key for note in notes)
        if rest and not _is_unit(key, rest):
            break
        unit = " ".join([rest, *remarks]).strip("/ ")
        if key in FRACTION_KEYS:
            unit = "%" if heading.text.startswith("%") else _share_unit(unit)
        is_verbatim = heading.text.startswith(key)
        return Offer(key, unit, is_verbatim, None if is_explained else other_meaning)
    return _use_of_stock(heading, resources)


def _meaning_of(spelling: str) -> tuple[str | None, str | None]:
    return _AMBIGUOUS.get(spelling) or (BEHAVIOUR_SPELLINGS.get(spelling), None)


def _is_unit(key: str, words: str) -> bool:
    """Whether words outside brackets are a unit, and not as in "CCF group" or "Lead time notes"."""
    if key in DURATION_KEYS:
        return span_of(key, time_and_period(words.lstrip("/ "))[0]) is not None
    if key in FRACTION_KEYS:
        return _share_unit(words) in ("", "%")
    return bool(MEASURE.fullmatch(words))


def _share_unit(unit: str) -> str:
    """The unit as "%" or as nothing, if it is one that a share can have."""
    percent = PERCENT.match(unit)
    if squashed(unit[percent.end() :] if percent else unit) not in _NO_UNIT:
        return unit
    return "%" if percent else ""


def _use_of_stock(heading: Heading, resources: Mapping[str, str]) -> Offer | None:
    prefix = next((each for each in _STOCK_PREFIXES if heading.label.startswith(each)), None)
    if prefix is None:
        return None
    name = heading.label.removeprefix(prefix)
    # "Stock code" names no resource, but stock_uses_shelf does, even without a limit.
    resource = resources.get(squashed(name), name if prefix == "stock_uses_" else None)
    is_verbatim = heading.text.startswith("stock_")
    if resource == "cost":
        return Offer("stock_cost", heading.unit, is_verbatim)
    return Offer("stock_uses", heading.unit, is_verbatim, resource=resource) if resource else None
