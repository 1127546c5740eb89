"""`rapopt solve`: its answers, its words and its refusals."""

import math
from pathlib import Path

import pytest

import rapopt
from rap_problems import RedundancyProblem, System, make_problem, register_structure
from tests.cases import DATA, case, read_json

EXPECTED = read_json("expected.json")
PLANT = DATA / "series/plant.toml"
PUMPS = "[limits]\ncost = 50\n[[subsystem]]\nname = 'Pumps'\nmttf = 100\nmttr = 5\ncost = 10\n"


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def test_the_json_has_the_fields_of_the_contract(run):
    data = run("solve", "jahromi-1", "--json").json
    expected = EXPECTED["jahromi-1"]
    assert data["availability"] == pytest.approx(expected["availability"], rel=1e-12)
    assert data["value"] == pytest.approx(-math.log(expected["availability"]), rel=1e-12)
    assert data["bound"] == pytest.approx(data["value"], rel=1e-9) and data["gap"] <= 1e-9
    plain = ("format", "status", "algorithm", "objective", "pool", "evaluations", "seed", "notes")
    assert [data[key] for key in plain] == [
        1,
        "optimal",
        "exact",
        "availability",
        None,
        None,
        None,
        [],
    ]
    assert [part["components"] for part in data["design"]] == expected["components"]
    assert [part["repairmen"] for part in data["design"]] == expected["repairmen"]
    assert data["design"][0]["types"] is None and data["time_unit"] == "hours"
    assert (data["usage"]["cost"], data["limits"]["cost"]) == (180, 480)


def test_the_table_shows_the_optimum_its_proof_and_the_downtime(run):
    out = run("solve", "jahromi-2").out
    # 0.3429085 of 8,760 hours.
    assert "0.6571" in out and "optimal (proved)" in out and "3,004 hours" in out


def test_many_nines_keep_their_digits_in_the_table():
    system = System(subsystems=[{"availability": 0.999, "max_components": 6}], crews="ample")
    assert "1 - 1e-18" in str(rapopt.solve(system))


@pytest.mark.parametrize("name", sorted(path.name for path in (DATA / "sheets").iterdir()))
def test_each_sheet_gives_the_plants_optimum(run, name):
    found = run("solve", DATA / "sheets" / name, "--json").json["availability"]
    assert found == pytest.approx(EXPECTED["series/plant.toml"]["availability"], rel=1e-9)


def test_shares_of_downtime_follow_the_subsystems_unavailabilities():
    parts = [{"availability": a, "max_components": 1} for a in (0.99, 0.97)]
    design = rapopt.solve(System(subsystems=parts)).to_dict()["design"]
    assert [part["downtime_share"] for part in design] == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize("algorithm", ["auto", "exhaustive", "pso"])
def test_an_infeasible_problem_says_which_limit_is_short_and_by_how_much(run, algorithm):
    done = run("solve", write("p.toml", PUMPS), "--limit", "cost=7.5", "-a", algorithm, "--json")
    assert (done.status, done.json["status"], done.json["design"]) == (3, "infeasible", None)
    assert done.json["shortfalls"] == [{"resource": "cost", "limit": 7.5, "needed": 10}]
    assert "short by 2.5" in done.json["notes"][0]


def test_a_target_out_of_reach_gives_the_best_availability(run):
    done = run("solve", "jahromi-2", "--target", 0.9, "--json")
    assert (done.status, done.json["status"]) == (3, "infeasible")
    assert done.json["best_availability"] == pytest.approx(EXPECTED["jahromi-2"]["availability"])
    assert "0.6571" in run("solve", "jahromi-2", "--target", 0.9).out


def test_a_search_that_finds_nothing_does_not_claim_a_proof(run):
    done = run("solve", "jahromi-7", "-a", "pso-classic", "--evaluations", 25, "--json")
    assert (done.status, done.json["status"], done.json["design"]) == (3, "not-found", None)


def test_what_next_gives_what_ten_percent_more_of_each_limit_buys():
    # With ample crews U is 0.1 to the power n: ten fit now, and eleven with 10% more cost.
    part = {"availability": 0.9, "cost": 1, "weight": 1}
    system = System(subsystems=[part], crews="ample", limits={"cost": 10, "weight": 30})
    cost, weight = rapopt.solve(system).to_dict()["what_next"]
    assert (cost["binds"], cost["helps"], cost["proved"], cost["raised_limit"]) == (
        True,
        True,
        True,
        11,
    )
    assert cost["unavailability"] == pytest.approx(1e-11, rel=1e-9, abs=0)
    assert (weight["binds"], weight["helps"]) == (False, False)


def test_a_full_limit_binds_even_where_ten_percent_more_buys_nothing(run):
    assert (
        "cost binds. 10% more (55), by itself, would buy nothing"
        in run("solve", write("p.toml", PUMPS)).out
    )


def test_what_next_waits_to_be_asked_on_a_large_system(run):
    large = DATA / "scale/series-100.toml"
    assert run("solve", large, "--json").json["what_next"] is None
    assert any(
        step["helps"] for step in run("solve", large, "--what-next", "--json").json["what_next"]
    )


def test_flags_beat_the_config_file(run):
    write(
        "c.toml",
        'algorithm = "pso"\nseed = 4\nevaluations = 300\n'
        "[parameters]\nparticles = 12\ninertia = 0.1",
    )
    data = run(
        "solve", "plant", "--config", "c.toml", "--seed", 0, "--set", "inertia=0.7", "--json"
    ).json
    assert (data["algorithm"], data["seed"], data["evaluations"]) == ("pso", 0, 300)
    assert (data["parameters"]["particles"], data["parameters"]["inertia"]) == (12, 0.7)


