import codecs

import pytest

from rap_problems import InputError
from tests.tuning.runs import record
from tuning._runs import Journal

RUNS = [record(1.5, 1, parameters={"x": 0.1, "name": "é"}), record(None, 2), record(2.0, 3)]


@pytest.fixture
def path(tmp_path):
    journal = Journal(tmp_path / "runs.jsonl")
    for run in RUNS[:2]:
        journal.add(run)
    return tmp_path / "runs.jsonl"


def test_a_file_cut_at_any_byte_keeps_its_whole_lines_and_takes_more(path):
    content = path.read_bytes()
    ends = [place for place, byte in enumerate(content) if byte == ord("\n")]
    for size in {*range(0, len(content), 23), *ends, *(end - 1 for end in ends), len(content)}:
        path.write_bytes(content[:size])
        Journal(path).add(RUNS[2])
        kept = sum(end <= size for end in ends)
        assert list(Journal(path).records.values()) == [*RUNS[:kept], RUNS[2]]


def test_a_file_saved_by_a_windows_editor_is_read(path):
    path.write_bytes(codecs.BOM_UTF8 + path.read_bytes().replace(b"\n", b"\r\n\r\n"))
    assert list(Journal(path).records.values()) == RUNS[:2]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"seed": 1', b'"seed": ', "line 1: this run is damaged .it is not JSON"),
        (b'"value": 1.5', b'"value": NaN', "line 1: this run is damaged"),
        (b'"seed": 2', b'"seed": "two"', "line 2: this run is damaged .seed"),
        (b'"format": 1', b'"format": 2', "line 1: format is 2.*upgrade"),
    ],
)
def test_a_damaged_line_is_named_and_left_alone(path, old, new, cause):
    path.write_bytes(damaged := path.read_bytes().replace(old, new))
    with pytest.raises(InputError, match=cause):
        Journal(path)
    assert path.read_bytes() == damaged
