"""Problems with known answers. The answers were computed apart from rapopt, in exact fractions."""

import json
import tomllib
from pathlib import Path

from rap_problems._examples import example_text
from rap_problems._parse import parse_system

DATA = Path(__file__).parent / "data"
ROOT = DATA.parent.parent


def read_json(name):
    return json.loads((DATA / name).read_text(encoding="utf-8"))


def case(name, **changes):
    """A system from tests/data, or a packaged example, with top-level keys changed."""
    text = (DATA / name).read_text(encoding="utf-8") if "." in name else example_text(name)
    return parse_system({**tomllib.loads(text), **changes}, name)
