"""Each command keeps its time limit, on a clock that only its slow work moves."""

import signal
from types import SimpleNamespace

import numpy as np
import pytest
from pymoo.algorithms.soo.nonconvex.random_search import RandomSearch

import rapopt
from algorithms import register_algorithm
from algorithms._core import Deadline, Meter, _deadline, watching
from rap_problems import RedundancyProblem, System, make_problem, register_structure
from rap_problems._chains import _resupply
from rap_problems._core import look_at_clock
from rap_problems._problem import scorer_of
from rapopt import _console
from rapopt._commands.frontier import _run as _frontier
from rapopt._commands.sensitivity import _study
from rapopt._commands.solve import _run as _solve

pytestmark = pytest.mark.usefixtures("own_registries")

PUMPS = [{"mttf": 900 + 70 * j, "mttr": 60, "cost": 3 + j} for j in range(8)]
LAMPS = {"mttf": 120, "mttr": 60, "lead_time": 3000, "max_stock": 0, "cost": 1, "max_repairmen": 1}


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, ctrl_c_at=np.inf, perf_counter=lambda: clock.now)

    def spend(seconds):
        clock.now += seconds
        if clock.now > clock.ctrl_c_at:
            clock.ctrl_c_at = np.inf
            raise KeyboardInterrupt

    clock.spend = spend
    monkeypatch.setattr(_deadline, "time", clock)
    return clock


@pytest.fixture
def slow_plant(clock):
    """A line that takes 20 ms to score a design."""

    @register_structure("slow")
    class Slow(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0)

        def constraints(self, design):
            clock.spend(0.02)
            return [0]

    return System(structure="slow", subsystems=PUMPS, limits={"cost": 300})


@pytest.mark.parametrize(
    "algorithm", ["auto", "exact", "exhaustive", "pso", "sa", "ga", "pso-classic", "nsga2"]
)
def test_slow_chains_are_stopped_in_the_middle(monkeypatch, clock, algorithm):
    take_out_level = _resupply._Sweep.take_out_level

    def slowly(sweep, parts):
        clock.spend(5e-7 * sweep.returns.size * len(sweep.returns))
        take_out_level(sweep, parts)

    monkeypatch.setattr(_resupply._Sweep, "take_out_level", slowly)
    _resupply._kept_states.cache_clear()
    system = System(subsystems=[LAMPS], limits={"cost": 30})
    result = rapopt.solve(system, algorithm, time_limit=1, evaluations=10**6, what_next=False)
    assert 0.5 <= result.seconds == clock.now <= 3.1
    assert result.status == "feasible"


@pytest.mark.parametrize("algorithm", ["pso", "ga", "nsga2"])
def test_a_first_population_that_outlasts_the_limit_gives_its_best_so_far(slow_plant, algorithm):
    result = rapopt.solve(slow_plant, algorithm, time_limit=0.2)
    assert result.status == "feasible" and 1 < result.evaluations <= 11


def test_without_a_limit_a_batch_is_scored_whole(monkeypatch):
    problem, sizes = make_problem(System(subsystems=PUMPS, limits={"cost": 300})), []
    figures = scorer_of(problem).figures
    monkeypatch.setattr(
        scorer_of(problem), "figures", lambda x, keep: sizes.append(len(x)) or figures(x, keep)
    )
    Meter(problem, Deadline())(np.ones((40, problem.n_var), dtype=np.int64))
    assert sizes == [40]


def test_the_end_of_an_outer_deadline_is_not_taken_for_that_of_an_inner_search(clock):
    outer, went_on = Deadline(1), False
    with outer.guard():
        with Deadline(100).guard():
            clock.spend(5)
            look_at_clock()
        went_on = True
    assert not went_on


def test_what_next_shares_the_limit(slow_plant, clock):
    result = rapopt.solve(slow_plant, "sa", time_limit=10, what_next=True)
    assert 9 <= result.seconds == clock.now <= 10.5
    assert [step["resource"] for step in result.to_dict()["what_next"]] == ["cost"]


