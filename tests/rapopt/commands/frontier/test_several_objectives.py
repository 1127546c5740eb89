"""Fronts of several resources, and by any algorithm."""

import itertools

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.optimize import minimize

import rapopt
from algorithms import SA, FeasibleSampling, LimitRepair, register_algorithm
from rap_problems import InputError, RedundancyProblem, System, make_problem, register_structure

TYPES = [
    [(0.9, 5, 1), (0.8, 2, 4)],
    [(0.95, 7, 2), (0.7, 1, 3)],
]
SMALL = System(
    crews="ample",
    shutoff="none",
    limits={"cost": 30},
    subsystems=[
        {
            "max_components": 4,
            "type": [{"availability": a, "cost": c, "weight": w} for a, c, w in kinds],
        }
        for kinds in TYPES
    ],
)
BOTH = ["cost", "weight"]


def true_front():
    """The unavailability at each cost and weight, of the designs of SMALL that none beats."""
    options = [
        [((1 - a) ** n, n * c, n * w) for a, c, w in kinds for n in range(1, 5)] for kinds in TYPES
    ]
    designs = [
        (u + v - u * v, c + d, w + x)
        for (u, c, w), (v, d, x) in itertools.product(*options)
        if c + d <= 30
    ]
    return {
        design[1:]: design[0]
        for design in designs
        if sum(all(np.less_equal(other, design)) for other in designs) == 1
    }


def found(result):
    return {(p.usage["cost"], p.usage["weight"]): p.unavailability for p in result.points}


def test_taboada_and_coits_front_has_its_known_count_and_sums():
    points = rapopt.frontier("taboada-coit", BOTH, points=10_000).points
    sums = [sum(point.usage[name] for point in points) for name in BOTH]
    assert (len(points), sums) == (6_112, [541_917, 543_474])
    alone = rapopt.evaluate("taboada-coit", design=points[3_000])
    assert alone.unavailability == pytest.approx(points[3_000].unavailability, rel=1e-13)


def test_every_resource_flag_counts_and_shows(run, tmp_path):
    (tmp_path / "small.json").write_text(
        SMALL.model_dump_json(by_alias=True, exclude_defaults=True)
    )
    flags = ["frontier", "small.json", "--resource", "weight", "--resource", "cost"]
    data = run(*flags, "--json").json
    assert (data["resource"], data["resources"], data["exact"]) == ("weight", BOTH[::-1], True)
    assert len(data["points"]) == len(true_front())
    assert "in downtime, weight and cost at once" in " ".join(run(*flags).out.split())


def test_a_thinned_front_keeps_the_best_design_and_says_how_many_there_are():
    result, truth = rapopt.frontier(SMALL, BOTH, points=5), true_front()
    assert found(result) == pytest.approx({key: truth[key] for key in found(result)})
    assert min(found(result).values()) == pytest.approx(min(truth.values()))
    assert f"5 designs of the {len(truth)} found" in " ".join(result.notes)


def test_the_map_has_each_design_at_its_uses_in_the_colour_of_its_downtime():
    from matplotlib.figure import Figure

    ax = rapopt.plot_frontier(rapopt.frontier(SMALL, BOTH), Figure().add_subplot(), y="weight")
    (dots,) = ax.collections
    drawn = dict(zip(map(tuple, dots.get_offsets().tolist()), dots.get_array() / 8760, strict=True))
    assert drawn == pytest.approx(true_front())


@pytest.mark.parametrize("algorithm", ["nsga2", "mopso", "sa", "my-sms", "my-de"])
def test_any_algorithm_finds_most_of_a_small_front_within_its_budget(algorithm):
    operators = {"sampling": FeasibleSampling(), "repair": LimitRepair()}
    register_algorithm("my-sms")(lambda: SMSEMOA(30, eliminate_duplicates=False, **operators))
    register_algorithm("my-de")(lambda: DE(20, **operators))
    result, truth = rapopt.frontier(SMALL, BOTH, algorithm=algorithm, evaluations=400), true_front()
    assert (result.algorithm, result.exact, result.evaluations) == (algorithm, False, 400)
    assert all(point.usage["cost"] <= 30 for point in result.points)
    assert len(found(result).keys() & truth.keys()) >= 0.7 * len(truth)
    has_one_objective = any("one objective" in note for note in result.notes)
    assert has_one_objective == (algorithm in ("sa", "my-de"))


def test_a_seed_repeats_a_swarms_front():
    first, again, other = (
        found(
            rapopt.frontier("fyffe", BOTH, algorithm="mopso", evaluations=300, seed=seed, points=5)
        )
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_a_plug_in_keeps_the_name_mopso():
    register_algorithm("mopso")(lambda size=7: NSGA2(size))
    assert rapopt.frontier(SMALL, algorithm="mopso", evaluations=20).parameters == {"size": 7}


def test_the_pymoo_problem_has_the_loss_and_the_resources_as_objectives():
    cheapest = SMALL.model_copy(update={"objective": "cost", "target": 0.9})
    problem = make_problem(cheapest, resources=["weight", "cost"])
    assert (problem.n_obj, problem.n_ieq_constr) == (3, 1)
    # Two of the first type, and three of the second.
    objectives, _ = problem.evaluate(np.array([2, 0, 0, 3]))
    assert objectives == pytest.approx([-np.log(0.99 * 0.973), 2 + 9, 10 + 3])
    assert minimize(problem, NSGA2(10), ("n_gen", 2), seed=1).F.shape[1] == 3
    with pytest.raises(InputError, match=r"SA takes .* one objective"):
        minimize(problem, SA())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"resource": []}, "0 resources are given"),
        ({"resource": ["cost", "weight", "volume", "power"]}, "from 1 to 3"),
        ({"resource": ["cost", "cost"]}, "cost is given twice"),
        ({"resource": ["cost", 2]}, "a resource is 2"),
        ({"resource": ["cost", "volume"]}, "nothing uses volume"),
        ({"algorithm": "nsga2 opening=0.5"}, "an opening seeks one design"),
        ({"algorithm": "mopso", "parameters": {"particle": 3}}, "did you mean 'particles'"),
    ],
)
def test_a_bad_argument_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        rapopt.frontier(SMALL, **arguments)


@pytest.mark.parametrize(
    "command", [rapopt.solve, rapopt.frontier, lambda system: rapopt.compare(system, "nsga2")]
)
def test_a_structure_with_objectives_of_its_own_is_refused_by_name(command):
    @register_structure("twofold")
    class Twofold(RedundancyProblem):
        def __init__(self, system):
            super().__init__(system, n_obj=2)

        def system_availability(self, a):
            return a[0] * a[1]

    with pytest.raises(InputError, match=r"'twofold' has 2 objectives.*--resource"):
        command(SMALL.model_copy(update={"structure": "twofold"}))
