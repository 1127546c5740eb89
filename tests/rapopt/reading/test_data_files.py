import json
import subprocess
import sys
import tomllib

import pytest

from rap_problems import InputError
from rapopt._reading import InputWarning, load, read_data
from tests.cases import DATA, case

TOML = (DATA / "series/plant.toml").read_text(encoding="utf-8")
TEXTS = {"p.toml": TOML, "p.json": json.dumps(tomllib.loads(TOML), indent=1)}


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_unicode_encoding_and_line_end_is_read(saved, name, encoding, line_end):
    content = TEXTS[name].replace("\n", line_end).encode(encoding)
    assert load(saved(content, name.upper())) == case("series/plant.toml")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Kühlwasser à 5 €", "cp1252"),
        ("Насосы охлаждающей воды", "cp1251"),
        ("冷却水ポンプ", "cp932"),
    ],
)
def test_a_code_page_is_guessed_aloud(saved, name, encoding):
    path = saved(TOML.replace("Filters", name).encode(encoding), "p.toml")
    with pytest.warns(InputWarning, match=f"read as {encoding}") as caught:
        assert load(path).subsystems[1].name == name
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("mttr = 24", "mtrr = 24", "subsystem 2 (Filters): unknown key 'mtrr'; did you mean"),
        (
            "mttf = 600",
            "failure_rate = -1",
            "2 (Filters): failure_rate is -1; it must be 0 or more",
        ),
        ("mttf = 600", "failure_rate = nan", "subsystem 2 (Filters): failure_rate is nan"),
        ("cost = 12", "cost = -12", "subsystem 2 (Filters): cost is -12; it must be 0 or more"),
        ("mttf = 600", "mttf = 6\nfailure_rate = 1", "(Filters): mttf and failure_rate are both"),
        ("Chillers", "Filters", "subsystem 3 (Filters): the name 'Filters' is repeated"),
        ("k = 2", "k = 10001", "(Filters): k is 10001; it must be a whole number from 1 to 10,000"),
        ("weight = 62.5", "weight = 62,5", "line 6, column 12: this is not valid TOML"),
        ('"Cooling plant"', "“Cooling plant”", "Use straight quotes"),
    ],
)
def test_a_fault_is_refused_with_its_place_and_cause(saved, refusal, old, new, said):
    message = refusal(saved(TOML.replace(old, new), "p.toml"))
    assert "p.toml, " in message
    assert said in message


BROKEN = {
    "empty.toml": ("", "the file is empty"),
    "blank.json": ("\ufeff \n", "the file is empty"),
    "cut.toml": ("a = 1\nb = [1,", "line 2, column 8"),
    "comma.json": ('{"a": 1\n "b": 2}', "line 2, column 2: this is not valid JSON"),
    "twice.json": ('{"s": [{"name": "A", "k": 1, "k": 2}]}', "the key 'k' is repeated in 'A'"),
    "list.json": ("[1]", "must be one object"),
    "deep.json": ("[" * 100_000, "nested too deeply"),
    "deep-enough.json": ('{"a":' * 40 + "1" + "}" * 40, "nested too deeply"),
    "deep.toml": ("a = " + "[" * 100_000, "nested too deeply"),
    "dotted.toml": ("a." * 100_000 + "a = 1", "nested too deeply"),
    "digits.json": ('{"a": ' + "9" * 5000 + "}", "thousands of digits"),
    "binary.toml": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "save the file again as UTF-8"),
    "half.json": ("{\n}".encode("utf-16")[:-1], "line 2: this is not valid UTF-16"),
    "stray.toml": ('a = "üé"\nb = "'.encode() + b'\xe9"', "line 2: this is not valid UTF-8"),
    "surrogate.json": ('{"a": {"\\ud800": 1}}', "half of a character"),
    "pasted.toml": ("a =\u00a01", "no-break space"),
    "large.toml": (b"#" * 20_000_001, "the most is 20 MB"),
    "config.yaml": ("a: 1", "use .toml or .json"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_is_refused(saved, name):
    content, said = BROKEN[name]
    with pytest.raises(InputError) as caught:
        read_data(saved(content, name))
    assert name in str(caught.value)
    assert said in str(caught.value)


def test_too_many_subsystems_are_refused(saved, refusal):
    text = json.dumps({"subsystem": [{"availability": 0.9}] * 10_001})
    assert "10,001 subsystems; the most is 10,000" in refusal(saved(text, "p.json"))


def test_what_is_no_file_is_refused(tmp_path, saved, refusal):
    (tmp_path / "folder.toml").mkdir()
    assert "is a folder" in refusal(tmp_path / "folder.toml")
    assert "is a folder" in refusal(tmp_path)
    assert "no such file" in refusal(tmp_path / "missing.csv")
    assert "cannot be read" in refusal("x" * 5000 + ".toml")
    assert "cannot be read" in refusal("nul\0.toml")
    assert ".toml, .json, .csv" in refusal(saved("text", "plant.docx"))
    assert "not a dict" in refusal({})


def test_a_file_hides_an_example_but_a_folder_does_not(tmp_path, monkeypatch, saved, refusal):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plant").mkdir()
    assert load("plant") == case("plant")
    saved("text", "bridge")
    assert "this kind of file" in refusal("bridge")
    assert "did you mean 'jahromi-2'?" in refusal("jahromi2")
    assert "the example is 'fyffe'" in refusal("fyffe.toml")


def test_a_toml_problem_loads_none_of_the_sheet_code():
    code = "import sys, rapopt._writing, rapopt._reading as r; r.load('plant'); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    slow = {"python_calamine", "charset_normalizer", "xlsxwriter", "rapopt._reading._sheets"}
    assert not slow & set(done.stdout.split())
