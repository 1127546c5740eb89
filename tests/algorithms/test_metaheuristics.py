"""The metaheuristics as pymoo's users meet them."""

import pickle
import random

import numpy as np
import pytest
from pymoo.core.algorithm import Algorithm
from pymoo.core.callback import Callback
from pymoo.core.evaluator import Evaluator
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination import get_termination
from pymoo.termination.default import DefaultSingleObjectiveTermination

import rapopt
from algorithms import GA, ILS, PSO, SA, ClassicPSO, ClassicSA, classic_fitness
from rap_problems import InputError, RedundancyProblem, System, make_problem
from tests.cases import case, read_json

ALL = [PSO, SA, GA, ILS, ClassicPSO, ClassicSA]
OURS = ["pso", "sa", "ga", "ils"]
EXPECTED = read_json("expected.json")


class CountingLine(RedundancyProblem):
    """A series system that counts the designs that it is asked about."""

    seen = 0

    def system_availability(self, a):
        self.seen += a.shape[1]
        return a.prod(axis=0)


@pytest.fixture(scope="module")
def problem():
    return make_problem(case("jahromi-2"))


@pytest.mark.parametrize("algorithm", OURS)
@pytest.mark.parametrize(
    "name",
    [
        *(f"jahromi-{number}" for number in (1, 4, 7)),
        "pooled/plant.toml",
        "series/many-nines.toml",
        "objectives/cheapest.toml",
        "objectives/total-cost.toml",
    ],
)
def test_reaches_the_known_optimum(algorithm, name):
    result = rapopt.solve(case(name), algorithm, evaluations=4000)
    assert result.status == "feasible"
    assert result.unavailability == pytest.approx(EXPECTED[name]["unavailability"], rel=1e-9, abs=0)


@pytest.mark.parametrize("algorithm", ["pso", "sa"])
def test_comes_near_the_published_optimum_with_mixed_types(algorithm):
    system = case("fyffe", limits={"cost": 130, "weight": 191})
    found = [rapopt.solve(system, algorithm, seed=seed).availability for seed in range(3)]
    assert 0.9865 < np.median(found) <= 0.986811016


@pytest.mark.parametrize("algorithm", ["pso", "sa"])
def test_comes_near_the_cheapest_design_of_a_large_system(algorithm):
    system = case("fyffe", objective="cost", target=0.97)
    assert rapopt.solve(system, algorithm).value <= 1.03 * rapopt.solve(system).value


@pytest.mark.parametrize("make", ALL)
@pytest.mark.parametrize("budget", [7, 1234])
def test_looks_at_exactly_its_budget(make, budget):
    counting = CountingLine(case("jahromi-2"))
    found = minimize(counting, make(), ("n_eval", budget), seed=1)
    assert counting.seen == found.algorithm.evaluator.n_eval == budget


@pytest.mark.parametrize("make", ALL)
def test_the_seed_alone_decides_a_run(make, problem):
    def trail(seed):
        designs = []
        callback = lambda algorithm: designs.append(algorithm.pop.get("X").tolist())  # noqa: E731
        minimize(problem, make(), ("n_eval", 500), seed=seed, callback=callback)
        return designs

    before = random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002
    assert trail(3) == trail(3) != trail(4)
    assert before == (random.getstate(), np.random.get_state()[1].tolist())  # noqa: NPY002


@pytest.mark.parametrize("make", ALL)
def test_ask_and_tell_gives_the_run_of_minimize(make):
    problem = make_problem(case("jahromi-1"))
    algorithm = make()
    assert isinstance(algorithm, Algorithm)
    algorithm.setup(problem, termination=("n_eval", 900), seed=5)
    while algorithm.has_next():
        infills = algorithm.ask()
        algorithm.evaluator.eval(problem, infills)
        algorithm.tell(infills=infills)
    whole = minimize(problem, make(), ("n_eval", 900), seed=5)
    assert algorithm.result().X.tolist() == whole.X.tolist()
    assert algorithm.result().F == whole.F == problem.evaluate(whole.X)[0]


@pytest.mark.parametrize("make", ALL)
def test_takes_scores_from_an_evaluator_of_the_users_own(make, problem):
    algorithm = make()
    algorithm.setup(problem, termination=("n_gen", 4), seed=5)
    steps = 0
    while algorithm.has_next():
        algorithm.tell(infills=Evaluator().eval(problem, algorithm.ask()))
        steps += 1
    assert steps == 4


@pytest.mark.parametrize("make", ALL)
def test_callbacks_history_and_output_follow_each_generation(make, problem, capsys):
    class Best(Callback):
        def notify(self, algorithm):
            self.data.setdefault("steps", []).append(algorithm.n_gen)

    options = {"callback": Best(), "save_history": True, "verbose": True}
    found = minimize(problem, make(), ("n_gen", 5), seed=1, **options)
    assert found.algorithm.callback.data["steps"] == [1, 2, 3, 4, 5]
    counts = [entry.evaluator.n_eval for entry in found.history]
    assert len(counts) == 5 and counts == sorted(set(counts))
    assert "n_eval" in capsys.readouterr().out


