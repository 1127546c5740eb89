"""The smallest orthogonal array for some numbers of levels."""

from collections.abc import Callable, Sequence

import numpy as np

from rap_problems import InputError
from rap_problems._core import Ints


def smallest_array(counts: Sequence[int]) -> tuple[str, Ints]:
    """The array's name, and its levels from 0, with a column for each of `counts`.

    A column with more levels than its factor is folded, which keeps the array orthogonal. One
    that folds evenly is preferred; otherwise the first levels come up more often than the rest.
    """
    from pydoe import get_orthogonal_array, list_orthogonal_arrays

    arrays = [(name, np.asarray(get_orthogonal_array(name))) for name in list_orthogonal_arrays()]
    arrays.sort(key=lambda entry: len(entry[1]))
    for fits in (lambda size, count: size % count == 0, lambda size, count: size >= count):
        for name, array in arrays:
            if columns := _columns(array, counts, fits):
                return name, array[:, columns] % np.array(counts)
    raise InputError(
        f"no orthogonal array fits factors of {', '.join(map(str, counts))} levels. Use up to "
        "5 levels for each, or fewer factors, or --method optuna."
    )


def _columns(array: Ints, counts: Sequence[int], fits: Callable[[int, int], bool]) -> list[int]:
    """A column for each factor, or none at all. The factor with the most levels chooses first."""
    free = dict(enumerate((array.max(axis=0) + 1).tolist()))
    chosen = [0] * len(counts)
    for factor in sorted(range(len(counts)), key=lambda factor: -counts[factor]):
        fitting = [column for column, size in free.items() if fits(size, counts[factor])]
        if not fitting:
            return []
        chosen[factor] = min(fitting, key=free.__getitem__)
        del free[chosen[factor]]
    return chosen
