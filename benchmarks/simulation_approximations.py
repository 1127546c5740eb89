"""The error of the Markov model against the simulator, where the model is an approximation.

    python benchmarks/simulation_approximations.py [--plants 20] [--precision 0.02] [--only WORD]

Each row is a set of random small plants. The error is the model's U over the simulator's, less 1.
Unless a row says otherwise, all times are exponential and a plant has one mean repair time, so that
the order of its queue plays no part. The rows in which the model is exact show the simulator's
own scatter.

A subsystem needs 1 or 2 components and has 1 or 2 spares, and mttr/mttf is 0.03 to 0.15. A crew has
1 or 2 repairmen, and a pool serves 2 or 3 subsystems in series. Where a row has them:

- Failed starts have a chance of 1% to 10%, on cold standby. Other rows are active unless they say
  so.
- The stock is 0 to 2 parts, with a lead time of 1 to 5 repair times.
- A stop lasts 1 to 5 repair times; a short one 0.1 to 0.5, and a long one 10 to 50. The subsystem
  is one component short for 2% to 20% of the time.
- A delay is 0.3 to 3 repair times.
- There are two modes. One has 10% to 40% of the failures, takes 2 to 10 times as long to repair,
  and alone needs a part.
- Tests come every 10 to 100 repair times, and a component has 0.02 to 0.2 hidden failures in an
  interval.
- Lives that wear are Weibull's, of shape 1.5 to 3.5, and are replaced at 0.6 to 1.2 of their mean.
  There is one spare. A replacement takes no time, or where the row says so, 0.2 to 1 repair time.
"""

import argparse
import random
import statistics

from rap_problems import Design, System
from rap_problems._problem import problem_class, scorer_of
from rap_problems._simulation import simulate_design

MTTR = 10
STANDBY, STARTS, STOCK, STOPS = "cold standby", "failed starts", "stock", "maintenance"
DELAY, MODES, HIDDEN = "delay", "modes", "hidden failures"
WEAR, REPLACEMENT_TIME = "wear", "replacement time"
ALL = (STARTS, STOCK, STOPS)


def random_subsystem(rng, behaviours, mttr, stop_range):
    """A subsystem's keys, its components and its stock."""
    k, spares = rng.choice([1, 1, 2]), rng.choice([1, 1, 2])
    if WEAR in behaviours:
        # With two spares, lives that wear out leave too few outages to measure.
        spares = 1
    keys, stock = {"k": k, "mttr": mttr, "mttf": mttr / rng.uniform(0.03, 0.15)}, None
    if STANDBY in behaviours:
        keys["standby"] = "cold"
    if STARTS in behaviours:
        keys |= {"standby": "cold", "start_failure": rng.uniform(0.01, 0.1)}
    if STOCK in behaviours:
        stock = rng.randint(0, 2)
        keys |= {"lead_time": mttr * rng.uniform(1, 5), "max_stock": stock}
    if DELAY in behaviours:
        keys["delay"] = mttr * rng.uniform(0.3, 3)
    if STOPS in behaviours:
        # The subsystem is one component short for this share of the time.
        stop, share = mttr * rng.uniform(*stop_range), rng.uniform(0.02, 0.2)
        keys |= {"maintenance_time": stop, "maintenance_interval": (k + spares) * stop / share}
    if HIDDEN in behaviours:
        # A component fails unnoticed within an interval with about this chance.
        interval, chance = mttr * rng.uniform(10, 100), rng.uniform(0.02, 0.2)
        keys |= {"test_interval": interval, "hidden_failure_rate": chance / interval}
    if WEAR in behaviours:
        keys |= {"failure_distribution": "weibull", "failure_shape": rng.uniform(1.5, 3.5)}
        keys["replacement_age"] = keys["mttf"] * rng.uniform(0.6, 1.2)
    if REPLACEMENT_TIME in behaviours:
        keys["replacement_time"] = mttr * rng.uniform(0.2, 1)
    if MODES in behaviours:
        keys["mode"] = two_modes(rng, keys.pop("mttf"), keys.pop("mttr"))
    return keys, k + spares, stock


def two_modes(rng, mttf, mttr):
    """A rare, slow mode that needs a part and a quick one that does not, with these joint means."""
    share, slower = rng.uniform(0.1, 0.4), rng.uniform(2, 10)
    quick = mttr / (share * slower + 1 - share)
    return [
        {"name": "major", "mttf": mttf / share, "mttr": quick * slower},
        {"name": "minor", "mttf": mttf / (1 - share), "mttr": quick, "needs_part": False},
    ]


def pooled_plant(rng, behaviours, unlike_repairs=False):
    """Two or three subsystems in series, with a pool of one or two."""
    rows = [
        random_subsystem(rng, behaviours, MTTR * 3 ** (unlike_repairs * rng.uniform(-1, 1)), (1, 5))
        for _ in range(rng.randint(2, 3))
    ]
    subsystems, components, stock = zip(*rows, strict=True)
    design = Design(
        components, pool=rng.randint(1, 2), stock=stock if STOCK in behaviours else None
    )
    return System(subsystems=subsystems, crews="pooled"), design


def dedicated_plant(rng, behaviours, stop_range=(1, 5), has_spare=True):
    """One subsystem, with one or two repairmen of its own."""
    keys, components, stock = random_subsystem(rng, behaviours, MTTR, stop_range)
    if not has_spare:
        keys["k"] = components
    design = Design((components,), (rng.randint(1, 2),), stock=None if stock is None else (stock,))
    return System(subsystems=[keys]), design


