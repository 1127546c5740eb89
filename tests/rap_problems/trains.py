"""Small random plants with copies and events, rated state by state with none of rapopt's code."""

import itertools
import math
import random
from collections import Counter

from tests.rap_problems.behaviours.whole_chain import long_run
from tests.rap_problems.capacity.enumerated import carried, levels_of

SHAPES = ("groups", "network", "demand")
_BEHAVIOURS = [
    {},
    {},
    {"common_cause": 0.05},
    {"maintenance_time": 200},
    {"standby": "cold", "start_failure": 0.2},
    {"lead_time": 300, "stock_cost": 1, "max_stock": 1},
]


def random_plant(seed, shape, crews, with_copies=True):
    """The keys of a problem file. Its pool, if it has one, may be idle or overloaded."""
    rng = random.Random(f"{seed} {shape} {crews}")
    longest = rng.choice([10, 100, 1_500])
    parts = [_random_subsystem(rng, f"S{j}", longest, crews) for j in range(rng.randint(3, 4))]
    data = {"crews": crews, "shutoff": rng.choice(["subsystem", "none"]), "subsystem": parts}
    if crews == "pooled":
        data["pool"] = {"cost": rng.randint(0, 6), "max_repairmen": 3}
    names, groups = [part["name"] for part in parts], []
    free = list(names)
    for number in range(rng.randint(0 if shape == "network" else 1, 3 - (shape == "network"))):
        members = [
            free.pop(rng.randrange(len(free))) for _ in range(rng.randint(1, min(3, len(free))))
        ]
        k = rng.choice([1, len(members)]) if shape == "demand" else rng.randint(1, len(members))
        copies = rng.choice([1, 2, 2, 3][: 4 if number == 0 else 3]) if with_copies else 1
        needed = 1 if shape == "demand" else rng.randint(1, copies)
        group = {"name": f"G{number}", "members": members, "k": k}
        groups.append(group | {"copies": copies, "copies_needed": needed})
        free.append(group["name"])
    data["group"] = groups
    if shape == "network":
        data["paths"] = [rng.sample(free, rng.randint(1, min(2, len(free)))) for _ in range(3)]
        data["paths"] += [[name, free[0]][: 1 + (name != free[0])] for name in free]
    if shape == "demand":
        for part in parts[: rng.randint(1, 3)]:
            part |= {"capacity": rng.choice([30, 50, 100]), "standby": "active"}
            part.pop("k")
            part.pop("start_failure", None)
        data["demand"] = rng.choice([50, [0, 30, 80]])
        data["measure"] = rng.choice(["availability", "production"])
    targets = _built_once(data) if shape == "demand" else names + [g["name"] for g in groups]
    data["event"] = [_random_event(rng, n, targets, shape) for n in range(rng.randint(0, 3))]
    return data


def _random_subsystem(rng, name, longest, crews):
    k = rng.choice([1, 1, 2])
    part = {"name": name, "k": k, "max_components": k + 2, "standby": "active"}
    part |= {"mttf": rng.uniform(500, 2_000), "mttr": rng.uniform(1, longest)}
    part |= {"cost": rng.randint(1, 90) / 10, "installed": rng.choice([0, 0, k])}
    wages = {"repairman_cost": 2, "max_repairmen": 2} if crews == "dedicated" else {}
    return part | wages | rng.choice(_BEHAVIOURS)


def _random_event(rng, number, targets, shape):
    members = rng.sample(targets, 1 if shape == "demand" else rng.randint(1, 2))
    event = {"name": f"E{number}"} | ({"members": members} if rng.random() < 0.85 else {})
    kinds = [{"share": 0.1, "mttr": 9}, {"mttf": 900, "mttr": 30}, {"interval": 800, "duration": 4}]
    return event | rng.choice(kinds)


def _built_once(data):
    return [name for name, times in times_built(data).items() if times == 1]


def times_built(data):
    """For each subsystem and group, the product of the copies of the groups around it."""
    times = {part["name"]: 1 for part in data["subsystem"] + data["group"]}
    for group in reversed(data["group"]):
        times |= dict.fromkeys(group["members"], times[group["name"]] * group["copies"])
    return times


