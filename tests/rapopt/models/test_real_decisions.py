"""Models whose decisions take real values."""

import math
import random

import pytest
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.core.mixed import MixedVariableGA
from pymoo.core.variable import Integer, Real
from pymoo.optimize import minimize

import rapopt
from algorithms import GA, SA, FeasibleSampling, LimitRepair
from rap_problems import (
    Design,
    InputError,
    RedundancyProblem,
    SubsystemModel,
    System,
    make_problem,
    register_model,
    register_structure,
)

# From SLSQP on every set of counts, apart from this project.
SERIES_PARALLEL = 2.3350933827687505e-05
BRIDGE = Design(
    (3, 3, 2, 4, 1),
    choices=tuple(
        {"reliability": r} for r in (0.82808642, 0.857804793, 0.914240699, 0.648146239, 0.704161885)
    ),
)


@pytest.fixture(autouse=True)
def effort(monkeypatch):
    monkeypatch.setattr("algorithms._polishing._search._PATIENCE", 1)

    @register_model("effort")
    class Effort(SubsystemModel):
        """The loss is scale / (components · effort), and each has its price."""

        scale: float
        bounds: tuple[float, float] = (0.1, 30)

        def decisions(self):
            return {"components": range(1, 4), "effort": Real(bounds=self.bounds)}

        def usage(self, components, effort):
            assert type(effort) is float and self.bounds[0] <= effort <= self.bounds[1]
            return {"cost": effort, "weight": components}

        def unavailability(self, components, effort):
            return -math.expm1(-self.scale / (components * effort))


def line(**keys):
    """With 1 and 2 components the least loss for a cost is 0.09 / cost, at efforts of 1 to 2."""
    parts = [{"parameters": {"scale": scale}} for scale in (0.01, 0.08)]
    return System(
        **{"model": "effort", "subsystems": parts, "limits": {"weight": 3, "cost": 9}} | keys
    )


def efforts(design):
    return [choices["effort"] for choices in design.choices]


@pytest.mark.parametrize(
    ("keys", "value"),
    [
        ({}, 0.01),
        ({"limits": {"weight": 3}, "objective": "cost", "target": math.exp(-0.01)}, 9),
    ],
)
def test_auto_finds_a_closed_form_optimum_and_claims_no_proof(keys, value):
    result = rapopt.solve(line(**keys))
    assert result.value == pytest.approx(value, rel=1e-9)
    assert result.design.components == (1, 2)
    assert efforts(result.design) == pytest.approx([3, 6], rel=1e-4)
    assert (result.status, result.bound) == ("feasible", None)


def test_auto_finds_the_lowest_total_cost():
    system = line(limits={"weight": 3}, objective="total-cost", downtime_cost=90, horizon=10)
    least = min(c - 900 * math.expm1(-0.09 / c) for c in (8 + i / 1e4 for i in range(20_000)))
    assert rapopt.solve(system).value == pytest.approx(least, rel=1e-9)


def test_an_optimum_at_an_end_of_the_range_is_that_end():
    assert efforts(rapopt.solve(line(limits={"weight": 3})).design) == [30, 30]


def test_a_users_structure_and_its_constraints_see_real_values():
    @register_structure("capped")
    class Capped(RedundancyProblem):
        def system_availability(self, a):
            return a[0] * a[1]

        def constraints(self, design):
            return [design.choices[1]["effort"] - 5]

    result = rapopt.solve(line(structure="capped"))
    assert efforts(result.design) == pytest.approx([4, 5]) and efforts(result.design)[1] <= 5


def test_copies_and_built_in_subsystems_go_beside_real_decisions():
    pump = {
        "name": "Pump",
        "model": "k-out-of-n",
        "availability": 0.9,
        "cost": 1,
        "max_components": 3,
    }
    system = line(
        crews="ample",
        subsystems=[{"name": "Side", "parameters": {"scale": 0.3}}, pump],
        groups=[{"name": "Both", "members": ["Side"], "copies": 2, "copies_needed": 2}],
        limits={"weight": 4, "cost": 23},
    )
    result = rapopt.solve(system)
    assert result.design.components == (2, 3)
    assert result.availability == pytest.approx(math.exp(-2 * 0.3 / 20) * 0.999, rel=1e-9)


