"""Small random problems, and all their designs worked out with none of rapopt's code."""

import itertools
import math
import random
from decimal import Decimal
from functools import reduce

import numpy as np

RESOURCES = ("cost", "weight", "volume", "power")
# Amounts are held as whole numbers of this fraction, so that their sums are exact.
UNIT = 10**30


def whole(amount):
    return int(Decimal(str(amount)).scaleb(30))


def uses_of(kind):
    return np.array([whole({**kind, **kind.get("uses", {})}.get(r, 0)) for r in RESOURCES], object)


def crew_uses_of(part):
    return uses_of({"cost": part.get("repairman_cost", 0), **part.get("repairman_uses", {})})


def state_weights(part, counts, crew, shutoff):
    """The weight of each number of failed components."""
    kinds, k, n = part.get("type", [part]), part["k"], sum(counts)
    ratios = [
        kind["mttr"] / kind["mttf"] for kind, m in zip(kinds, counts, strict=True) for _ in range(m)
    ]
    ageing = {"active": 1, "cold": 0, "warm": part.get("dormancy")}[part["standby"]]
    symmetric = reduce(np.convolve, ([1, ratio] for ratio in ratios))
    weights, factor = [1.0], 1.0
    for failed in range(1, (n if shutoff == "none" else n - k + 1) + 1):
        good = n - failed + 1
        factor *= (min(good, k) + ageing * max(good - k, 0)) / good * failed / min(failed, crew)
        weights.append(symmetric[failed] * factor)
    return weights


def steady_state(part, counts, crew, shutoff):
    """A and U of one subsystem."""
    weights, edge = state_weights(part, counts, crew, shutoff), sum(counts) - part["k"] + 1
    return sum(weights[:edge]) / sum(weights), sum(weights[edge:]) / sum(weights)


def pooled_state(data, options, pool):
    """A and U of a line with a pool, summed over every joint state."""
    parts = list(zip(data["subsystem"], options, strict=True))
    weights = [state_weights(part, n, sum(n), data["shutoff"]) for part, (n, _) in parts]
    failed = np.indices([len(by_failed) for by_failed in weights])
    queue = np.cumsum(np.log(np.maximum(np.arange(failed.sum(axis=0).max() + 1) / pool, 1)))
    logs = queue[failed.sum(axis=0)]
    logs += sum(np.log(by_failed)[i] for by_failed, i in zip(weights, failed, strict=True))
    chances = np.exp(logs - logs.max())
    spares = [sum(n) - part["k"] for part, (n, _) in parts]
    up = np.all([i <= most for i, most in zip(failed, spares, strict=True)], axis=0)
    return chances[up].sum() / chances.sum(), chances[~up].sum() / chances.sum()


def options_of(part, data):
    """Each way to build a subsystem, as (counts, crew)."""
    kinds = part.get("type", [part])
    most = part.get("max_components")
    if most is None:
        most = whole(data["limits"]["cost"]) // min(whole(kind["cost"]) for kind in kinds)
    fewest = part.get("min_components", part["k"])
    for counts in itertools.product(range(max(most, fewest) + 1), repeat=len(kinds)):
        n = sum(counts)
        if not fewest <= n <= max(most, fewest) or not (data["mixing"] or max(counts) == n):
            continue
        if data["crews"] != "dedicated":
            yield counts, n
            continue
        last = n if data["shutoff"] == "none" else n - part["k"] + 1
        least = part.get("min_repairmen", 1)
        for crew in range(least, max(least, min(last, part.get("max_repairmen", last))) + 1):
            yield counts, crew