def test_another_algorithm_does_without_the_configs_parameters(run):
    write("c.toml", 'algorithm = "pso"\nevaluations = 300\n[parameters]\nparticles = 12')
    done = run("solve", "plant", "--config", "c.toml", "-a", "sa", "--json")
    assert (done.json["algorithm"], done.json["evaluations"]) == ("sa", 300)
    assert "parameters are for pso" in done.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('algoritm = "pso"', "did you mean 'algorithm'"),
        ('algorithm = "psoo"', "did you mean 'pso'"),
        ('algorithm = "pso"\nparticles = 3', "go under [parameters]"),
        ('algorithm = "pso"\n[parameters]\nparticles = 1', "nearest valid value is 2"),
        ("[parameters]\nparticles = 3", "no algorithm is named"),
        ("seed = -1", "seed is -1"),
        ("evaluations = 1.5", "evaluations is 1.5"),
        ("parameters = 3", "must be a table"),
        ("format = 2", "upgrade rapopt"),
        (PUMPS, "is a problem file"),
    ],
)
def test_a_bad_config_is_refused_by_name(run, text, message):
    done = run("solve", "plant", "--config", write("c.toml", text))
    assert (done.status, done.out) == (2, "")
    assert "c.toml" in done.err and message in done.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PUMPS.replace("mttr", "mtrr"), "did you mean 'mttr'"),
        (PUMPS.replace("= 5\n", "= 0\n"), "(Pumps): mttr is 0"),
        (PUMPS.replace("cost = 10", ""), "(Pumps): nothing bounds it"),
        ("paths = [['Pump']]\n" + PUMPS, "did you mean 'Pumps'"),
        ("structure = 'ring'\n" + PUMPS, "--plugin"),
        ("[limits\n", "line 1"),
        ("", "p.toml"),
    ],
)
def test_a_bad_problem_is_refused_with_the_file_the_place_and_the_cause(run, text, message):
    done = run("solve", write("p.toml", text), "--json")
    assert (done.status, done.out) == (2, "")
    assert done.err.startswith("error: p.toml") and message in done.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--limit", "cost"], "NAME=VALUE"),
        (["--limit", "cost=1,000"], "plain number"),
        (["--limit", "cost=9,weight=4"], "repeat --limit"),
        (["--limit", "cots=5"], "did you mean 'cost'"),
        (["--time-limit", "0"], "above 0"),
        (["--time-limit", "nan"], "above 0"),
        (["--evaluations", "0"], "from 1 up"),
        (["-a", "sa", "--set", "t_end=5"], "above t_start"),
        (["-a", "exhaustive", "--set", "max_designs=10"], "designs"),
        (["--plugin", "missing.py"], "no such Python file"),
    ],
)
def test_a_bad_flag_is_refused(run, flags, message):
    done = run("solve", "plant", *flags)
    assert (done.status, done.out) == (2, "") and message in done.err


def noted(result, words):
    return any(words in note for note in result.notes)


def test_notes_how_mtbf_is_read():
    assert noted(
        rapopt.solve(System(subsystems=[{"mtbf": 9, "mttr": 1, "max_components": 2}])), "mtbf"
    )


def test_notes_that_a_subsystem_stopped_growing():
    system = System(subsystems=[{"mttf": 99, "mttr": 1, "cost": 1}], limits={"cost": 1e9})
    assert noted(rapopt.solve(system), "1e-30")


@pytest.mark.parametrize(
    ("crews", "standby", "matters"),
    [("ample", "active", False), ("ample", "cold", True), ("dedicated", "active", False)],
)
def test_points_to_simulate_where_a_distribution_can_matter(crews, standby, matters):
    part = {"mttf": 9, "mttr": 1, "max_components": 3, "standby": standby}
    part |= {"failure_distribution": "weibull", "failure_shape": 2}
    assert noted(rapopt.solve(System(subsystems=[part], crews=crews)), "simulate") == matters


@pytest.mark.parametrize(("mttr", "pool", "matters"), [(2, 1, True), (1, 1, False), (2, 2, False)])
def test_points_to_simulate_where_unlike_repairs_share_a_queue(mttr, pool, matters):
    system = System(subsystems=[{"mttf": 9, "mttr": 1}, {"mttf": 7, "mttr": mttr}], crews="pooled")
    assert noted(rapopt.evaluate(system, [1, 1], pool), "simulate") == matters


def test_auto_falls_back_on_a_metaheuristic_and_says_so():
    @register_structure("squared")
    class Squared(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0) ** 2

    subsystems = case("scale/series-100.toml").subsystems[:14]
    system = System(subsystems=subsystems, structure="squared", limits={"cost": 5000})
    result = rapopt.solve(system, evaluations=300)
    assert (result.algorithm, result.status, result.bound) == ("ils", "feasible", None)
    assert noted(result, "too large for a proof")


def test_a_target_may_be_a_percentage(run):
    assert run("solve", "plant", "--target", "99.9%", "--json").json["target"] == 0.999


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rapopt.solve("plant", object()), "by its name"),
        (lambda: rapopt.solve("plant", config={}), "config must be"),
        (lambda: rapopt.solve("plant", "sa", parameters=["chains=4"]), "dictionary"),
        (lambda: rapopt.simulate("plant", [3, 2, 4, 2], precision=5), "0.05 for 5%"),
        (lambda: rapopt.compare("plant", "sa", progress=True), "must be a function"),
        (lambda: rapopt.frontier("plant", 20), "must be a name"),
        (lambda: rapopt.plot_frontier(rapopt.solve("plant")), "result of frontier"),
        (lambda: make_problem("plant"), "rapopt.load"),
    ],
)
def test_a_slip_in_python_is_refused_in_words(call, message):
    with pytest.raises(rapopt.InputError, match=message):
        call()
