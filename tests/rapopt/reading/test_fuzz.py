"""Whatever a file holds, reading it ends in a system or in a refusal that names the file."""

import io
import json
import random
import re
import tomllib
import warnings
import zipfile

import pytest

from rap_problems import InputError
from rap_problems._examples import example_text
from rapopt._reading import InputWarning, load
from rapopt._writing import write_example
from tests.rapopt.reading.sheets import BOOKS, ROWS, workbook

TOKENS = [
    *("", " ", ",", ";", "\t", "\n", '"', "'", "[", "]", "{", "}", "=", "\0", "\\ud800", "é", "²"),
    *("0", "-1", "1e99", "1e-99", "9" * 90, "4294967295", "nan", "inf", "null", "true", "[]", "{}"),
    *("1,200", "5%", "$5", "#N/A", "2024-05-12", "3 days", "(days)", "(%)", "sep=;\n", "-"),
    *("limits", "total", "type", "name", "mttf", "availability", "uses", "uses cost", "table"),
    *("repairman uses", "pool uses", "pool", "path", "horizon", "downtime_cost", "objective"),
]


def with_tokens_changed(content, rng):
    pieces = re.findall(rb"[\w.]+|[^\w.]", content)
    words = [at for at, piece in enumerate(pieces) if piece[:1].isalnum()]
    for _ in range(rng.randint(1, 3)):
        at = rng.choice(words) if rng.random() < 0.8 else rng.randrange(len(pieces))
        pieces[at] = rng.choice(TOKENS).encode() if rng.random() < 0.7 else rng.choice(pieces)
    return b"".join(pieces)


def with_bytes_changed(content, rng):
    changed = bytearray(content)
    filled = [at for at, byte in enumerate(content) if byte not in (0, 32, 255)]
    for _ in range(rng.randint(1, 4)):
        changed[rng.choice(filled)] = rng.choice([0, 255, rng.randrange(256)])
    return bytes(changed[: rng.randrange(len(changed))] if rng.random() < 0.1 else changed)


def with_a_part_changed(content, rng):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(changed, "w") as new:
        victim = rng.choice([n for n in old.namelist() if re.search("sheet|content.x|Strings", n)])
        for name in old.namelist():
            part = old.read(name)
            if name == victim:
                value = rng.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', part)))
                part = part[: value.start()] + rng.choice(TOKENS).encode() + part[value.end() :]
            new.writestr(name, part)
    return changed.getvalue()


def survives(path, content):
    path.write_bytes(content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        try:
            load(path, limits={"cost": 900})
        except InputError as error:
            return path.name in str(error)
    return True


@pytest.mark.parametrize("example", ["plant", "bridge", "pooled-plant"])
@pytest.mark.parametrize("suffix", [".toml", ".json", ".csv", ".tsv"])
def test_damaged_text_never_gives_a_traceback(tmp_path, example, suffix):
    write_example(example, tmp_path / "example.csv")
    sheet, text = (tmp_path / "example.csv").read_bytes(), example_text(example)
    content = {
        ".toml": text.encode(),
        ".json": json.dumps(tomllib.loads(text)).encode(),
        ".csv": sheet,
        ".tsv": sheet.replace(b",", b"\t"),
    }[suffix]
    rng = random.Random(example + suffix)
    for damage in [with_tokens_changed] * 80 + [with_bytes_changed] * 15:
        assert survives(tmp_path / f"p{suffix}", damage(content, rng))


@pytest.mark.parametrize("suffix", BOOKS)
def test_a_damaged_workbook_never_gives_a_traceback(tmp_path, suffix):
    content, rng = workbook(suffix, {"Plant": ROWS}), random.Random(suffix)
    inside = with_bytes_changed if suffix == ".xls" else with_a_part_changed
    for damage in [inside] * 15 + [with_bytes_changed] * 5:
        assert survives(tmp_path / f"p{suffix}", damage(content, rng))