def test_auto_matches_a_classic_problem_and_its_saved_design_keeps_the_limits(
    monkeypatch, tmp_path
):
    monkeypatch.setattr("algorithms._polishing._search._PATIENCE", 12)
    result = rapopt.solve("rrap-series-parallel")
    assert result.unavailability == pytest.approx(SERIES_PARALLEL, rel=1e-7)
    result.save(tmp_path / "best.json")
    again = rapopt.evaluate("rrap-series-parallel", design=tmp_path / "best.json")
    assert (again.status, again.design, again.usage) == ("feasible", result.design, result.usage)
    rows = zip((2.5e-5, 1.45e-5, 5.41e-6, 5.41e-6, 2.1e-5), result.to_dict()["design"], strict=True)
    cost = sum(
        alpha
        * (-1000 / math.log(row["choices"]["reliability"])) ** 1.5
        * (row["components"] + math.exp(row["components"] / 4))
        for alpha, row in rows
    )
    assert 175 - 1e-6 < cost <= 175


def test_the_built_in_model_gives_the_bridges_known_figure():
    result = rapopt.evaluate("rrap-bridge", design=BRIDGE)
    assert result.unavailability == pytest.approx(0.00011036244976941163, rel=1e-7)
    assert result.design == BRIDGE and result.usage["volume"] == 105


def test_a_plug_in_keeps_the_built_in_models_name():
    @register_model("reliability-redundancy")
    class Mine(SubsystemModel):
        def unavailability(self, components):
            return 0.25

    system = System(model="reliability-redundancy", subsystems=[{"max_components": 1}])
    assert rapopt.solve(system).unavailability == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("algorithm", "within"),
    [
        *((name, 0.02) for name in ("pso", "sa", "ga", "ils", "nsga2", "mopso", "random")),
        ("ga opening=0.5", 0.02),
    ],
)
def test_every_metaheuristic_moves_real_values_within_the_limits(algorithm, within):
    result = rapopt.solve(line(), algorithm, evaluations=800)
    assert 0.01 <= result.value <= 0.01 * (1 + within)
    assert sum(efforts(result.design)) <= 9


@pytest.mark.parametrize("algorithm", ["pso-classic", "sa-classic T0=1e-3 Tf=1e-7 chains=5"])
def test_the_papers_methods_move_real_values_too(algorithm):
    roomy = line(limits={"cost": 40})
    # With three components each, the least loss is (0.1 + √0.08)² / 3 / cost.
    least = (0.1 + math.sqrt(0.08)) ** 2 / 120
    values = [rapopt.solve(roomy, algorithm, evaluations=800, seed=s).value for s in (1, 2, 3)]
    assert least <= min(values) <= 1.01 * least


def test_a_search_starts_from_a_given_real_design():
    best = Design((1, 2), choices=({"effort": 3.0}, {"effort": 6.0}))
    assert rapopt.solve(line(), "ga", evaluations=30, start=best).design == best


@pytest.mark.parametrize(
    "algorithm",
    [
        SA,
        GA,
        lambda: DE(20, sampling=FeasibleSampling(), repair=LimitRepair()),
        lambda: DE(20),
        lambda: MixedVariableGA(20),
    ],
)
def test_pymoo_sees_the_values_themselves(algorithm):
    problem = make_problem(line())
    assert [type(each) for each in problem.vars.values()] == [Integer, Integer, Real, Real]
    assert [*problem.xl[2:], *problem.xu[2:]] == pytest.approx([0.1, 0.1, 30, 30], rel=1e-15)
    found = minimize(problem, algorithm(), ("n_eval", 500), seed=1)
    vector = [found.X[f"x{i}"] for i in range(4)] if isinstance(found.X, dict) else found.X
    assert efforts(problem.decode(found.X)) == pytest.approx(list(vector[2:]), rel=1e-15)
    assert 0.01 <= found.F[0] < 0.012


