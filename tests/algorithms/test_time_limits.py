"""What a search shows while it runs, and what it ends with when its options are slow."""

import math
import sys
from types import SimpleNamespace

import pytest

from algorithms._core import Standing, _deadline, watching
from algorithms._core._progress import _watcher
from algorithms._running import method_named, run_method
from benchmarks.plants import pooled_line, tied_lines
from rap_problems import RedundancyProblem, SubsystemModel, System, make_problem, register_model
from rapopt._console import search_progress
from tests.cases import case

SYSTEMS = {
    "line": lambda: case("scale/series-100.toml"),
    "line, total cost": lambda: case(
        "scale/series-100.toml", objective="total-cost", downtime_cost=50, horizon=9e4
    ),
    "line, target": lambda: case("objectives/cheapest.toml"),
    "network": lambda: tied_lines(3, 6, 7),
    "pool": lambda: pooled_line(12, 0),
    "demand": lambda: case("levitin-5"),
}


def watched(monkeypatch, system, algorithm):
    monkeypatch.setattr(_deadline, "_SECONDS_A_REPORT", 0)
    standings = []
    with watching(standings.append):
        run = run_method(make_problem(system), method_named(algorithm), 0, evaluations=2_000)
    return run, [standing for standing in standings if standing.best is not None]


@pytest.mark.parametrize("name", SYSTEMS)
def test_progress_brackets_the_optimum(monkeypatch, name):
    run, standings = watched(monkeypatch, SYSTEMS[name](), "exact")
    assert any(standing.gap is not None for standing in standings)
    for standing in standings:
        value = -math.log1p(-standing.best) if standing.name == "unavailability" else standing.best
        assert value * (1 - (1 if standing.gap is None else standing.gap)) <= run.value * (1 + 1e-9)
        assert run.value <= value * (1 + 1e-9)


def test_a_metaheuristic_shows_its_best_value_and_no_gap(monkeypatch):
    _, standings = watched(monkeypatch, case("jahromi-2"), "sa")
    values = [standing.best for standing in standings]
    assert len(values) > 1 and values == sorted(values, reverse=True)
    assert {standing.gap for standing in standings} == {None}


def test_a_pipe_gets_a_line_of_progress_every_few_seconds(capsys):
    with search_progress():
        for seconds in range(1, 12):
            _watcher.get()(Standing(seconds, "cost", 1250.0 if seconds > 6 else None, None))
    assert capsys.readouterr() == (
        "",
        "searching for 5 s: no design yet\nsearching for 10 s: best cost 1,250\n",
    )


def test_a_terminal_gets_one_line_that_is_wiped_at_the_end(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with search_progress():
        _watcher.get()(Standing(1, "unavailability", 2.5e-9, 0.125))
    line = "searching for 1 s: best unavailability 2.5e-09, gap 12.5%"
    assert capsys.readouterr().err == f"\r\r{line}\r{' ' * len(line)}\r"


class InSeries(RedundancyProblem):
    def system_availability(self, a):
        return a.prod(axis=0)


@pytest.mark.parametrize("build", [make_problem, InSeries])
@pytest.mark.parametrize("size", [3, 10])
@pytest.mark.usefixtures("own_registries")
def test_a_slow_model_is_stopped_on_time_with_its_spares_spread(monkeypatch, size, build):
    # On this clock, each option takes a second, and nothing else takes any time.
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(_deadline, "time", clock)

    @register_model("slow")
    class Slow(SubsystemModel):
        def unavailability(self, components):
            clock.now += 1
            return 0.1**components

    subsystems = [{"model": "slow", "cost": 1}] * size
    problem = build(System(subsystems=subsystems, limits={"cost": 4 * size}))
    run = run_method(problem, method_named("auto"), 0, time_limit=3 * size)
    assert clock.now <= 3 * size + 1
    assert problem.decode(run.outcome.design).components == (4,) * size


def test_a_proof_that_has_no_time_at_all_still_spends_its_budget():
    pumps = [{"mttf": 1000, "mttr": 50, "cost": 10}] * 30
    problem = make_problem(System(crews="ample", subsystems=pumps, limits={"cost": 900}))
    run = run_method(problem, method_named("exact"), 0, time_limit=0)
    assert problem.decode(run.outcome.design).components == (3,) * 30
