"""Small random plants under a demand, rated state by state with none of rapopt's code."""

import itertools
import math
from collections import Counter
from fractions import Fraction

from rap_problems import Design
from tests.rap_problems.behaviours.whole_chain import (
    BEHAVIOURS,
    kinds_of,
    long_run_of_types,
    random_subsystem,
)


def exact(number):
    return Fraction(str(number))


def levels_of(demand):
    entries = demand if isinstance(demand, list) else [demand]
    pairs = [
        (entry["level"], entry["share"]) if isinstance(entry, dict) else (entry, 1)
        for entry in entries
    ]
    total = sum(share for _, share in pairs)
    return [(exact(level), share / total) for level, share in pairs if share]


def carried(data, keys, option):
    """The chance of each pair of a number in repair and what the subsystem carries."""
    counts, kinds = option[0], kinds_of(keys)
    sizes = [exact(kind["capacity"]) for kind in kinds if "capacity" in kind]
    shutoff = "none" if sizes else data["shutoff"]
    if sizes:
        highest = max(level for level, _ in levels_of(data["demand"]))
        keys = keys | {"k": math.ceil(highest / sizes[counts.index(max(counts))])}
    chances = Counter()
    for (in_repair, good), chance in long_run_of_types(keys, *option, shutoff).items():
        if sizes:
            amount = sum(count * size for count, size in zip(good, sizes, strict=True))
        else:
            amount = math.inf if sum(good) >= keys["k"] else 0
        chances[in_repair, amount] += chance
    return chances


def throughput(data, amounts):
    """What the plant carries, given what each subsystem does."""
    flows = {keys["name"]: amount for keys, amount in zip(data["subsystem"], amounts, strict=True)}
    for group in data.get("group", []):
        members = [flows.pop(name) for name in group["members"]]
        flows[group["name"]] = sum(members) if group.get("k") == 1 else min(members)
    return min(flows.values())


def missed(data, subsystems, pool=None):
    """The shares of the time and of the demand that are missed, by the measure's name."""
    weights = Counter()
    for state in itertools.product(*(chances.items() for chances in subsystems)):
        in_repair = sum(count for (count, _), _ in state)
        queueing = math.prod(m / min(m, pool) for m in range(1, in_repair + 1)) if pool else 1
        amount = throughput(data, [amount for (_, amount), _ in state])
        weights[amount] += queueing * math.prod(chance for _, chance in state)
    levels = levels_of(data["demand"])
    short = [
        (weight * share / weights.total(), level - amount)
        for amount, weight in weights.items()
        for level, share in levels
        if amount < level
    ]
    mean = sum(level * share for level, share in levels)
    return {
        "availability": sum(chance for chance, _ in short),
        "production": sum(chance * lack for chance, lack in short) / mean,
    }


def options_of(data, keys):
    """Each way to build a subsystem: its count of each type, its crew and its stock."""
    most = keys["max_components"]
    for counts in itertools.product(range(most + 1), repeat=len(kinds_of(keys))):
        n = sum(counts)
        if not keys.get("k", 1) <= n <= most or not (data["mixing"] or max(counts) == n):
            continue
        rests = "k" in keys and data["shutoff"] == "subsystem"
        busy = min(n - keys["k"] + 1 if rests else n, keys["max_repairmen"])
        for crew in range(1, busy + 1) if data["crews"] == "dedicated" else [n]:
            for stock in range(keys.get("max_stock", 0) + 1):
                yield counts, crew, stock


def use_of(data, keys, option, resource):
    counts, crew, stock = option
    used = sum(n * kind.get(resource, 0) for n, kind in zip(counts, kinds_of(keys), strict=True))
    wages = crew * keys["repairman_cost"] * (data["crews"] == "dedicated")
    return used + (wages + stock * keys.get("stock_cost", 0)) * (resource == "cost")


def design_of(data, options, pool=None):
    counts, crews, stocks = zip(*options, strict=True)
    return Design(
        [sum(by_type) for by_type in counts],
        crews if data["crews"] == "dedicated" else None,
        types=[
            dict(zip("ab", by_type, strict=True)) if len(by_type) > 1 else None
            for by_type in counts
        ],
        pool=pool,
        stock=stocks,
    )


def random_plant(rng, size, crews, grouped=False, most=4, behaviours=None, lowest_ratio=1e-3):
    """A problem's keys. Tenths are among the sizes, since 0.1 + 0.7 < 0.8 in floating point."""
    scale = rng.choice([1, 10])
    levels = [level / scale for level in rng.sample(range(0, 11), 3)]
    shared = [{"level": level, "share": rng.randint(1, 9)} for level in levels]
    data = {
        "demand": rng.choice([max(levels), levels, shared]),
        "mixing": rng.random() < 0.35,
        "shutoff": rng.choice(["subsystem", "none"]),
        "crews": crews,
        "subsystem": [],
    }
    for position in range(size):
        its_behaviours = behaviours or rng.sample(BEHAVIOURS, rng.choice([0, 0, 1, 2]))
        keys = random_subsystem(rng, its_behaviours, data["mixing"], lowest_ratio)
        keys |= {"name": f"S{position}", "max_components": most, "max_repairmen": 2}
        keys |= {"max_stock": 1} if "lead_time" in keys else {}
        is_sized = position == 0 or rng.random() < 0.8
        for kind in kinds_of(keys):
            kind["weight"] = rng.randint(1, 5)
            kind |= {"capacity": rng.choice([1, 2, 3, 4, 5, 7, 10]) / scale} if is_sized else {}
        if is_sized:
            del keys["k"]
        data["subsystem"].append(keys)
    if crews == "pooled":
        data["pool"] = {"cost": 2, "max_repairmen": 2}
    if grouped:
        data["group"] = _random_groups(rng, [keys["name"] for keys in data["subsystem"]])
    return data


def _random_groups(rng, names):
    """Each group comes after its members. The first carries its members' sum."""
    groups = []
    while len(names) > 1 and (not groups or rng.random() < 0.7):
        members = rng.sample(names, 2)
        rule = {} if groups and rng.random() < 0.5 else {"k": 1}
        groups.append({"name": f"G{len(groups)}", "members": members, **rule})
        names = [name for name in names if name not in members] + [groups[-1]["name"]]
    return groups
