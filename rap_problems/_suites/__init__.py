"""Suites: named sets of problems, each of which can also be had by its label, like an example.

Results on a suite are compared across papers and releases, so a suite never changes, and a test
holds a hash of each. Another set of problems needs another name.
"""

import tomllib
from collections.abc import Callable, Mapping
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from .._description._system import to_data
from .._examples import example_names, example_text

# For each label, a function that gives the text of the problem's file.
Problems = Mapping[str, Callable[[], str]]

# The seeds below these chose the constants of the solvers and the defaults of the algorithms.
FIRST_JUDGING_SEED, _FIRST_JUDGING_LINE = 1_000, 5_000
_NETWORK_SHAPES = ((2, 8), (3, 6), (3, 8), (3, 10), (4, 10))
_POOL_SIZES = (8, 12, 16, 24, 32)
_FYFFE_WEIGHTS = (161, 170, 180, 189)
# In thousandths.
_LEVITIN_TARGETS = {"levitin-4": (900, 960, 990), "levitin-5": (975, 980, 990)}


class Suite(NamedTuple):
    """What a suite holds, in words, and its problems in their order."""

    title: str
    problems: Problems


def _generated(generator: str, *arguments: int) -> str:
    # Every command reads the labels, and must start quickly.
    import tomli_w

    from . import _generators

    return tomli_w.dumps(to_data(getattr(_generators, generator)(*arguments)))


def _variant(example: str, remark: str, **keys: object) -> str:
    """An example with other keys, under the comment that gives its credit."""
    import tomli_w

    text = example_text(example)
    credit = takewhile(lambda line: line.startswith("#"), text.splitlines(keepends=True))
    data = tomllib.loads(text)
    return "".join(credit) + tomli_w.dumps({**data, **keys, "name": f"{data['name']}, {remark}"})


def _lines(sizes: tuple[int, ...], count: int) -> Problems:
    return {
        f"series-{size}-{seed}": partial(_generated, "series_system", size, seed)
        for size in sizes
        for seed in range(_FIRST_JUDGING_LINE, _FIRST_JUDGING_LINE + count)
    }


_TWO_SEEDS = (FIRST_JUDGING_SEED, FIRST_JUDGING_SEED + 1)
_NETWORKS = {
    f"lines-{lines}x{length}-{seed}": partial(_generated, "tied_lines", lines, length, seed)
    for lines, length in _NETWORK_SHAPES
    for seed in _TWO_SEEDS
}
_POOLS = {
    f"pooled-{size}-{seed}": partial(_generated, "pooled_line", size, seed)
    for size in _POOL_SIZES
    for seed in _TWO_SEEDS
}
_JAHROMI = {f"jahromi-{n}": partial(example_text, f"jahromi-{n}") for n in range(1, 8)}
_FYFFE = {
    f"fyffe-{weight}": partial(
        _variant, "fyffe", f"weight {weight}", limits={"cost": 130, "weight": weight}
    )
    for weight in _FYFFE_WEIGHTS
}
_LEVITIN = {
    f"{name}-{kind}-{target}": partial(
        _variant, name, f"{kind}, target {target / 1000}", mixing=mixing, target=target / 1000
    )
    for name, targets in _LEVITIN_TARGETS.items()
    for kind, mixing in (("unmixed", False), ("mixed", True))
    for target in targets
}

_RRAP = {
    name: partial(example_text, name)
    for name in ("rrap-series", "rrap-series-parallel", "rrap-bridge", "rrap-overspeed")
}

SUITES = {
    "paper": Suite("The instances of Jahromi and Arabi (2015)", _JAHROMI),
    "published": Suite(
        "Those, Fyffe's at four weights, and twelve after Levitin", _JAHROMI | _FYFFE | _LEVITIN
    ),
    "lines": Suite("The first six of each of the next three", _lines((8, 30, 100), 6)),
    "lines-8": Suite("Lines of 8 subsystems, under three limits", _lines((8,), 20)),
    "lines-30": Suite("Lines of 30 subsystems, under three limits", _lines((30,), 10)),
    "lines-100": Suite("Lines of 100 subsystems, under three limits", _lines((100,), 10)),
    "networks": Suite("Parallel lines with ties, of 16 to 40 subsystems", _NETWORKS),
    "pools": Suite("Lines of 8 to 32 subsystems that share one crew", _POOLS),
    "rrap": Suite("The four classic problems that choose reliabilities too", _RRAP),
    "fronts": Suite(
        "After Taboada and Coit, for --resource cost --resource weight",
        {"taboada-coit": partial(example_text, "taboada-coit")},
    ),
}
_TEXTS = {label: text for suite in SUITES.values() for label, text in suite.problems.items()}


def packaged_names() -> list[str]:
    """The examples' names, and the labels of the suites' problems."""
    return list(dict.fromkeys([*example_names(), *_TEXTS]))


def packaged_text(name: str) -> str:
    """The TOML file of an example, or of a suite's problem."""
    return _TEXTS[name]() if name in _TEXTS else example_text(name)