@pytest.mark.parametrize("seed", range(20))
def test_a_given_value_comes_back_as_it_was(seed):
    draws = random.Random(seed)
    size = 10.0 ** draws.randint(-8, 8)
    low, high = draws.choice([-1, 0, 0.001, 0.5]) * size, draws.uniform(1, 9) * size

    @register_model("plain")
    class Plain(SubsystemModel):
        def decisions(self):
            return {"x": Real(bounds=(low, high))}

        def unavailability(self, x):
            return 0.5

    problem = make_problem(System(model="plain", subsystems=[{}]))
    typed = float(f"{max(low, 0) + 0.0013 * size:.6g}")
    for value in (low, high, draws.uniform(high / 2, high), typed):
        design = Design((1,), choices=({"x": value},))
        assert problem.decode(problem.encode(design)) == design


def test_a_front_of_real_decisions_lies_near_its_closed_form():
    result = rapopt.frontier(line(), evaluations=1500)
    assert (result.algorithm, result.exact) == ("nsga2", False) and len(result.points) > 30
    ratios = sorted(point.value * point.usage["cost"] / 0.09 for point in result.points)
    assert 1 - 1e-12 <= ratios[0] <= ratios[len(ratios) // 2] < 1.02


def test_no_design_is_ruled_out_by_a_few_values_of_a_range():
    @register_model("dip")
    class Dip(SubsystemModel):
        def decisions(self):
            return {"x": Real(bounds=(0, 1))}

        def usage(self, x):
            return {"cost": 1 + 100 * (x - 0.37) ** 2}

        def unavailability(self, x):
            return 1 - x

    result = rapopt.solve(System(model="dip", subsystems=[{}], limits={"cost": 1.01}))
    assert result.design.choices[0]["x"] == pytest.approx(0.38)


@pytest.mark.parametrize("algorithm", ["exact", "exhaustive"])
@pytest.mark.parametrize("command", [rapopt.solve, rapopt.frontier])
def test_a_proof_is_refused_by_name(command, algorithm):
    with pytest.raises(InputError, match=r"real decision.*use auto"):
        command(line(), algorithm=algorithm)


@pytest.mark.parametrize("value", [31, "3", True, math.nan])
def test_a_given_value_must_lie_in_the_range(value):
    with pytest.raises(InputError, match=r"effort is .*; it must be a number from 0.1 to 30"):
        rapopt.evaluate(line(), design=Design((1, 1), choices=({"effort": value}, {"effort": 1})))


@pytest.mark.parametrize(
    ("name", "bounds", "fault"),
    [
        ("r", (0.9, 0.5), "decision 'r', from 0.9 to 0.5, is reversed"),
        ("r", (0.5, 0.5), "decision 'r', from 0.5 to 0.5, is empty"),
        ("r", (0.5, math.inf), "decision 'r' has the bounds .* finite"),
        ("r", (math.nan, 0.9), "decision 'r' has the bounds .* finite"),
        ("r", (None, None), "decision 'r' has the bounds .* finite"),
        ("r", (0.5, 1), "ZeroDivisionError.*decision 'r' is at the upper end"),
        ("r", (0, 0.9), "ValueError.*decision 'r' is at the lower end"),
        ("r", (0.05, 0.9), "from 0 to 1.*decision 'r' is at the lower end"),
        ("components", (1, 3), "decision 'components' is a count"),
    ],
)
def test_a_bad_range_names_the_model_and_the_decision(name, bounds, fault):
    @register_model("ranged")
    class Ranged(SubsystemModel):
        def decisions(self):
            return {name: Real(bounds=bounds)}

        def usage(self, r):
            return {"cost": -1 / math.log(r)}

        def unavailability(self, r):
            return 0.1 / r

    with pytest.raises(InputError, match=f"subsystem 1 .S1.: model 'ranged'.*{fault}"):
        rapopt.solve(System(model="ranged", subsystems=[{}]))
