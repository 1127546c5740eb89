"""Random objectives for the tests that check a proof against plain enumeration."""

import math


def random_objective(rng, objective, designs, price_exponents):
    """The problem's keys for an objective, and each design's value by it.

    A design begins with its U and its cost. Downtime costs 10 to a power in `price_exponents`.
    """
    if objective == "cost":
        most_down = min(max(rng.choice(designs)[0] * 1.01, 1e-9), 0.99)
        values = [cost if down <= most_down else math.inf for down, cost, *_ in designs]
        return {"target": 1 - most_down}, values
    if objective == "total-cost":
        price = 10 ** rng.uniform(*price_exponents)
        values = [cost + price * down for down, cost, *_ in designs]
        return {"downtime_cost": price, "horizon": 1}, values
    return {}, [down for down, *_ in designs]
