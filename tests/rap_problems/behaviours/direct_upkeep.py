"""Modes, hidden failures, wear and yearly costs, solved directly with none of rapopt's code."""

import math
from collections import Counter
from functools import cache

from scipy import stats
from scipy.integrate import quad

from tests.rap_problems.behaviours.whole_chain import BEHAVIOURS, comeback_rate, random_subsystem
from tests.rap_problems.markov import stationary

UPKEEP = ("mode", "hidden_failure_rate", "failure_on_demand", "replacement_age")
YEAR = 8760


def joined(keys, hidden):
    """The rate of the noticed or the hidden failures, and their mean figures."""
    defaults = {"mttr": 0, "delay": 0, "repair_cost": 0, "needs_part": True} | keys
    modes = [mode for mode in keys.get("mode", []) if mode.get("hidden", False) == hidden]
    if not modes:
        rate = keys.get("hidden_failure_rate", 0) if hidden else 1 / keys.get("mttf", math.inf)
        return defaults | {"rate": rate}
    rate = sum(1 / mode["mttf"] for mode in modes)
    return {"rate": rate} | {
        key: sum((defaults | mode)[key] / mode["mttf"] for mode in modes) / rate
        for key in ("mttr", "delay", "repair_cost", "needs_part")
    }


@cache
def renewals(distribution, shape, mean, age):
    """λ and ν."""
    if age == math.inf:
        return 1 / mean, 0
    life = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}
    life = life[distribution](shape, scale=mean / life[distribution](shape).mean())
    running = quad(life.sf, 0, age, epsabs=0, epsrel=1e-12)[0]
    return life.cdf(age) / running, life.sf(age) / running


def rates_of(keys):
    noticed = joined(keys, hidden=False)
    if "replacement_age" not in keys:
        return noticed["rate"], 0
    life = keys["failure_distribution"], keys["failure_shape"], 1 / noticed["rate"]
    return renewals(*life, keys["replacement_age"])


@cache
def soundness(good, rate, interval, held, on_demand, share):
    """The mean chance that 0, 1 ... of the good components are sound."""

    def chance(time, sound):
        hazard = rate * (time + held) - math.log1p(-on_demand)
        bad = -math.expm1(-(1 - share) * hazard)
        alone = math.comb(good, sound) * math.exp(-(1 - share) * hazard) ** sound
        together = -math.expm1(-share * hazard) * (sound == 0)
        return math.exp(-share * hazard) * alone * bad ** (good - sound) + together

    return [
        quad(chance, 0, interval, (sound,), epsabs=0, epsrel=1e-12)[0] / interval
        for sound in range(good + 1)
    ]


def spare_ageing(keys):
    return {"active": 1, "cold": 0, "warm": keys.get("dormancy")}[keys["standby"]]


def ageing_count(keys, count):
    return min(count, keys["k"]) + spare_ageing(keys) * max(count - keys["k"], 0)


@cache
def chain(present, k, ageing, rate, gamma, mttr, delay, crew, lead, part, stock, suspends):
    """The chance of each pair of a number failed and a number of open orders."""

    def moves(state):
        (failed, orders), rates = state, Counter()
        spares = present - failed - k
        bursts = {1: rate * (present - failed) * (not suspends)}
        if spares >= 0:
            bursts = Counter({1: rate * ageing * spares})
            for duds in range(spares + 1):
                bursts[1 + duds] += rate * k * gamma**duds * (1 - gamma if duds < spares else 1)
        for size, often in bursts.items():
            for parts in range(size + 1):
                chance = math.comb(size, parts) * part**parts * (1 - part) ** (size - parts)
                rates[failed + size, orders + parts] += often * chance
        with_part = failed - max(orders - stock, 0)
        rates[failed - 1, orders] += comeback_rate(with_part, crew, mttr, delay)
        rates[failed, orders - 1] += orders / lead
        return rates.items()

    return stationary((0, 0), moves)