@pytest.fixture
def slow_ratings(monkeypatch, clock):
    rate = _frontier.rate
    monkeypatch.setattr(_frontier, "rate", lambda *given: clock.spend(0.4) or rate(*given))


@pytest.mark.usefixtures("slow_ratings")
def test_a_frontier_rates_only_the_designs_that_fit_and_keeps_both_ends(clock):
    system = System(subsystems=PUMPS[:3], limits={"cost": 60})
    whole, reports = rapopt.frontier(system, time_limit=1000), []
    clock.now = 0
    with watching(reports.append):
        cut = rapopt.frontier(system, time_limit=4)
    assert 4 <= cut.seconds == clock.now <= 4.5
    costs = [point.usage["cost"] for point in cut.points]
    assert costs == sorted(costs) and len(costs) == 11 < len(whole.points)
    assert (cut.points[0], cut.points[-1]) == (whole.points[0], whole.points[-1])
    assert cut.thinned and not whole.thinned and "time to rate 11 of" in " ".join(cut.notes)
    assert {report.designs for report in reports} == {len(whole.points)}


@pytest.mark.usefixtures("slow_ratings")
@pytest.mark.parametrize("is_searching", [True, False])
def test_ctrl_c_leaves_a_frontier_its_designs(slow_plant, clock, is_searching):
    clock.ctrl_c_at = 3
    system = slow_plant if is_searching else System(subsystems=PUMPS[:3], limits={"cost": 60})
    result = rapopt.frontier(system, algorithm="nsga2" if is_searching else "exact")
    assert len(result.points) > 1 and clock.now < 5
    assert "interrupted" in " ".join(result.notes)


def test_ctrl_c_in_the_search_leaves_a_sensitivity_study_its_design(slow_plant, clock):
    clock.ctrl_c_at = 3
    result = rapopt.sensitivity(slow_plant)
    assert result.design and (result.samples, result.percentiles) == (0, None)
    assert "interrupted" in result.notes[0] and "not measured" in str(result)


@pytest.mark.parametrize(("presses", "status"), [(1, 0), (2, 130)])
@pytest.mark.parametrize(
    ("command", "module"),
    [("solve", _solve), ("frontier", _frontier), ("sensitivity", _study)],
)
def test_only_a_second_ctrl_c_loses_a_design_that_is_being_rated(
    monkeypatch, request, run, command, module, presses, status
):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    rate, left = module.rate, [signal.SIGINT] * presses

    def interrupted(*given):
        while left:
            signal.raise_signal(left.pop())
        return rate(*given)

    monkeypatch.setattr(module, "rate", interrupted)
    done = run(command, "plant", "--json")
    assert (done.status, bool(done.out)) == (status, presses == 1)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_bar_in_a_pipe_gets_lines_meanwhile(monkeypatch, capsys):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(_console, "time", clock)
    with _console.progress_bar("Simulating") as advance:
        for clock.now in range(11):
            advance(clock.now / 10)
    lines = capsys.readouterr().err.splitlines()
    assert lines[:2] == ["Simulating for 2 s: 20%", "Simulating for 7 s: 70%"]


class StopsItself(RandomSearch):
    """Looks at 43 designs, all of them too large."""

    def _initialize_infill(self):
        designs = np.tile(self.problem.xu, (43, 1))
        return super()._initialize_infill().new(X=designs)

    def has_next(self):
        return not self.is_initialized


@pytest.mark.parametrize(("budget", "is_spent"), [(1000, False), (43, True)])
def test_more_evaluations_are_advised_only_when_they_ran_out(budget, is_spent):
    register_algorithm("brief")(lambda: StopsItself())
    system = System(subsystems=PUMPS, limits={"cost": 100})
    result = rapopt.solve(system, "brief", evaluations=budget)
    notes = " ".join(result.notes)
    assert (result.status, result.evaluations) == ("not-found", 43)
    assert ("--evaluations" in notes) == is_spent
    assert ("stopped itself after 43 evaluations" in notes) != is_spent
    assert "--time-limit" not in notes
