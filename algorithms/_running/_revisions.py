"""The earlier revisions of the built-in algorithms, so that their stored studies still open.

An algorithm gets a new revision when a release changes its seeded runs, its defaults or its tuning
ranges. The code of an earlier one is gone. What is kept is how its parameters were declared, which
is part of a study's identity.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from .._core import Keyword, Parameter, Value

FIRST_REVISION = 1


class Declaration(NamedTuple):
    """A parameter's default, and its tuning range, which is on a logarithmic scale if `log`."""

    default: Value
    search: tuple[float, float] | None
    log: bool = False


_WITH_GUIDANCE = {"guidance": Declaration(2.5, (0, 8)), "opening": Declaration(0.65, (0, 0.9))}
_MOSTLY_OPENING = Declaration(0.9, (0, 0.95))

# For each earlier revision, from the first on, the parameters that the next declares otherwise.
# None stands for one that it did not have. Release 1.0 had the first revision of every algorithm,
# and release 1.1 the second of these.
EARLIER_REVISIONS: dict[str, list[Mapping[str, Declaration | None]]] = {
    "pso": [
        _WITH_GUIDANCE,
        {
            "particles": Declaration(100, (10, 150), log=True),
            "inertia": Declaration(0.33, (0, 0.8)),
            "cognitive": Declaration(0.5, (0.2, 2)),
            "social": Declaration(0.75, (0.2, 2)),
            "patience": Declaration(50, (3, 200), log=True),
            "opening": _MOSTLY_OPENING,
        },
    ],
    "sa": [
        _WITH_GUIDANCE,
        {
            "chains": Declaration(100, (8, 150), log=True),
            "t_start": Declaration(0.3, (0.05, 2), log=True),
            "t_end": Declaration(0.02, (1e-3, 0.03), log=True),
            "selection": Declaration(0.2, (0.01, 1), log=True),
            "opening": _MOSTLY_OPENING,
        },
    ],
    "ga": [
        {"opening": None},
        {
            "pop_size": Declaration(100, (20, 200), log=True),
            "crossover_chance": Declaration(0.9, (0.3, 1)),
            "mutation_chance": Declaration(0.3, (0.05, 1)),
            "opening": _MOSTLY_OPENING,
        },
    ],
    # It changes with the metaheuristic that it falls back on.
    "auto": [{}, {}],
}


def latest_revision(name: str) -> int:
    return FIRST_REVISION + len(EARLIER_REVISIONS.get(name, ()))


def revision_of_operators(algorithm: Any, in_its_file: Iterable[object]) -> int:
    """The revision of a pymoo algorithm that is built on none of ours.

    `LimitRepair` is in its second wherever pymoo passes it no generator: outside a GA's mating.
    A plug-in whose file imports it may call it anywhere.
    """
    from pymoo.core.mating import Mating

    from .._operators._genetic import LimitRepair

    mating = getattr(algorithm, "mating", None)
    repairs = [getattr(part, "repair", None) for part in (algorithm, mating)]
    has_ours = any(
        each is LimitRepair or isinstance(each, LimitRepair) for each in (*repairs, *in_its_file)
    )
    return FIRST_REVISION + (has_ours and not isinstance(mating, Mating))


def keywords_at(name: str, revision: int, latest: Mapping[str, Keyword]) -> dict[str, Keyword]:
    """An algorithm's keywords as one of its earlier revisions declared them."""
    keywords = dict(latest)
    for differences in reversed(EARLIER_REVISIONS.get(name, [])[revision - FIRST_REVISION :]):
        for key, was in differences.items():
            if was is None:
                del keywords[key]
            else:
                declared = replace(
                    keywords[key].declared or Parameter(), search=was.search, log=was.log
                )
                keywords[key] = replace(keywords[key], default=was.default, declared=declared)
    return keywords