def long_run(keys, count, crew, stock, shutoff):
    """The chance of each pair of a number under repair and a number that serve."""
    noticed, hidden = joined(keys, hidden=False), joined(keys, hidden=True)
    (rate, replaced), down = rates_of(keys), noticed["mttr"] + noticed["delay"]
    share = keys.get("common_cause", 0) * (count > 1)
    odds = share * rate * keys.get("common_cause_mttr", down)
    stopped = replaced * keys.get("replacement_time", 0)
    short = count * keys.get("maintenance_time", 0) / YEAR
    short += ageing_count(keys, count) * stopped / (1 + rate * down + stopped)
    with_crew, held = (noticed[key] / (down or 1) for key in ("mttr", "delay"))
    of_finds = (
        *(hidden["rate"], keys.get("test_interval", 1), hidden["mttr"] + hidden["delay"]),
        *(keys.get("failure_on_demand", 0), share),
    )
    chances = Counter()
    for present, time in ((count, 1 - short), (count - 1, short)):
        states = chain(
            *(present, keys["k"], spare_ageing(keys), rate * (1 - share)),
            *(keys.get("start_failure", 0), noticed["mttr"], noticed["delay"], crew),
            *(keys.get("lead_time", 1), noticed["needs_part"] * ("lead_time" in keys), stock),
            shutoff != "none",
        )
        for (failed, orders), chance in states.items():
            j = failed - max(orders - stock, 0)
            for i in range(j + 1):
                seen = time * chance * math.comb(j, i) * with_crew**i * held ** (j - i)
                chances[i, 0] += seen * odds / (1 + odds)
                for sound, of_sound in enumerate(soundness(present - failed, *of_finds)):
                    chances[i, sound] += seen * of_sound / (1 + odds)
    return +chances


def up_or_down(keys, *option):
    """The chance of each pair of a number under repair and whether the subsystem is up."""
    chances = Counter()
    for (in_repair, serving), chance in long_run(keys, *option).items():
        chances[in_repair, serving >= keys["k"]] += chance
    return chances


def unavailability(keys, *option):
    return sum(chance for (_, is_up), chance in up_or_down(keys, *option).items() if not is_up)


def yearly_cost(keys, count, crew):
    (rate, replaced), hidden = rates_of(keys), joined(keys, hidden=True)
    each_ageing = rate * joined(keys, hidden=False)["repair_cost"]
    each_ageing += replaced * keys.get("replacement_cost", 0)
    each = hidden["rate"] * hidden["repair_cost"]
    each += keys.get("test_cost", 0) / keys.get("test_interval", 1)
    fixed = count * keys.get("yearly_cost", 0) + crew * keys.get("repairman_yearly_cost", 0)
    return fixed + YEAR * (ageing_count(keys, count) * each_ageing + count * each)


def random_upkeep(rng, upkeep, lowest_ratio=1e-3, most_others=5):
    """A subsystem of one type with those kinds of upkeep, and some of the other behaviours."""
    others = rng.sample(BEHAVIOURS, rng.randint(0, most_others))
    keys = random_subsystem(rng, others, False, lowest_ratio)
    keys |= keys.pop("type", [{}])[0] | {"repair_cost": rng.choice([0, 0.02, 0.3])}
    keys |= rng.choice([{}, {"yearly_cost": 0.7, "repairman_yearly_cost": 1.1}])
    life, repair = keys["mttf"], keys["mttr"]
    if "hidden_failure_rate" in upkeep:
        keys |= {"hidden_failure_rate": rng.uniform(0.01, 0.3) / life, "test_cost": 0.05}
        keys["test_interval"] = rng.choice([168, 730, 8760])
    if "failure_on_demand" in upkeep:
        keys["failure_on_demand"] = 0.1 * lowest_ratio ** rng.random()
    if "replacement_age" in upkeep:
        distribution, shape = rng.choice([("weibull", 2.5), ("gamma", 4), ("lognormal", 0.4)])
        keys |= {"failure_distribution": distribution, "failure_shape": shape}
        keys |= {"replacement_age": life * rng.uniform(0.3, 1.2), "replacement_cost": 0.04}
        keys |= rng.choice([{}, {"replacement_time": repair / 50}])
    if "mode" in upkeep:
        keys["mode"] = [
            {"name": "seizure", "mttf": 3 * keys.pop("mttf"), "mttr": 2 * keys.pop("mttr")},
            {"name": "leak", "mttf": 1.5 * life, "mttr": repair / 3, "needs_part": False},
        ]
        keys["mode"][0] |= rng.choice([{}, {"delay": repair, "repair_cost": 0.5}])
        if rate := keys.pop("hidden_failure_rate", 0):
            keys["mode"].append({"name": "stuck", "mttf": 1 / rate, "mttr": 5, "hidden": True})
    return keys
