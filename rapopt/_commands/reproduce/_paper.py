"""The paper's figures as printed, and where they do not hold, found by recomputing each."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from rap_problems._core import decimal, joined
from rap_problems._problem import scorer_of
from tuning import TaguchiAnalysis, analyze_taguchi
from tuning._runs import Reference

from ... import _words as words

INSTANCES = tuple(f"jahromi-{number}" for number in range(1, 8))
TAGUCHI_INSTANCE = "jahromi-2"
REPLICATIONS = 3
# Our name for each of its methods, and its own.
CLASSICS = {"pso-classic": "PSO", "sa-classic": "SA"}
METHODS = {"exhaustive": "exhaustive search", **CLASSICS}

# The statistics are printed to nine decimals.
_ROUNDING = 2e-9
# The Taguchi responses have three digits, which moves what is computed from them by less.
_TAGUCHI_ROUNDING = 0.03


@cache
def printed() -> dict[str, Any]:
    """By method: `designs` and `statistics` for each instance, and the `taguchi` tables."""
    text = files(__package__).joinpath("printed.json").read_text(encoding="utf-8")
    return dict(json.loads(text))


def reanalysed(algorithm: str) -> TaguchiAnalysis:
    """The analysis that the paper's own responses give."""
    table = printed()[algorithm]["taguchi"]
    return analyze_taguchi(table["levels"], table["responses"])


@dataclass(frozen=True)
class PrintedDesign:
    """The true figures of a printed design. It has no `availability` if the model forbids it."""

    availability: float | None
    fitness: float | None = None
    excesses: tuple[str, ...] = ()


def evaluated(reference: Reference, entry: Mapping[str, Any]) -> PrintedDesign:
    from algorithms import classic_fitness

    system = reference.case.system
    problem = reference.case.problem()
    scorer = scorer_of(problem)
    stated = np.array([entry["components"] + entry["repairmen"]])
    if (scorer.space.normalise(stated) != stated).any():
        return PrintedDesign(None)
    usage = scorer.space.exact_usage(stated[0])
    excesses = tuple(
        f"{name} {words.significant(float(usage[name]), 4)} against {words.significant(limit, 4)}"
        for name, limit in system.limits.items()
        if usage[name] > decimal(limit)
    )
    availability = float(scorer.figures(stated).availability[0])
    return PrintedDesign(availability, classic_fitness(problem, stated[0]), excesses)


def corrections(references: Sequence[Reference]) -> list[str]:
    found = []
    for place, reference in enumerate(references):
        for method in METHODS:
            faults = [*_design_faults(reference, method, place)]
            if method in CLASSICS:
                faults += _statistics_faults(reference, printed()[method]["statistics"][place])
            if faults:
                found.append(f"Instance {place + 1}, {METHODS[method]}: {' '.join(faults)}")
    return found + [fault for algorithm in CLASSICS for fault in _taguchi_faults(algorithm)]


def _design_faults(reference: Reference, method: str, place: int) -> Iterator[str]:
    entry, optimum = printed()[method]["designs"][place], reference.best.availability or 0.0
    design, claim = evaluated(reference, entry), entry["availability"]
    if design.availability is None:
        yield "The printed design has too few components for its k, or for its repairmen."
    elif design.excesses:
        yield f"The printed design breaks the limits, with {joined(design.excesses)}."
        best = printed()[method]["statistics"][place]["best"] if method in CLASSICS else math.nan
        if abs((design.fitness or 0) - best) < _ROUNDING:
            yield "The best availability printed for 100 runs is that design's penalised fitness."
    elif abs(design.availability - claim) >= 10 ** int(Decimal(str(claim)).as_tuple().exponent):
        real = words.availability_to_nines(design.availability)
        yield f"The printed design gives {real}, not {claim}."
    is_optimum = not design.excesses and math.isclose(design.availability or 0, optimum)
    if method == "exhaustive" and not is_optimum and (best_design := reference.best.design):
        yield (
            f"The optimum is {words.availability_to_nines(optimum)}, with the components "
            f"{', '.join(map(str, best_design.components))}."
        )


def _statistics_faults(reference: Reference, entry: Mapping[str, float]) -> Iterator[str]:
    optimum = reference.best.availability or 0.0
    if entry["mean"] > entry["best"]:
        mean, best = (words.availability_to_nines(entry[key]) for key in ("mean", "best"))
        yield f"The printed mean, {mean}, is above the printed maximum, {best}."
    if entry["best"] > optimum + _ROUNDING:
        best, proved = (
            words.availability_to_nines(entry["best"]),
            words.availability_to_nines(optimum),
        )
        yield f"The printed maximum, {best}, is above the proved optimum, {proved}."


def _taguchi_faults(algorithm: str) -> Iterator[str]:
    table, analysis = printed()[algorithm]["taguchi"], reanalysed(algorithm)
    place = f"Taguchi experiment, {CLASSICS[algorithm]}"
    scale = np.array(table["sn_ratios"]) / analysis.sn_ratios
    if not np.allclose(scale, 1, rtol=_TAGUCHI_ROUNDING):
        natural = np.allclose(scale, math.log(10), rtol=_TAGUCHI_ROUNDING)
        cause = ": they use the natural logarithm" if natural else ""
        yield (
            f"{place}: The printed S/N ratios are {scale.mean():.2f} times what the printed "
            f"responses give{cause}."
        )
    if table["error_dof"] != analysis.error_dof:
        theirs, ours = (
            joined([f"{value:.2f}" for value in values])
            for values in (table["f_values"], analysis.f_values)
        )
        yield (
            f"{place}: The error has {analysis.error_dof} degrees of freedom, not "
            f"{table['error_dof']}, so F is {ours}, not {theirs}."
        )
