"""Signal-to-noise ratios, main effects and the analysis of variance of an orthogonal experiment."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from rap_problems import InputError
from rap_problems._core import Floats, Ints, unknown

_GOALS = ("larger", "smaller")


@dataclass(frozen=True, eq=False)
class TaguchiAnalysis:
    """The signal-to-noise ratios, main effects and analysis of variance of an experiment.

    `means` and `sn_ratios` (in dB) have an entry for each run, and the other arrays and tuples one
    for each factor.

    `levels` holds each factor's levels in rising order, which is the order of its `level_means`
    and `level_sn_ratios`. `best_levels` are those with the highest mean ratio, and the two
    predictions add up their effects. `critical_f_values` are at 5%, and `contributions` in percent.
    F and p are NaN where there is no error variance to test against.
    """

    means: Floats
    sn_ratios: Floats
    levels: tuple[tuple[Any, ...], ...]
    level_means: tuple[Floats, ...]
    level_sn_ratios: tuple[Floats, ...]
    best_levels: tuple[Any, ...]
    predicted_mean: float
    predicted_sn_ratio: float
    dof: Ints
    sums_of_squares: Floats
    f_values: Floats
    critical_f_values: Floats
    p_values: Floats
    contributions: Floats
    error_dof: int
    error_sum_of_squares: float
    error_contribution: float


def analyze_taguchi(
    levels: ArrayLike, responses: ArrayLike, *, better: Literal["larger", "smaller"] = "larger"
) -> TaguchiAnalysis:
    """Analyse an experiment: `levels` is runs × factors, and `responses` runs × replications.

    Levels may be indices or the factors' own values. A run's ratio is -10 log10(mean(1 / y²)), or
    -10 log10(mean(y²)) where smaller is better. To keep it finite, a response of 0 counts there as
    a tenth of the smallest one above 0. The analysis of variance is of the responses themselves,
    with all that the factors do not explain pooled as error.
    """
    from scipy.special import fdtrc, fdtri

    if better not in _GOALS:
        raise InputError(f"better has an {unknown('value', str(better), _GOALS)}")
    names, columns = _factor_columns(levels)
    observed = _responses(responses, len(columns[0]))
    means, ratios = observed.mean(axis=1), sn_ratios(observed, better)
    sizes = [np.bincount(column) for column in columns]
    level_means, level_ratios = (
        tuple(np.bincount(column, of) / size for column, size in zip(columns, sizes, strict=True))
        for of in (means, ratios)
    )
    best = [int(ratio.argmax()) for ratio in level_ratios]

    grand, replications = means.mean(), observed.shape[1]
    squares = replications * np.array(
        [size @ (mean - grand) ** 2 for size, mean in zip(sizes, level_means, strict=True)]
    )
    fitted = grand + sum(mean[at] - grand for mean, at in zip(level_means, columns, strict=True))
    error = float(((observed - np.reshape(fitted, (-1, 1))) ** 2).sum())
    # What is left of equal numbers after rounding is no variance.
    noise = observed.size * (1e-14 * observed.max()) ** 2
    squares, error = np.where(squares > noise, squares, 0.0), error if error > noise else 0.0
    dof = np.array([len(size) - 1 for size in sizes])
    error_dof = int(observed.size - 1 - dof.sum())
    variance, total = error / max(error_dof, 1), squares.sum() + error
    f_values = squares / dof / (variance or np.nan)
    contributions = 100 * (squares - dof * variance) / (total or 1.0)
    return TaguchiAnalysis(
        means=means,
        sn_ratios=ratios,
        levels=names,
        level_means=level_means,
        level_sn_ratios=level_ratios,
        best_levels=tuple(name[level] for name, level in zip(names, best, strict=True)),
        predicted_mean=_predicted(means, level_means, best),
        predicted_sn_ratio=_predicted(ratios, level_ratios, best),
        dof=dof,
        sums_of_squares=squares,
        f_values=f_values,
        critical_f_values=fdtri(dof, error_dof or np.nan, 0.95),
        p_values=fdtrc(dof, error_dof or np.nan, f_values),
        contributions=contributions,
        error_dof=error_dof,
        error_sum_of_squares=error,
        error_contribution=float(100 - contributions.sum()) if total else 0.0,
    )


def sn_ratios(responses: Floats, better: str) -> Floats:
    positive = responses[responses > 0]
    floored = np.maximum(responses, positive.min() / 10 if positive.size else 1e-12)
    # In logarithms, since the square of a tiny availability would underflow.
    terms = np.log(floored) * (-2 if better == "larger" else 2)
    logs = np.logaddexp.reduce(terms, axis=1) - np.log(responses.shape[1])
    ratios: Floats = -10 * logs / np.log(10)
    return ratios


def _predicted(runs: Floats, levels: tuple[Floats, ...], chosen: list[int]) -> float:
    effects = (means[level] - runs.mean() for means, level in zip(levels, chosen, strict=True))
    return float(runs.mean() + sum(effects))


def _factor_columns(levels: ArrayLike) -> tuple[tuple[tuple[Any, ...], ...], list[Ints]]:
    """Each factor's levels, and the index of its level in each run."""
    table = np.array(levels, dtype=object)
    if table.ndim != 2 or not table.size:
        raise InputError("levels must be a table: a row for each run, a column for each factor.")
    names, columns = [], []
    for number, column in enumerate(table.T.tolist(), 1):
        try:
            found = sorted(set(column))
        except TypeError:
            found = []
        if len(found) < 2 or any(level != level for level in found):
            raise InputError(
                f"levels, column {number}: a factor needs two or more levels, all numbers or all "
                "text, with none missing."
            )
        names.append(tuple(found))
        columns.append(np.array([found.index(level) for level in column]))
    for (i, first), (j, second) in combinations(enumerate(columns, 1), 2):
        together = np.zeros((first.max() + 1, second.max() + 1))
        np.add.at(together, (first, second), 1)
        if (together * len(first) != np.outer(np.bincount(first), np.bincount(second))).any():
            raise InputError(
                f"levels, columns {i} and {j}: they are not orthogonal, so their effects cannot "
                "be told apart; look for a missing or mistyped run."
            )
    return tuple(names), columns


def _responses(responses: ArrayLike, runs: int) -> Floats:
    try:
        table = np.array(responses, dtype=float)
    except (TypeError, ValueError):
        raise InputError("responses must be numbers, as many in each row.") from None
    if table.ndim not in (1, 2) or len(table) != runs or not table.size:
        raise InputError(
            f"responses has the shape {table.shape}; it needs a row for each of the {runs} runs."
        )
    table = table.reshape(runs, -1)
    for row, column in np.argwhere(~((table >= 0) & (table < 1e150))):
        raise InputError(
            f"responses, row {row + 1}, column {column + 1}: this is {table[row, column]:g}; "
            "it must be a number from 0 up to 1e150."
        )
    return table
