import pytest

from rap_problems import InputError
from rap_problems._examples import example_names, example_text
from rapopt._reading import load, read_data
from rapopt._writing import write_example
from tests.cases import case


@pytest.mark.filterwarnings("error::rapopt._reading.InputWarning")
@pytest.mark.parametrize("name", example_names())
@pytest.mark.parametrize("suffix", [".toml", ".json", ".csv", ".XLSX"])
def test_a_written_example_loads_as_the_same_system(tmp_path, name, suffix):
    write_example(name, tmp_path / f"p{suffix}")
    assert load(tmp_path / f"p{suffix}") == case(name)


def test_a_written_example_has_its_comments_and_its_format(tmp_path):
    for suffix in (".toml", ".json", ".csv"):
        write_example("plant", tmp_path / f"p{suffix}")
    written = (tmp_path / "p.toml").read_text(encoding="utf-8")
    assert written.replace("format = 1\n", "") == example_text("plant")
    assert read_data(tmp_path / "p.toml")["format"] == read_data(tmp_path / "p.json")["format"] == 1
    assert (tmp_path / "p.csv").read_text(encoding="utf-8-sig").startswith("format,1,")


def test_an_unknown_example_or_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match="did you mean 'plant'"):
        write_example("plnt", tmp_path / "p.toml")
    with pytest.raises(InputError, match="must end in"):
        write_example("plant", tmp_path / "p.ods")
    assert not list(tmp_path.iterdir())


WITH_BEHAVIOURS = """\
time_unit = "days"
limits = { cost = 900, shelf = 12 }

[[subsystem]]
name = "Compressors"
mttf = 170
mttr = 2
cost = 300
common_cause = 0.02
common_cause_mttr = 5
maintenance_time = 4
lead_time = 60
stock_cost = 35
stock_uses = { shelf = 2, weight = 7 }
min_stock = 1

[[subsystem]]
name = "Generators"
standby = "cold"
start_failure = 0.03
maintenance_time = 0.5
maintenance_interval = 90
lead_time = 10
max_stock = 0
type = [
  { name = "gas", mttf = 80, mttr = 1, cost = 9 },
  { name = "oil", mttf = 60, mttr = 1, cost = 7 },
]
"""

AS_IT_STANDS = """\
mixing = true
limits = { shelf = inf }
paths = [["Either", "Bus"], ["Both", "Bus"]]
group = [
  { name = "Either", k = 1, members = ["2", "1"] },
  { name = "Both", members = ["1", "all"] },
]
subsystem = [
  { name = "1", availability = 1, installed = 2 },
  { name = "2", failure_rate = 0 },
  { name = "Bus", mttf = inf, mttr = 4 },
  { name = "all", type = [{ name = "a", mttf = 9, mttr = 1, installed = 1 }] },
]
"""


@pytest.mark.filterwarnings("error::rapopt._reading.InputWarning")
@pytest.mark.parametrize("text", [WITH_BEHAVIOURS, AS_IT_STANDS], ids=["behaviours", "groups"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_further_keys_are_written_as_files_that_read_back(tmp_path, monkeypatch, text, suffix):
    monkeypatch.setattr("rapopt._writing._example.packaged_text", lambda _: text)
    for each in (".toml", suffix):
        write_example("plant", tmp_path / f"p{each}")
    assert load(tmp_path / f"p{suffix}") == load(tmp_path / "p.toml")
    assert b"Infinity" not in (tmp_path / f"p{suffix}").read_bytes()
