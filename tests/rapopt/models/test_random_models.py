"""`exact` equals enumeration for models whose figures and use neither rise nor fall steadily."""

import itertools
import math
import random
from collections import Counter

import pytest

import rapopt
from rap_problems import SubsystemModel, System, register_model
from rap_problems._models._tabulated import _abilities
from tests.objectives import random_objective

COLOURS = ("red", "green", "blue")


def drawn(seed, *option):
    """An option's U, cost and weight, unrelated to those of any other."""
    rng = random.Random(f"{seed} {option}")
    down = rng.choice([10 ** rng.uniform(-9, 0)] * 8 + [rng.random(), 0.0, 1.0])
    return down, rng.randint(0, 30) / 10, rng.randint(0, 9)


@pytest.fixture
def calls():
    asked = Counter()

    @register_model("erratic")
    class Erratic(SubsystemModel):
        seed: int
        counts: list[int]
        colours: int

        def decisions(self):
            return {"colour": COLOURS[: self.colours], "components": self.counts}

        def usage(self, components, colour):
            _, cost, weight = drawn(self.seed, components, colour)
            return {"cost": cost, "weight": weight}

        def unavailability(self, components, colour):
            asked[self.seed, components, colour] += 1
            return drawn(self.seed, components, colour)[0]

    return asked


def random_subsystem(rng, name):
    """A subsystem's keys, and the U, cost and weight of each of its options."""
    if rng.random() < 0.25:
        a, most = rng.uniform(0.7, 0.99), rng.randint(1, 4)
        keys = {"availability": a, "cost": 0.7, "weight": 2, "max_components": most}
        return {"name": name, **keys}, [((1 - a) ** n, 0.7 * n, 2 * n) for n in range(1, most + 1)]
    fields = {
        "seed": rng.randrange(10**9),
        "counts": rng.sample(range(1, 7), rng.randint(1, 4)),
        "colours": rng.randint(1, 3),
    }
    ways = itertools.product(fields["counts"], COLOURS[: fields["colours"]])
    options = [drawn(fields["seed"], *way) for way in ways]
    return {"name": name, "model": "erratic", "parameters": fields}, options


def every_design(options, names, paths):
    """U, cost and weight of each design."""
    for design in itertools.product(*options):
        down = 0.0
        for state in itertools.product((True, False), repeat=len(names)):
            if not any(set(path) <= set(itertools.compress(names, state)) for path in paths):
                chances = (1 - o[0] if up else o[0] for o, up in zip(design, state, strict=True))
                down += math.prod(chances)
        yield down, round(sum(o[1] for o in design), 6), sum(o[2] for o in design)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("objective", ["availability", "cost", "total-cost"])
@pytest.mark.parametrize("structure", ["series", "network"])
def test_a_proof_equals_enumeration(calls, monkeypatch, structure, objective, seed):
    rng = random.Random(f"{structure} {objective} {seed}")
    if seed % 2:
        # Then most options wait behind a stand-in.
        monkeypatch.setattr(_abilities, "_FEW_OPTIONS", 0)
        monkeypatch.setattr("algorithms._exact._table._FIRST_DEPTHS", ((1, 1000),))
    names = list("ABCD"[: rng.randint(3, 4)])
    subsystems, options = zip(*(random_subsystem(rng, name) for name in names), strict=True)
    paths = [names] if structure == "series" else [names[:2], names[2:], [names[0], names[-1]]]
    designs = list(every_design(options, names, paths))
    limits = {"cost": rng.choice(designs)[1], "weight": rng.choice(designs)[2]}
    keys = {"paths": paths} if structure == "network" else {}
    goal, values = random_objective(rng, objective, designs, price_exponents=(0, 5))
    keys |= goal
    fits = [cost <= limits["cost"] and weight <= limits["weight"] for _, cost, weight in designs]
    best = min(itertools.compress(values, fits), default=math.inf)

    rules = {"crews": "ample", "shutoff": "none", "objective": objective}
    system = System(subsystems=subsystems, limits=limits, **rules, **keys)
    for algorithm in ("exact", "exhaustive"):
        calls.clear()
        result = rapopt.solve(system, algorithm, what_next=True)
        assert max(calls.values(), default=1) == 1
        assert result.status == ("optimal" if best < math.inf else "infeasible")
        if result.design:
            found = result.unavailability if objective == "availability" else result.value
            assert found == pytest.approx(best, rel=1e-8, abs=1e-24)