class Space:
    """Every design of a problem, with its loss, its use of each resource and its value."""

    def __init__(self, data):
        self.data, parts = data, data["subsystem"]
        self._options = [list(options_of(part, data)) for part in parts]
        self._pools = range(1, data.get("pool", {}).get("max_repairmen", 1) + 1)
        self._shape = [*map(len, self._options), len(self._pools)]
        *picks, pool_pick = np.indices(self._shape).reshape(len(parts) + 1, -1)
        up, down, used = [], [], 0
        for part, options, pick in zip(parts, self._options, picks, strict=True):
            a, u = np.array([steady_state(part, *option, data["shutoff"]) for option in options]).T
            units = np.array([uses_of(kind) for kind in part.get("type", [part])])
            wage = crew_uses_of(part) * (data["crews"] == "dedicated")
            uses = np.array([np.array(n, object) @ units + crew * wage for n, crew in options])
            up.append(a[pick])
            down.append(u[pick])
            used = used + uses[pick]
        self.up, self.down = self._system(np.array(up), np.array(down))
        if "pool" in data:
            used = used + (pool_pick[:, None] + 1).astype(object) * uses_of(data["pool"])
            designs = itertools.product(itertools.product(*self._options), self._pools)
            self.up, self.down = np.array([pooled_state(data, *design) for design in designs]).T
        self.used = dict(zip(RESOURCES, used.T, strict=True))
        self.loss = np.where(self.down < 0.5, -np.log1p(-self.down.clip(0, 0.5)), -np.log(self.up))
        self.fits = self.within(data["limits"])
        self.feasible = self.fits & (self.loss <= -math.log(data.get("target", 1e-300)))

    def within(self, limits):
        fits = np.ones(len(self.loss), dtype=bool)
        for name, limit in limits.items():
            if math.isfinite(limit):
                fits &= self.used[name] <= whole(limit)
        return fits

    def amount(self, resource):
        return (self.used[resource] / UNIT).astype(float)

    @property
    def value(self):
        objective = self.data.get("objective", "availability")
        if objective == "total-cost":
            price = self.data["downtime_cost"] * self.data["horizon"]
            return self.amount("cost") + price * self.down
        return self.loss if objective == "availability" else self.amount(objective)

    def row_of(self, design):
        """Where a `Design` stands. One that breaks a subsystem's own rules stands nowhere."""
        picks = []
        for j, part in enumerate(self.data["subsystem"]):
            counts = (design.components[j],)
            if "type" in part:
                counts = tuple(design.types[j].get(kind["name"], 0) for kind in part["type"])
            crew = design.repairmen[j] if design.repairmen else design.components[j]
            picks.append(self._options[j].index((counts, crew)))
        return np.ravel_multi_index([*picks, (design.pool or 1) - 1], self._shape)

    def _system(self, up, down):
        if self.data["shutoff"] == "system":
            odds = (down / up).sum(axis=0)
            return 1 / (1 + odds), odds / (1 + odds)
        names = [part["name"] for part in self.data["subsystem"]]
        chances = np.zeros((2, up.shape[1]))
        for state in itertools.product((True, False), repeat=len(names)):
            working = set(itertools.compress(names, state))
            fails = not any(working >= set(path) for path in self.data.get("paths", [names]))
            chances[int(fails)] += np.where(np.array(state)[:, None], up, down).prod(axis=0)
        return chances


def random_problem(seed, structure, objective, most_designs=3_000):
    """The keys of a problem file, with limits and a target drawn from what designs can reach."""
    rng = random.Random(f"{seed} {structure} {objective}")
    while True:
        data = _random_system(rng, structure)
        sizes = [len(list(options_of(part, data))) for part in data["subsystem"]]
        if 4 <= math.prod(sizes) <= most_designs:
            break
    space = Space(data)
    anchor = rng.randrange(len(space.loss))
    for name in rng.sample(RESOURCES, rng.randint(0, 4)):
        # Exactly what some design uses, so that a limit is often met to the last digit.
        row = anchor if rng.random() < 0.7 else rng.randrange(len(space.loss))
        data["limits"][name] = space.used[name][row] / UNIT * rng.choice([1] * 7 + [0.8, 1.1])
    if objective == "total-cost":
        price = space.amount("cost").max() / rng.choice(space.down) * 10 ** rng.uniform(-2, 1)
        data |= {"objective": objective, "downtime_cost": min(price, 1e30) or 1, "horizon": 2}
    elif objective == "target":
        loss = max(rng.choice(space.loss) * rng.uniform(0.5, 1.5), 1e-8)
        data |= {"objective": rng.choice(RESOURCES), "target": math.exp(-loss)}
    return data


