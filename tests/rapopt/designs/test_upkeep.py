"""A result names the tests and replacements, and splits the downtime and the costs."""

import json
import math

import pytest

import rapopt
from rap_problems import Design, InputError, SubsystemModel, System, register_model

FAN = {
    "name": "Fan",
    "mttf": 1000,
    "mttr": 5,
    "cost": 10,
    "max_components": 1,
    "failure_distribution": "weibull",
    "failure_shape": 1.2,
    "replacement_age": [100, math.inf],
    "replacement_cost": 50,
    "repair_cost": 5,
}
QUESTION = {"objective": "total-cost", "downtime_cost": 1, "horizon": 8760}


def text_of(result):
    return " ".join(str(result).split())


def test_the_answer_names_the_actions():
    assert "For Booster, replace at 16,000 hours." in text_of(rapopt.solve("injection"))
    assert "For Generators, test monthly." in text_of(rapopt.solve("standby-power"))


def test_the_total_cost_is_split_by_part(tmp_path):
    result = rapopt.solve("standby-power")
    worth = sum(1.06**-year for year in range(1, 16))
    data = result.to_dict()
    assert data["yearly_cost_by_part"] == pytest.approx({"fixed": 0, "repairs": 0, "tests": 21.6})
    downtime = 400 * 8760 * result.unavailability * worth
    expected = {"purchase": 1350, "fixed": 0, "repairs": 0, "tests": 21.6 * worth}
    assert data["total_cost_by_part"] == pytest.approx(expected | {"downtime": downtime})
    assert sum(data["total_cost_by_part"].values()) == pytest.approx(result.value)
    result.report(tmp_path / "report.html")
    assert "Total cost by part" in (tmp_path / "report.html").read_text("utf-8")


def test_the_downtime_is_split_by_mode():
    modes = [
        {"name": "seal", "mttf": 1000, "mttr": 10},
        {"name": "shaft", "mttf": 4000, "mttr": 120},
    ]
    (row,) = rapopt.evaluate(System(subsystems=[{"mode": modes}]), [1]).to_dict()["design"]
    # For each hour of running, they take 0.01 and 0.03 hours.
    assert row["unavailability_by_mode"] == pytest.approx({"seal": 1 / 104, "shaft": 3 / 104})


def test_never_is_saved_as_text_and_read_back(tmp_path):
    system = System(subsystems=[FAN], **QUESTION)
    result = rapopt.solve(system)
    assert result.design.choices == ({"replacement_age": math.inf},)
    assert "For Fan, run to failure." in text_of(result)
    result.save(tmp_path / "result.json")
    saved = json.loads((tmp_path / "result.json").read_text("utf-8"))
    assert saved["design"][0]["choices"] == {"replacement_age": "inf"}
    rated = rapopt.evaluate(system, design=tmp_path / "result.json")
    assert rated.unavailability == pytest.approx(5 / 1005)
    assert rated.mean_down_time == pytest.approx(5)


def test_a_study_with_a_time_of_never_can_be_taken_up_again(tmp_path):
    options = {"runs": 2, "evaluations": 50, "out": tmp_path / "study"}
    system = System(subsystems=[FAN], name="fan", **QUESTION)
    first, again = (rapopt.compare([system], ["sa", "ga"], **options) for _ in range(2))
    assert first.to_dict()["rows"] == again.to_dict()["rows"]


def test_a_time_that_is_not_on_the_list_is_refused():
    with pytest.raises(InputError, match="is 200, but the problem allows only 100 hours or never"):
        design = Design([1], [1], choices=[{"replacement_age": 200}])
        rapopt.evaluate(System(subsystems=[FAN]), design=design)


def test_a_design_without_the_choice_takes_the_longest():
    result = rapopt.evaluate("standby-power", [1, 3])
    assert result.design.choices == (None, {"test_interval": 2190})
    assert any("no test_interval for Generators, so that is the longest" in n for n in result.notes)


def test_a_resource_of_that_name_stays_out_of_the_total_cost():
    keys = {"mttf": 99, "mttr": 1, "cost": 10, "max_components": 1, "uses": {"yearly_cost": 7}}
    result = rapopt.solve(System(subsystems=[keys], limits={"yearly_cost": 9}, **QUESTION))
    assert (result.value, result.usage["yearly_cost"]) == (pytest.approx(10 + 87.6), 7)
    assert "yearly_cost_by_part" not in result.to_dict()


def test_a_users_model_pays_its_yearly_costs_and_keeps_a_decision_of_a_new_name():
    @register_model("inspected")
    class Inspected(SubsystemModel):
        def decisions(self):
            return {"test_interval": ["often", "seldom"]}

        def unavailability(self, test_interval):
            return 0.001 if test_interval == "often" else 0.01

    keys = {"model": "inspected", "cost": 10, "yearly_cost": 3}
    result = rapopt.solve(System(subsystems=[keys], discount_rate=0.25, **QUESTION))
    assert result.value == pytest.approx(10 + (3 + 8.76) / 1.25)
    assert "test_interval = often" in text_of(result)


def test_a_limit_that_the_tests_just_meet_holds():
    keys = {"hidden_failure_rate": 1e-5, "test_interval": 730, "test_cost": 0.6}
    system = System(subsystems=[keys], crews="ample", limits={"yearly_cost": 21.6})
    assert rapopt.solve(system).design.components == (3,)


@pytest.mark.parametrize(
    ("keys", "said"),
    [({}, False), ({"standby": "cold"}, True), ({"repair_distribution": "fixed"}, True)],
)
def test_only_where_the_distributions_count_does_a_note_send_to_the_simulator(keys, said):
    system = System(subsystems=[FAN | {"max_components": 3, "replacement_age": 500} | keys])
    notes = rapopt.evaluate(system, [3], [1]).notes
    assert any("check the design with `rapopt simulate`" in note for note in notes) == said
    assert any("wear out" in note for note in notes) == ("standby" in keys)


def test_a_failed_start_without_effect_points_to_failure_on_demand():
    keys = {"mttf": 99, "mttr": 1, "standby": "cold", "start_failure": 0.1}
    notes = rapopt.evaluate(System(subsystems=[keys]), [1], [1]).notes
    assert any("no effect" in note and "give failure_on_demand" in note for note in notes)


def test_sensitivity_keeps_the_usual_ages_in_every_sample():
    system = System(subsystems=[FAN | {"replacement_age": "best", "failure_shape": 3}], **QUESTION)
    assert rapopt.sensitivity(system, samples=10).to_dict()["solved_samples"] == 10


@pytest.mark.parametrize(("crew", "said"), [(1, True), (2, False)])
def test_modes_of_unlike_repair_times_get_a_note_where_they_can_queue(crew, said):
    modes = [{"name": "seal", "mttf": 1000, "mttr": 2}, {"name": "shaft", "mttf": 4000, "mttr": 90}]
    notes = rapopt.evaluate(System(subsystems=[{"mode": modes}]), [2], [crew]).notes
    assert any("have different repair times" in note for note in notes) == said


@pytest.mark.parametrize("needs_part", [True, False])
def test_a_hidden_mode_that_needs_a_part_gets_a_note(needs_part):
    stuck = {"name": "stuck", "mttf": 9000, "mttr": 2, "hidden": True, "needs_part": needs_part}
    keys = {"mode": [stuck], "test_interval": 730, "lead_time": 2000}
    notes = rapopt.evaluate(System(subsystems=[keys]), [1], [1], stock=0).notes
    assert any("leave out the wait for it" in note for note in notes) == needs_part
