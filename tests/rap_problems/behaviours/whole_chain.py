"""Subsystems with behaviours, solved as whole Markov chains with none of rapopt's code."""

import itertools
import math
import random
from collections import Counter

from tests.rap_problems.markov import stationary

BEHAVIOURS = ("common_cause", "start_failure", "maintenance_time", "lead_time", "delay")


def comeback_rate(j, crew, mttr, delay):
    """G(j - 1) / G(j), term by term."""

    def g(j):
        return sum(
            delay ** (j - i)
            / math.factorial(j - i)
            * math.prod(mttr / min(m, crew) for m in range(1, i + 1))
            for i in range(j + 1)
        )

    return g(j - 1) / g(j) if j else 0


def kinds_of(keys):
    return keys.get("type", [keys])


def moves_of(keys, counts, present, crew, stock, shutoff):
    """The moves from a state: the number failed of each type, and last the open orders."""
    k, gamma, lead = keys["k"], keys.get("start_failure", 0), keys.get("lead_time")
    ageing = {"active": 1, "cold": 0, "warm": keys.get("dormancy")}[keys["standby"]]

    def moves(state):
        *failed, orders = state
        rates, spares = Counter(), sum(present) - sum(failed) - k

        def go(kind, change, more_orders, rate):
            after = [count + change * (place == kind) for place, count in enumerate(failed)]
            rates[(*after, orders + more_orders * bool(lead))] += rate

        for t, kind in enumerate(kinds_of(keys)):
            good = present[t] - failed[t]
            rate = (1 - keys.get("common_cause", 0) * (counts[t] > 1)) / kind["mttf"]
            if spares < 0 or (ageing == 1 and not gamma):
                go(t, 1, 1, rate * good * (spares >= 0 or shutoff == "none"))
            elif good:
                go(t, 1, 1, rate * ageing * spares)
                for duds in range(spares + 1):
                    chance = gamma**duds * (1 - gamma if duds < spares else 1)
                    go(t, 1 + duds, 1 + duds, rate * k * chance)
            if failed[t]:
                with_part = sum(failed) - max(orders - stock, 0)
                back = comeback_rate(with_part, crew, kind["mttr"], keys.get("delay", 0))
                go(t, -1, 0, back * failed[t] / sum(failed))
        if orders:
            go(0, 0, -1, orders / lead)
        return rates.items()

    return moves


def long_run_of_types(keys, counts, crew, stock, shutoff):
    """The chance of each pair of a number in repair and each type's number that can work."""
    share = keys.get("maintenance_time", 0) / keys.get("maintenance_interval", 8760)
    phases = [(counts, 1 - sum(counts) * share)]
    for t, count in enumerate(counts):
        if count and share:
            phases.append(([n - (place == t) for place, n in enumerate(counts)], count * share))
    odds = [
        keys.get("common_cause", 0)
        * (n > 1)
        * keys.get("common_cause_mttr", kind["mttr"] + keys.get("delay", 0))
        / kind["mttf"]
        for n, kind in zip(counts, kinds_of(keys), strict=True)
    ]
    mttr = kinds_of(keys)[counts.index(max(counts))]["mttr"]
    with_crew, held = (
        time / (mttr + keys.get("delay", 0)) for time in (mttr, keys.get("delay", 0))
    )
    chances = Counter()
    for present, time in phases:
        moves = moves_of(keys, counts, present, crew, stock, shutoff)
        for (*failed, orders), chance in stationary((0,) * (len(counts) + 1), moves).items():
            for hits in itertools.product((0, 1), repeat=len(counts)):
                of_hits = math.prod(x**hit / (1 + x) for x, hit in zip(odds, hits, strict=True))
                rows = zip(present, failed, hits, strict=True)
                good = tuple(0 if hit else n - i for n, i, hit in rows)
                j = sum(failed) - max(orders - stock, 0)
                for i in range(0 if held else j, j + 1):
                    seen = math.comb(j, i) * with_crew**i * held ** (j - i)
                    chances[i, good] += time * chance * of_hits * seen
    return chances


def long_run(keys, *option):
    """The chance of each pair of a number in repair and whether the subsystem is up."""
    chances = Counter()
    for (in_repair, good), chance in long_run_of_types(keys, *option).items():
        chances[in_repair, sum(good) >= keys["k"]] += chance
    return chances


def unavailability(keys, counts, crew, stock, shutoff):
    chances = long_run(keys, counts, crew, stock, shutoff)
    return sum(chance for (_, is_up), chance in chances.items() if not is_up)


def pooled_unavailability(long_runs, pool, works):
    """Each joint state is weighted by I! / ∏ min(m, R). `works` takes the subsystems' states."""
    weights = Counter()
    for state in itertools.product(*(run.items() for run in long_runs)):
        in_repair = sum(count for (count, _), _ in state)
        queueing = math.prod(m / min(m, pool) for m in range(1, in_repair + 1))
        weight = queueing * math.prod(chance for _, chance in state)
        weights[works([is_up for (_, is_up), _ in state])] += weight
    return weights[False] / weights.total()


def random_subsystem(rng: random.Random, behaviours, mixing, lowest_ratio=1e-3):
    """A subsystem's keys with those behaviours, as far as they go with mixing."""

    def kind(name):
        mttr = rng.uniform(2, 100)
        ratio = 0.5 * (2 * lowest_ratio) ** rng.random()
        return {"name": name, "mttf": mttr / ratio, "mttr": mttr, "cost": rng.randint(2, 9)}

    keys = {"k": rng.choice([1, 1, 2, 3]), "standby": "active", "repairman_cost": rng.randint(0, 3)}
    typed = mixing or rng.random() < 0.25
    keys |= {"type": [kind("a"), kind("b")]} if typed else kind("only")
    if not mixing and ("start_failure" in behaviours or rng.random() < 0.3):
        keys |= rng.choice([{"standby": "cold"}, {"standby": "warm", "dormancy": 0.3}])
        if "start_failure" in behaviours:
            keys["start_failure"] = 0.5 * (2 * lowest_ratio) ** rng.random()
    if "common_cause" in behaviours:
        keys["common_cause"] = rng.choice([1e-9, 0.02, 0.3])
        keys |= rng.choice([{}, {"common_cause_mttr": rng.uniform(1, 500)}])
    if "maintenance_time" in behaviours:
        keys["maintenance_time"] = rng.choice([1, 90, 700])
    if "lead_time" in behaviours and not mixing:
        keys |= {"lead_time": 10 ** rng.uniform(0, 3.5), "stock_cost": rng.randint(1, 3)}
    if "delay" in behaviours and not mixing:
        keys["delay"] = 10 ** rng.uniform(-1, 2.5)
    return keys
