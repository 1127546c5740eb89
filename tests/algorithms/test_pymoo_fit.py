"""The problem and the algorithms work with pymoo's terminations, samplings and wrappers."""

from multiprocessing.pool import ThreadPool

import numpy as np
import pytest
from pymoo.constraints.as_penalty import ConstraintsAsPenalty
from pymoo.core.mixed import MixedVariableGA
from pymoo.core.population import Population
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize
from pymoo.parallelization import StarmapParallelization
from pymoo.problems import get_problem
from pymoo.termination import get_termination
from pymoo.termination.collection import TerminationCollection
from pymoo.termination.default import DefaultSingleObjectiveTermination

import rapopt
from algorithms import GA, PSO, SA, ClassicPSO, ClassicSA, register_algorithm
from rap_problems import Design, InputError, make_problem
from tests.cases import case

each_class = pytest.mark.parametrize("algorithm", [PSO, SA, GA, ClassicPSO, ClassicSA])


@pytest.mark.parametrize("algorithm", [PSO, SA])
@pytest.mark.parametrize(
    "termination",
    [
        lambda: DefaultSingleObjectiveTermination(),
        lambda: DefaultSingleObjectiveTermination(n_max_evals=2000),
        lambda: DefaultSingleObjectiveTermination(n_max_gen=20),
        lambda: TerminationCollection(get_termination("n_gen", 30), get_termination("time", 600)),
    ],
)
def test_a_schedule_is_finished_when_the_run_ends(algorithm, termination):
    seen = []
    problem = make_problem(case("jahromi-1"))
    minimize(
        problem, algorithm(), termination(), seed=1, callback=lambda a: seen.append(a._progress)
    )
    assert seen == sorted(seen) and seen[0] < 0.1 and seen[-2] > 0.85


def test_make_problem_takes_pymoos_options_and_no_others():
    plain = make_problem(case("plant"))
    designs = np.random.default_rng(0).uniform(plain.xl, plain.xu, (5, plain.n_var))
    with ThreadPool(2) as pool:
        runner = StarmapParallelization(pool.starmap)
        parallel = make_problem(case("plant"), elementwise_runner=runner)
        assert parallel.elementwise_runner is runner
        assert parallel.evaluate(designs)[0] == pytest.approx(plain.evaluate(designs)[0])
    with pytest.raises(InputError, match="did you mean 'elementwise_runner'"):
        make_problem(case("plant"), elementwise_runer=runner)


def test_mixed_variable_ga_works_and_decode_takes_its_result():
    problem = make_problem(case("jahromi-1"))
    found = minimize(problem, MixedVariableGA(pop_size=30), ("n_gen", 15), seed=1)
    result = rapopt.evaluate("jahromi-1", design=problem.decode(found.X))
    assert result.status == "feasible"
    assert -np.log(result.availability) == pytest.approx(found.F[0])


@each_class
def test_a_foreign_problem_is_refused(algorithm):
    with pytest.raises(InputError, match="takes a problem from make_problem"):
        minimize(get_problem("sphere"), algorithm(), ("n_gen", 2))


@each_class
def test_a_problem_with_hidden_constraints_is_searched_or_refused(algorithm):
    problem = ConstraintsAsPenalty(make_problem(case("jahromi-1")), penalty=10)
    if algorithm in (ClassicPSO, ClassicSA):
        with pytest.raises(InputError, match="has a penalty of its own"):
            minimize(problem, algorithm(), ("n_gen", 3), seed=1)
    else:
        found = minimize(problem, algorithm(), ("n_gen", 3), seed=1)
        again = problem.evaluate(found.X, return_values_of=[*"FGH"], return_as_dictionary=True)
        assert found.F[0] == pytest.approx(again["F"][0])


@each_class
@pytest.mark.parametrize("form", [np.array, lambda rows: Population.new(X=np.array(rows))])
@pytest.mark.parametrize("copies", [1, 150])
def test_a_given_design_opens_the_run(algorithm, form, copies):
    problem, best = make_problem(case("fyffe")), rapopt.solve("fyffe", what_next=False)
    sampling = form([problem.encode(best.design)] * copies)
    found = minimize(problem, algorithm(sampling=sampling), ("n_eval", 400), seed=1)
    assert found.F[0] == pytest.approx(best.value)


@each_class
def test_sampling_may_be_an_operator_but_not_just_anything(algorithm):
    class Smallest(IntegerRandomSampling):
        def _do(self, problem, n_samples, **context):
            return np.tile(problem.xl, (n_samples, 1))

    problem = make_problem(case("jahromi-1"))
    found = minimize(problem, algorithm(sampling=Smallest()), ("n_gen", 1), seed=1)
    assert found.X.tolist() == problem.xl.tolist()
    with pytest.raises(InputError, match="sampling must be"):
        minimize(problem, algorithm(sampling=[[1, 2]]), ("n_gen", 1))


@pytest.mark.parametrize("name", ["plant", "fyffe", "pooled-plant", "bridge"])
def test_encode_is_the_inverse_of_decode(name):
    problem = make_problem(case(name))
    for x in np.random.default_rng(0).uniform(problem.xl, problem.xu, (10, problem.n_var)):
        assert problem.decode(problem.encode(problem.decode(x))) == problem.decode(x)


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga", "nsga2", "sa-classic", "mixed", "exact"])
def test_a_result_is_never_worse_than_a_feasible_start(algorithm, tmp_path):
    register_algorithm("mixed")(lambda: MixedVariableGA(pop_size=10))
    best = rapopt.solve("jahromi-7", what_next=False)
    best.save(tmp_path / "best.json")
    result = rapopt.solve(
        "jahromi-7", algorithm, evaluations=30, time_limit=1e-9, start=tmp_path / "best.json"
    )
    assert result.value == pytest.approx(best.value)


def test_a_start_over_a_limit_is_named_and_not_returned():
    result = rapopt.solve("plant", "sa", evaluations=300, start=Design((90,) * 4, (1,) * 4))
    assert rapopt.evaluate("plant", design=result).status == "feasible"
    assert result.notes[0].startswith("The design to start from is not feasible.")


def test_an_infeasible_search_does_not_deny_its_budget():
    result = rapopt.solve(rapopt.load("plant", limits={"cost": 1}), "sa", evaluations=100)
    assert result.status == "infeasible" and not any("budget" in note for note in result.notes)
