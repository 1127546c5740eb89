"""How k-out-of-n subsystems are taken to behave, in sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..._core import listed
from ..._description import has_capacity, installed_count, maintenance_interval
from ..._description._behaviours import stock_uses
from ..._description._subsystem import Subsystem
from ..._description._system import System

_SHUTOFF = {
    "subsystem": "While a subsystem is down, its good components do not age; the others run on.",
    "none": "Components go on ageing while their subsystem, or the system, is down.",
    "system": "While a subsystem is down, its good components do not age.",
}
_CREWS = {
    "dedicated": "Each subsystem has its own repairmen, who each mend one component at a time.",
    "ample": "Every failed component goes into repair at once, and repairmen cost nothing.",
    "pooled": "One pool of repairmen serves all the subsystems.",
}
_STANDBY = {
    "active": "age like working components",
    "warm": "age more slowly than working components",
    "cold": "do not age",
}
_BEHAVIOURS = {
    "common_cause": (
        "A common cause takes out all the components of one type at once, where there are two or "
        "more. It needs no repairman and no part, and lasts as long as a repair unless stated."
    ),
    "start_failure": "A spare that fails to start is a failed component, and the next is tried.",
    "maintenance_time": (
        "Planned maintenance takes one component out at a time, by a calendar that is always kept, "
        "and needs no repairman."
    ),
    "lead_time": (
        "With a lead time, each repair needs a part. A failure takes one from the stock, if there "
        "is one, and orders another, which arrives after an exponential time."
    ),
}


def assumptions(system: System, members: Sequence[Subsystem]) -> Iterator[str]:
    if len(members) < len(system.subsystems):
        yield f"What follows holds for {listed([own.name or '' for own in members])}."
    but = " but for common causes" if any(own.common_cause for own in members) else ""
    yield f"Components fail independently{but}, and a repair makes one as good as new."
    if not all(map(has_capacity, members)):
        yield _SHUTOFF[system.shutoff]
    if sized := [own for own in members if has_capacity(own)]:
        on_standby = any(own.standby != "active" for own in sized)
        how_many = " On standby, as many run as the highest demand needs." if on_standby else ""
        yield f"Good components with a capacity never rest, however many are failed.{how_many}"
    yield _CREWS[system.crews]
    for standby, meaning in _STANDBY.items():
        if names := [own.name or "" for own in members if own.standby == standby]:
            whose = "Spares" if len(names) == len(members) else f"Spares of {listed(names)}"
            yield f"{whose} {meaning}, and take over at once."
    for key, rule in _BEHAVIOURS.items():
        if any(getattr(own, key) for own in members):
            yield rule
    if installed := [own.name or "" for own in members if installed_count(own)]:
        yield f"What is installed of {listed(installed)} stays, and its cost is not charged."
    holders = defaultdict(list)
    for own in members:
        for trait in _traits(own, system.time_unit):
            holders[trait].append(own.name or "")
    for trait, names in holders.items():
        yield f"The problem gives {listed(names)} {trait}."


def _traits(own: Subsystem, unit: str) -> Iterator[str]:
    if own.dormancy is not None:
        yield f"spares that age {own.dormancy:g} times as fast"
    for what, distribution, shape in (
        ("lives", own.failure_distribution, own.failure_shape),
        ("repairs", own.repair_distribution, own.repair_shape),
    ):
        if distribution != "exponential":
            yield f"{distribution} {what}{f' of shape {shape:g}' if shape else ''}"
    if own.common_cause:
        lasting = (
            f", each lasting {own.common_cause_mttr:,g} {unit}" if own.common_cause_mttr else ""
        )
        yield f"common causes for {100 * own.common_cause:g}% of failures{lasting}"
    if own.start_failure:
        yield f"a chance of {100 * own.start_failure:g}% that a spare fails to start"
    if own.maintenance_time:
        out, interval = own.maintenance_time, maintenance_interval(own, unit)
        yield f"{out:,g} {unit} of maintenance in every {interval:,g}, for each component"
    if own.lead_time:
        uses = [f"{name} {amount:,.15g}" for name, amount in stock_uses(own).items()]
        yield f"a lead time of {own.lead_time:,g} {unit}, and parts that each take {listed(uses)}"
