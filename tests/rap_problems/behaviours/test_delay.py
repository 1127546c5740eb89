"""A delay gives the figures of a chain in which being held up is a state of its own."""

import math
import random

import pytest
from scipy.special import logsumexp

import rapopt
from rap_problems import InputError, Subsystem, System
from rap_problems._behaviours import BEHAVIOURS
from rap_problems._description import parse_system
from rap_problems._keys import declared_keys
from rap_problems._simulation._behaviours import BEHAVIOURS as SIMULATED
from tests.rap_problems.behaviours.test_figures import check_time_figures
from tests.rap_problems.markov import stationary

PUMP = {"mttf": 900, "mttr": 10, "delay": 90}


def test_every_behaviour_has_declared_keys_in_a_subsystem_and_is_simulated():
    for behaviour in BEHAVIOURS:
        assert behaviour.switch in behaviour.key_names()
        assert set(behaviour.key_names()) <= declared_keys(Subsystem).keys()
    assert {each.switch for each in SIMULATED} >= {each.switch for each in BEHAVIOURS}


def test_a_lone_component_is_down_for_the_delay_and_the_repair():
    result = rapopt.evaluate(System(subsystems=[PUMP]), [1], [1])
    assert result.unavailability == pytest.approx(100 / 1000)
    assert result.mean_down_time == pytest.approx(100)
    causes = result.to_dict()["design"][0]["unavailability_by_cause"]
    assert causes["failures"] == pytest.approx(10 / 910)
    assert causes["delay"] == pytest.approx(100 / 1000 - 10 / 910)


def test_a_plant_without_one_lists_no_such_cause():
    result = rapopt.evaluate("station", [4, 3, 2])
    assert "delay" not in result.to_dict()["design"][0]["unavailability_by_cause"]


@pytest.mark.parametrize("seed", range(12))
def test_the_long_run_is_that_of_two_stages(seed):
    rng = random.Random(seed)
    k, crew, ageing = rng.randint(1, 3), rng.randint(1, 3), rng.choice([0, 0.3])
    keys = {"k": k, "mttf": 10 ** rng.uniform(2, 6), "mttr": 10, "delay": 10 ** rng.uniform(-1, 3)}
    total = k + rng.randint(0, 4)

    def moves(state):
        held, with_crew = state
        if (spares := total - held - with_crew - k) >= 0:
            yield (held + 1, with_crew), (k + ageing * spares) / keys["mttf"]
        if held:
            yield (held - 1, with_crew + 1), held / keys["delay"]
        if with_crew:
            yield (held, with_crew - 1), min(with_crew, crew) / keys["mttr"]

    down = sum(p for state, p in stationary((0, 0), moves).items() if sum(state) > total - k)
    system = System(subsystems=[keys | {"standby": "warm", "dormancy": ageing}])
    result = rapopt.evaluate(system, [total], [crew])
    assert result.unavailability == pytest.approx(down, rel=1e-10, abs=0)


def test_a_pool_has_the_figures_of_its_joint_chain():
    every = [{"mttf": 80, "mttr": 10, "delay": 25}, {"mttf": 50, "mttr": 6}]

    def moves(state):
        first, held, second = state
        queue = first + second
        if first + held < 2:
            yield (first + 1, held, second), (2 - first - held) / 80
        if first:
            yield (first - 1, held + 1, second), first / queue / 10
        if held:
            yield (first, held - 1, second), held / 25
        yield (first, held, 1 - second), 1 / queue / 6 if second else 1 / 50

    result = rapopt.evaluate(System(subsystems=every, crews="pooled"), [2, 1], 1, at=[40])
    check_time_figures(result, (0, 0, 0), moves, lambda s: s[0] + s[1] < 2 and not s[2])


def test_a_large_crew_with_a_long_delay_loses_no_digits():
    # The chance that all 300 are busy starts out near 1e-312, and later decides the rate.
    total, crew, k = 3600, 300, 40

    def log_g(j):
        terms = [
            (j - i) * math.log(10)
            - math.lgamma(j - i + 1)
            - math.lgamma(min(i, crew) + 1)
            - max(i - crew, 0) * math.log(crew)
            for i in range(j + 1)
        ]
        return float(logsumexp(terms))

    # On cold standby the weight of j failed is (kλ)^j · G(j). The rest are far too light to count.
    failed = range(total - k - 700, total - k + 2)
    logs = [j * math.log(k / 0.125) + log_g(j) for j in failed]
    down = 1 / math.fsum(math.exp(each - logs[-1]) for each in logs)
    system = System(subsystems=[{"k": k, "mttf": 0.125, "mttr": 1, "delay": 10, "standby": "cold"}])
    assert rapopt.evaluate(system, [total], [crew]).unavailability == pytest.approx(down, rel=1e-8)


def test_a_note_says_where_it_is_approximate():
    keys = PUMP | {"name": "Pumps", "lead_time": 50, "max_stock": 1}
    notes = rapopt.evaluate(System(subsystems=[keys]), [2], [1], stock=1).notes
    assert any("With a delay and stock, the figures of Pumps are approx" in note for note in notes)
    assert not any(
        "approx" in note for note in rapopt.evaluate(System(subsystems=[PUMP]), [2]).notes
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (PUMP | {"delay": -1}, "delay is -1; it must be 0 or more"),
        ({"availability": 0.9, "delay": 5}, "delay is a time, but an availability alone"),
        ({"type": [{"mttf": 9, "mttr": 1}] * 2, "delay": 5}, "delay cannot be used with mixed"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(keys, message):
    with pytest.raises(InputError, match=f"subsystem 1.*{message}"):
        parse_system({"subsystem": [keys], "mixing": True}, "plant.toml")


def test_a_sheet_gives_it_and_the_report_shows_it(tmp_path):
    sheet = tmp_path / "plant.csv"
    sheet.write_text("Name,MTBF (h),MTTR (h),Mobilisation (days)\nPumps,890,14,4\n")
    result = rapopt.evaluate(sheet, [1], [1])
    assert result.unavailability == pytest.approx(110 / 1000)
    result.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "a delay of 96 hours" in page and ">Delay<" in page
