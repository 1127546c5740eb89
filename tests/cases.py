"""Problems with known answers. The answers were computed apart from rapopt, in exact fractions."""

import json
import tomllib
from pathlib import Path

from rap_problems._description import parse_system
from rap_problems._examples import example_text

DATA = Path(__file__).parent / "data"
ROOT = DATA.parent.parent


def read_json(name):
    return json.loads((DATA / name).read_text(encoding="utf-8"))


def case(name, **changes):
    """A system from tests/data, or a packaged example, with top-level keys changed."""
    text = (DATA / name).read_text(encoding="utf-8") if "." in name else example_text(name)
    return parse_system({**tomllib.loads(text), **changes}, name)


AWKWARD_NAMES = [
    "=1+1",
    "<script>document.title='ran'</script><img src=x>",
    "[bold red]Pump[/]",
    "$\\nosuch{x$ and $5",
    "red\x1b[31m\nline",
    "_Kühler 泵 ☃",
]


def awkward_system():
    """A system whose names a sheet, a page, a terminal or a plot might take for orders."""
    parts = [{"name": name, "mttf": 50, "mttr": 2, "cost": 1} for name in AWKWARD_NAMES]
    parts[0]["uses"] = {"$\\bad{$ <b>": 1}
    limits = {"cost": 10, "$\\bad{$ <b>": 5}
    return parse_system({"name": AWKWARD_NAMES[1], "subsystem": parts, "limits": limits}, "awkward")
