"""How k-out-of-n subsystems are taken to behave, in sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..._description._subsystem import Subsystem
from ..._description._system import System
from ..._messages import listed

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


def assumptions(system: System, members: Sequence[Subsystem]) -> Iterator[str]:
    if len(members) < len(system.subsystems):
        yield f"What follows holds for {listed([own.name or '' for own in members])}."
    yield "Components fail independently, and a repair makes one as good as new."
    yield _SHUTOFF[system.shutoff]
    yield _CREWS[system.crews]
    for standby, meaning in _STANDBY.items():
        if names := [own.name or "" for own in members if own.standby == standby]:
            whose = "Spares" if len(names) == len(members) else f"Spares of {listed(names)}"
            yield f"{whose} {meaning}, and take over at once."
    holders = defaultdict(list)
    for own in members:
        for trait in _traits(own):
            holders[trait].append(own.name or "")
    for trait, names in holders.items():
        yield f"The problem gives {listed(names)} {trait}."


def _traits(own: Subsystem) -> Iterator[str]:
    if own.dormancy is not None:
        yield f"spares that age {own.dormancy:g} times as fast"
    for what, distribution, shape in (
        ("lives", own.failure_distribution, own.failure_shape),
        ("repairs", own.repair_distribution, own.repair_shape),
    ):
        if distribution != "exponential":
            yield f"{distribution} {what}{f' of shape {shape:g}' if shape else ''}"