@pytest.mark.parametrize("make", [PSO, SA, GA])
@pytest.mark.parametrize(
    "termination",
    [
        get_termination("time", 0.05),
        DefaultSingleObjectiveTermination(period=5, n_max_gen=40),
    ],
    ids=["time", "stall"],
)
def test_ends_by_pymoos_other_terminations_with_a_feasible_design(make, termination, problem):
    found = minimize(problem, make(), termination, seed=1)
    assert (problem.evaluate(found.X)[1] <= 0).all()


@pytest.mark.parametrize("make", ALL)
def test_a_pickled_run_goes_on_as_if_never_stopped(make, problem):
    algorithm = make()
    algorithm.setup(problem, termination=("n_eval", 800), seed=2)
    for _ in range(3):
        algorithm.next()
    copy = pickle.loads(pickle.dumps(algorithm))
    assert copy.run().pop.get("X").tolist() == algorithm.run().pop.get("X").tolist()


@pytest.mark.parametrize("make", ALL)
def test_gives_no_design_where_none_is_feasible(make):
    problem = make_problem(case("series/infeasible.toml"))
    assert minimize(problem, make(), ("n_eval", 300), seed=1).X is None


@pytest.mark.parametrize("make", [PSO, SA, ClassicPSO, ClassicSA])
def test_refuses_a_problem_of_another_family(make):
    with pytest.raises(InputError, match="make_problem"):
        minimize(get_problem("sphere"), make(), ("n_eval", 10))


@pytest.mark.parametrize("make", ALL)
def test_refuses_a_misspelt_keyword(make):
    with pytest.raises(InputError, match="did you mean 'termination'"):
        make(terminaton=None)


def random_system(seed):
    random = np.random.default_rng(seed)

    def kind():
        amounts = random.choice([0, 0.1, 1, 2.5, 7], 2).tolist()
        return {
            "mttf": 10 ** random.uniform(0, 4),
            "mttr": 1,
            "cost": amounts[0],
            "weight": amounts[1],
        }

    parts = []
    for _ in range(random.integers(1, 5)):
        k = int(random.integers(1, 4))
        part = {
            "k": k,
            "max_components": k + int(random.integers(5)),
            "repairman_cost": int(random.integers(3)),
        }
        part["min_repairmen"] = int(random.integers(1, 3))
        parts.append(part | ({"type": [kind(), kind()]} if random.random() < 0.4 else kind()))
    goal = [{}, {}, {"objective": "cost", "target": 0.7}][seed % 3]
    return System(
        subsystems=parts,
        crews=str(random.choice(["dedicated", "ample", "pooled"])),
        mixing=bool(random.integers(2)),
        limits={"cost": int(random.integers(20, 80)), "weight": int(random.integers(20, 80))},
        **goal,
    )


@pytest.mark.parametrize("seed", range(24))
def test_any_design_returned_is_allowed_and_no_better_than_enumeration(seed):
    system = random_system(seed)
    best = rapopt.solve(system, "exhaustive", what_next=False)
    for algorithm in (*OURS, "random", "pso-classic", "sa-classic", "nsga2"):
        result = rapopt.solve(system, algorithm, evaluations=400, seed=seed)
        if result.design is None:
            assert best.design is None or algorithm.endswith(("classic", "random"))
        else:
            assert rapopt.evaluate(system, design=result).status == "feasible"
            assert result.value >= best.value * (1 - 1e-9)
            assert result.evaluations <= 400


@pytest.mark.parametrize("printed", read_json("paper.json")["printed_fitness"])
def test_classic_fitness_gives_the_papers_figures(printed):
    problem = make_problem(case(f"jahromi-{printed['instance']}"))
    fitness = classic_fitness(problem, printed["components"] + printed["repairmen"])
    assert fitness == pytest.approx(printed["fitness"], abs=1e-9)


def test_classic_sa_cools_from_t0_to_tf_with_its_moves_at_each_temperature(problem):
    # 8, 4, 2 and then 1, which is not above Tf: three temperatures after the first designs.
    annealer = ClassicSA(T0=8, Tf=1, phi=0.5, moves=4, chains=2)
    assert minimize(problem, annealer, seed=1).algorithm.evaluator.n_eval == 2 * (1 + 3 * 4)


def test_classic_pso_runs_with_the_inertia_rising_as_in_the_papers_array(problem):
    swarm = ClassicPSO(w_min=30, w_max=0.5, c1=120, c2=120, v0=20, iterations=6)
    assert minimize(problem, swarm, seed=1).algorithm.evaluator.n_eval == 25 * 7
