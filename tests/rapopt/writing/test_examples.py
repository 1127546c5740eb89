import pytest

from rap_problems import InputError
from rap_problems._inner import example_names, example_text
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