def ample_plant(rng, behaviours):
    """One subsystem, with a repairman for each component."""
    keys, components, stock = random_subsystem(rng, behaviours, MTTR, (1, 5))
    design = Design((components,), stock=None if stock is None else (stock,))
    return System(subsystems=[keys], crews="ample"), design


# The function that draws a plant, and its arguments.
ROWS = {
    "pool, none of them (exact)": (pooled_plant, ()),
    "pool, failed starts": (pooled_plant, (STARTS,)),
    "pool, stock": (pooled_plant, (STOCK,)),
    "pool, maintenance": (pooled_plant, (STOPS,)),
    "pool, all three": (pooled_plant, ALL),
    "pool, all three, unlike repair times": (pooled_plant, ALL, True),
    "own crew, failed starts and stock (exact)": (dedicated_plant, (STARTS, STOCK)),
    "own crew, stops of 0.1 to 0.5 repairs": (dedicated_plant, (STOPS,), (0.1, 0.5)),
    "own crew, stops of 1 to 5 repairs": (dedicated_plant, (STOPS,)),
    "own crew, stops of 10 to 50 repairs": (dedicated_plant, (STOPS,), (10, 50)),
    "own crew, stops without a spare": (dedicated_plant, (STOPS,), (1, 5), False),
    "own crew, standby, stops of 0.1 to 0.5": (dedicated_plant, (STOPS, STANDBY), (0.1, 0.5)),
    "own crew, standby, stops of 10 to 50": (dedicated_plant, (STOPS, STANDBY), (10, 50)),
    "own crew, stops and failed starts": (dedicated_plant, (STOPS, STARTS)),
    "own crew, stops and stock": (dedicated_plant, (STOPS, STOCK)),
    "own crew, all three": (dedicated_plant, ALL),
    "own crew, delay (exact)": (dedicated_plant, (DELAY,)),
    "pool, delay (exact)": (pooled_plant, (DELAY,)),
    "own crew, delay and failed starts": (dedicated_plant, (DELAY, STARTS)),
    "own crew, delay and stock": (dedicated_plant, (DELAY, STOCK)),
    "own crew, delay and stops": (dedicated_plant, (DELAY, STOPS)),
    "ample crews, modes (exact)": (ample_plant, (MODES,)),
    "ample crews, modes on standby (exact)": (ample_plant, (MODES, STANDBY)),
    "ample crews, modes and stock": (ample_plant, (MODES, STOCK)),
    "own crew, modes": (dedicated_plant, (MODES,)),
    "own crew, modes and stock": (dedicated_plant, (MODES, STOCK)),
    "pool, modes": (pooled_plant, (MODES,)),
    "ample crews, hidden failures": (ample_plant, (HIDDEN,)),
    "own crew, hidden failures": (dedicated_plant, (HIDDEN,)),
    "pool, hidden failures": (pooled_plant, (HIDDEN,)),
    "own crew, wear (exact)": (dedicated_plant, (WEAR,)),
    "pool, wear (exact)": (pooled_plant, (WEAR,)),
    "own crew, wear and stock": (dedicated_plant, (WEAR, STOCK)),
    "own crew, wear on standby": (dedicated_plant, (WEAR, STANDBY)),
    "own crew, wear, replacement times": (dedicated_plant, (WEAR, REPLACEMENT_TIME)),
    "own crew, wear, replacement times, no spare": (
        dedicated_plant,
        (WEAR, REPLACEMENT_TIME),
        (1, 5),
        False,
    ),
    "own crew, wear, replacement times, standby": (
        dedicated_plant,
        (WEAR, REPLACEMENT_TIME, STANDBY),
    ),
}


def compare(system, design, seed, options):
    """The model's error, the simulator's half-width as a share of its U, and that U."""
    problem = problem_class(system)(system)
    vector = problem.encode(design)
    model = scorer_of(problem).figures(vector[None]).unavailability[0]
    estimate = simulate_design(
        problem, vector, seed=seed, precision=options.precision, time_limit=options.seconds
    )
    seen, (low, high) = estimate.unavailability, estimate.unavailability_interval
    return model / seen - 1, (high - low) / 2 / seen, seen


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--plants", type=int, default=20)
    parser.add_argument("--precision", type=float, default=0.02)
    parser.add_argument("--seconds", type=float, default=30, help="the time limit of one run")
    parser.add_argument("--only", default="", help="run the rows whose name has this in it")
    options = parser.parse_args()
    print(f"{'plants':43}{'median size':>12}{'lowest':>9}{'highest':>9}{'widest ±':>10}  U")
    for name, (draw, *arguments) in ROWS.items():
        if options.only not in name:
            continue
        rows = [
            compare(*draw(random.Random(seed), *arguments), seed, options)
            for seed in range(options.plants)
        ]
        errors, widths, seen = zip(*rows, strict=True)
        print(
            f"{name:43}{statistics.median(map(abs, errors)):12.1%}{min(errors):+9.1%}"
            f"{max(errors):+9.1%}{max(widths):10.1%}  {min(seen):.1g} to {max(seen):.1g}",
            flush=True,
        )


if __name__ == "__main__":
    main()
