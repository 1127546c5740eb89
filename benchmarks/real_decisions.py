"""Real decisions: `auto` and the metaheuristics on the four classic problems, and `auto` on more.

    python benchmarks/real_decisions.py [classic] [metaheuristics] [lines] [networks]

The generated problems are set against a slow search that shares no code with rapopt.
"""

import argparse
import itertools
import statistics
import time

import numpy as np
from scipy.optimize import minimize

import rapopt
from rap_problems import System

# The least unreliability of each, from SLSQP on every set of counts.
BEST_KNOWN = {
    "rrap-series": 0.06831761209289955,
    "rrap-series-parallel": 2.3350933827687505e-05,
    "rrap-bridge": 0.00011036244976941163,
    "rrap-overspeed": 4.532532321757071e-05,
}
SIZE, MOST_COMPONENTS, LOW, HIGH = 20, 6, 0.5, 0.999999
STEPS = 30_000


class Generated:
    """Stages in series, of 20 subsystems in all. Each stage is `width` of them in parallel."""

    def __init__(self, seed, width):
        random, self.width = np.random.default_rng([seed, width]), width
        self.alpha = (10 ** random.uniform(-5.5, -4, SIZE)).round(8)
        self.volume, self.weight = random.integers(1, 6, SIZE), random.integers(4, 11, SIZE)
        typical = self.uses(np.full(SIZE, random.uniform(2.4, 3.4)), np.full(SIZE, 0.85))
        self.limits = (typical * random.uniform(0.9, 1.1, 3)).round()

    def uses(self, n, r):
        cost = self.alpha * (-1000 / np.log(r)) ** 1.5 * (n + np.exp(n / 4))
        return np.array([cost.sum(), self.weight @ (n * np.exp(n / 4)), self.volume @ n**2])

    def system(self):
        names = [f"S{place}" for place in range(SIZE)]
        rows = zip(names, self.alpha, self.weight.tolist(), self.volume.tolist(), strict=True)
        stages = [names[first : first + self.width] for first in range(0, SIZE, self.width)]
        return System(
            model="reliability-redundancy",
            limits=dict(zip(("cost", "weight", "volume"), self.limits.tolist(), strict=True)),
            subsystems=[
                {
                    "name": name,
                    "cost": a,
                    "weight": w,
                    "volume": v,
                    "max_components": MOST_COMPONENTS,
                }
                for name, a, w, v in rows
            ],
            groups=[
                {"name": f"Stage {place}", "members": members, "k": 1}
                for place, members in enumerate(stages)
                if self.width > 1
            ],
        )

    def polished(self, n, start):
        """The least unreliability with these counts, and where: at x = -ln(1 - r), from `start`."""
        factor = self.alpha * 1000**1.5 * (n + np.exp(n / 4)) / self.limits[0]

        def log_loss(x):
            down = np.exp(-n * x).reshape(-1, self.width).prod(axis=1)
            loss = -np.log1p(-down).sum()
            return np.log(loss), -n * (down / (1 - down)).repeat(self.width) / loss

        def cost(x):
            return factor @ (-np.log1p(-np.exp(-x))) ** -1.5

        def cost_slopes(x):
            return 1.5 * factor * (-np.log1p(-np.exp(-x))) ** -2.5 / np.expm1(x)

        x = minimize(
            log_loss,
            start,
            jac=True,
            method="SLSQP",
            bounds=[-np.log1p([-LOW, -HIGH])] * SIZE,
            constraints={
                "type": "ineq",
                "fun": lambda x: -np.log(cost(x)),
                "jac": lambda x: -cost_slopes(x) / cost(x),
            },
            options={"ftol": 1e-12, "maxiter": 200},
        ).x
        return -np.expm1(-np.exp(log_loss(x)[0])) if cost(x) < 1 + 1e-10 else 1.0, x

    def slow_search(self):
        """Simulated annealing over the counts that fit, each polished."""
        random, known = np.random.default_rng(1), {}
        n = np.ones(SIZE, dtype=int)
        value, x = self.polished(n, np.ones(SIZE))
        for temperature in np.geomspace(0.3, 0.001, STEPS):
            changed = n.copy()
            places = random.choice(SIZE, random.integers(1, 5), replace=False)
            changed[places] += random.choice([-1, 1], len(places))
            if not self.fits(changed):
                continue
            if (key := changed.tobytes()) not in known:
                known[key] = self.polished(changed, x)
            if np.log(known[key][0] / value) < random.exponential(temperature):
                n, (value, x) = changed, known[key]
        return min(value for value, _ in known.values())

    def fits(self, n):
        is_within = (self.uses(n, np.full(SIZE, LOW)) <= self.limits).all()
        return bool(is_within and n.min() >= 1 and n.max() <= MOST_COMPONENTS)


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def classic(_):
    for name, best in BEST_KNOWN.items():
        result, seconds = timed(rapopt.solve, name)
        print(f"{name:22} auto is {result.unavailability / best - 1:+.1e} off, in {seconds:.1f} s")


def metaheuristics(count):
    for algorithm, (name, best) in itertools.product(("pso", "sa", "ga"), BEST_KNOWN.items()):
        runs = [
            rapopt.solve(name, algorithm, seed=seed, evaluations=30_000)
            for seed in range(1, count + 1)
        ]
        excesses = [run.unavailability / best - 1 for run in runs]
        print(
            f"{name:22} {algorithm:4} median {statistics.median(excesses):.2%} over; "
            f"{sum(each <= 0.05 for each in excesses)} of {count} within 5%"
        )


def generated(count, width):
    for seed in range(2_000, 2_000 + count):
        problem = Generated(seed, width)
        result, seconds = timed(rapopt.solve, problem.system())
        slow, slow_seconds = timed(problem.slow_search)
        print(
            f"width {width}, seed {seed}: auto's U is {result.unavailability / slow:.9f} "
            f"of the slow search's, in {seconds:.1f} s against {slow_seconds:.1f} s"
        )


PARTS = {
    "classic": classic,
    "metaheuristics": metaheuristics,
    "lines": lambda count: generated(count, 1),
    "networks": lambda count: generated(count, 2),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--seeds", type=int, default=11)
    parser.add_argument("--problems", type=int, default=5)
    arguments = parser.parse_args()
    for part in arguments.parts:
        PARTS[part](arguments.seeds if part == "metaheuristics" else arguments.problems)
