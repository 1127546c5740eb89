"""A quick test of dominance among the beam's partial choices."""

import numpy as np

from rap_problems._core import Floats, Ints


def undominated(usage: Floats, values: Floats) -> Ints:
    """The rows that no other beats on value and on the first limit, with all other uses equal.

    Some dominated rows pass, but this takes one sort where a full test would compare all pairs.
    """
    if not usage.shape[1]:
        return np.array([values.argmin()])
    first, others = usage[:, 0], usage[:, 1:]
    # Irrational weights hash the other uses into one number, which only equal uses are likely to
    # share. Sorting by it gives runs of equal other uses, each in rising use of the first limit.
    hashes = others @ np.sqrt(np.arange(others.shape[1]) + np.pi)
    order = np.lexsort([first, hashes])
    starts_a_run = np.append(True, (others[order[1:]] != others[order[:-1]]).any(axis=1))
    # A row is kept if its value is the lowest of its run so far. Complex numbers order by their
    # real axis first, so counting the runs down along it restarts the minimum at each.
    lowest = np.minimum.accumulate(values[order] * 1j - np.cumsum(starts_a_run))
    kept: Ints = order[np.append(True, lowest[1:] != lowest[:-1])]
    return kept
