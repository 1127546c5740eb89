"""The paper's figures as printed."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

from tuning import TaguchiAnalysis, analyze_taguchi

INSTANCES = tuple(f"jahromi-{number}" for number in range(1, 8))
TAGUCHI_INSTANCE = "jahromi-2"
REPLICATIONS = 3
# Our name for each of its methods, and its own.
CLASSICS = {"pso-classic": "PSO", "sa-classic": "SA"}
METHODS = {"exhaustive": "exhaustive search", **CLASSICS}


@cache
def printed() -> dict[str, Any]:
    """By method: `designs` and `statistics` for each instance, and the `taguchi` tables."""
    text = files(__package__).joinpath("printed.json").read_text(encoding="utf-8")
    return dict(json.loads(text))


def reanalysed(algorithm: str) -> TaguchiAnalysis:
    """The analysis that the paper's own responses give."""
    table = printed()[algorithm]["taguchi"]
    return analyze_taguchi(table["levels"], table["responses"])