def _overloaded_pool(rng):
    """A farm that keeps the pool busy, beside a subsystem whose spares must outlast its queue."""
    size = rng.randint(20, 50)
    farm = {"k": 1, "min_components": size, "max_components": size, "mttr": rng.uniform(50, 300)}
    guard = {"k": 1, "max_components": rng.randint(25, 60), "mttr": rng.uniform(1, 20), "cost": 1}
    parts = [farm | {"standby": "active"}, guard | {"standby": rng.choice(["active", "cold"])}]
    return {
        "shutoff": "subsystem",
        "crews": "pooled",
        "mixing": False,
        "limits": {"power": math.inf},
        "pool": {"cost": rng.randint(0, 9), "max_repairmen": rng.randint(1, 2)},
        "subsystem": [{**part, "mttf": 1000, "name": f"S{j}"} for j, part in enumerate(parts)],
    }


def _random_system(rng, structure):
    if structure == "overloaded pool":
        return _overloaded_pool(rng)
    network = structure == "network"
    data = {
        "shutoff": rng.choice(["subsystem", "none"] + ([] if network else ["system"])),
        "crews": rng.choice(["dedicated", "ample"]),
        "mixing": rng.random() < 0.4,
        "limits": {"power": math.inf},
    }
    amount = rng.choice(
        [
            lambda: rng.randint(0, 3),
            lambda: rng.randint(1, 40),
            lambda: rng.randint(0, 12) / 10,
            lambda: rng.uniform(0.01, 5),
        ]
    )
    low, high = rng.choice([(1e-6, 3), (1e-6, 1e-4), (0.01, 0.3), (0.5, 3)])
    ratios = [low * (high / low) ** rng.random() for _ in range(rng.choice([1, 3, 20]))]

    def kind():
        uses = {name: amount() for name in RESOURCES[:3]}
        return {
            "mttf": 1000,
            "mttr": 1000 * rng.choice(ratios),
            **uses,
            "uses": {"power": amount()},
        }

    parts = []
    for _ in range(rng.randint(3, 6) if network else rng.randint(1, 5)):
        twin = parts and rng.random() < 0.25
        parts.append(rng.choice(parts) if twin else _random_part(rng, data, kind, amount))
    data["subsystem"] = [{**part, "name": f"S{j}"} for j, part in enumerate(parts)]
    if structure == "pool":
        data |= {"crews": "pooled", "shutoff": rng.choice(["subsystem", "none"])}
        data["pool"] = {"cost": amount(), "max_repairmen": rng.randint(1, 3)}
    if network:
        names = [part["name"] for part in data["subsystem"]]
        paths = [rng.sample(names, rng.randint(1, 3)) for _ in range(rng.randint(2, 4))]
        for name in names:
            if not any(name in path for path in paths):
                rng.choice(paths).append(name)
        data["paths"] = paths
    return data


def _random_part(rng, data, kind, amount):
    k = rng.choice([1, 1, 2, 3])
    part = {"k": k, "max_components": k + rng.randint(0, 5), "standby": "active"}
    if typed := rng.random() < 0.35:
        part["type"] = [{"name": name, **kind()} for name in "abc"[: rng.randint(1, 3)]]
    else:
        part |= kind()
    if not (typed and data["mixing"]):
        part |= rng.choice([{}, {"standby": "cold"}, {"standby": "warm", "dormancy": 0.3}])
    if rng.random() < 0.8:
        part["repairman_cost"] = amount()
    if rng.random() < 0.2:
        part["repairman_uses"] = {rng.choice(RESOURCES[1:]): amount()}
    if rng.random() < 0.2:
        part["min_components"] = rng.randint(k, part["max_components"])
    if rng.random() < 0.15:
        part["min_repairmen"] = 2
    if rng.random() < 0.25:
        part["max_repairmen"] = rng.randint(part.get("min_repairmen", 1), 3)
    return part
