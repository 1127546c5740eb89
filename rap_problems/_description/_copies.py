"""Groups that are built several times, alike."""

from collections import Counter
from collections.abc import Iterable, Sequence

from .._keys._record import PlacedError
from .._keys._sizes import MAX_SUBSYSTEMS
from ._group import Group, inner_first, names_under


def times_built(groups: Sequence[Group], subsystems: Sequence[str]) -> list[int]:
    """How often each subsystem is built: the product of the copies of the groups around it."""
    times: dict[str | None, int] = {}
    for group in reversed(inner_first(groups) if has_copies(groups) else []):
        times |= dict.fromkeys(group.members, times.get(group.name, 1) * group.copies)
    return [times.get(name, 1) for name in subsystems]


def has_copies(groups: Iterable[Group]) -> bool:
    return any(group.copies > 1 for group in groups)


def check_copies(
    groups: Sequence[Group], subsystems: Sequence[str], in_network: Iterable[str]
) -> None:
    """Refuse what is in a copied group and elsewhere too, since which copy is meant is unclear."""
    if not has_copies(groups):
        return
    holders = Counter(member for group in groups for member in group.members)
    routed = set(in_network)
    for position, group in enumerate(groups):
        for name in names_under(group.members, groups) if group.copies > 1 else ():
            if holders[name] > 1:
                others = [each.name for each in groups if name in each.members]
                where = f"in both {others[0]!r} and {others[1]!r}"
            elif name in routed:
                where = "named in the network too"
            else:
                continue
            raise PlacedError(
                ("group", position),
                f"it has copies, so what it holds can stand nowhere else, but {name!r} is "
                f"{where}; keep one place, or write the copies out as groups of their own.",
            )
    if (built := sum(times_built(groups, subsystems))) > MAX_SUBSYSTEMS:
        raise ValueError(
            f"with their copies there are {built:,} subsystems; the most is {MAX_SUBSYSTEMS:,}."
        )