def cost_of(data, design):
    times, cost = times_built(data), (design.pool or 0) * data.get("pool", {}).get("cost", 0)
    for part, (counts, crew, stock) in zip(data["subsystem"], _options(design), strict=True):
        one = (counts[0] - part["installed"]) * part["cost"] + stock * part.get("stock_cost", 0)
        cost += times[part["name"]] * (one + crew * part.get("repairman_cost", 0))
    return cost


def _options(design):
    nothing = [None] * len(design.components)
    rows = zip(design.components, design.repairmen or nothing, design.stock or nothing, strict=True)
    return [([count], crew or count, stock or 0) for count, crew, stock in rows]


def unavailability(data, design):
    """By the plant's measure: summed over the events' states, and those of all the copies."""
    states = {}
    for part, option in zip(data["subsystem"], _options(design), strict=True):
        if "demand" in data:
            states[part["name"]] = carried(data, part, option)
        else:
            run = long_run(part, *option, data["shutoff"]).items()
            states[part["name"]] = {(count, int(is_up)): chance for (count, is_up), chance in run}
    shares, down = [_share_of_time(data, event) for event in data["event"]], 0
    for happening in itertools.product((False, True), repeat=len(shares)):
        chance = math.prod(s if on else 1 - s for s, on in zip(shares, happening, strict=True))
        events = itertools.compress(data["event"], happening)
        out = {name for event in events for name in _subsystems_of(data, event)}
        weights = Counter()
        for (in_repair, amount), weight in _plant(data, states, out).items():
            queue = (m / min(m, design.pool or m) for m in range(1, in_repair + 1))
            weights[amount] += weight * math.prod(queue)
        missed = sum(weight * _missed(data, amount) for amount, weight in weights.items())
        down += chance * missed / weights.total()
    return down


def _missed(data, amount):
    levels = levels_of(data.get("demand", 1))
    if data.get("measure") != "production":
        return sum(share for level, share in levels if amount < level)
    mean = sum(level * share for level, share in levels)
    return sum(share * max(level - amount, 0) for level, share in levels) / mean


def _subsystems_of(data, event):
    names = set(event.get("members", times_built(data)))
    for group in reversed(data["group"]):
        names |= set(group["members"]) if group["name"] in names else set()
    return [part["name"] for part in data["subsystem"] if part["name"] in names]


def _share_of_time(data, event):
    if "interval" in event:
        return event["duration"] / event["interval"]
    lives = [
        part["mttf"] for part in data["subsystem"] if part["name"] in _subsystems_of(data, event)
    ]
    rate = event["share"] / max(lives) if "share" in event else 1 / event["mttf"]
    return rate * event["mttr"] / (1 + rate * event["mttr"])


def _plant(data, states, out):
    """The ample-crew chance of each pair of a total in repair and what the plant gives."""
    free = {
        name: _joined([chances], (lambda _: 0) if name in out else min)
        for name, chances in states.items()
    }

    def vote(k, size):
        if "demand" in data:
            return sum if k == 1 and size > 1 else min
        return lambda amounts: int(sum(amounts) >= k)

    for group in data["group"]:
        members = [free.pop(name) for name in group["members"]]
        one = _joined(members, vote(group["k"], len(members)))
        free[group["name"]] = _joined(
            [one] * group["copies"], vote(group["copies_needed"], group["copies"])
        )

    def has_path(amounts):
        working = set(itertools.compress(free, amounts))
        return int(any(working >= set(path) for path in data["paths"]))

    return _joined(list(free.values()), has_path if "paths" in data else min)


def _joined(parts, rule):
    if rule in (min, sum) and len(parts) > 2:
        return _joined([_joined(parts[:2], rule), *parts[2:]], rule)
    chances = Counter()
    for state in itertools.product(*(part.items() for part in parts)):
        in_repair = sum(count for (count, _), _ in state)
        amount = rule([amount for (_, amount), _ in state])
        chances[in_repair, amount] += math.prod(chance for _, chance in state)
    return chances
