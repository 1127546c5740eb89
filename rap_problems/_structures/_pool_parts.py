"""The parts of a plant that share one crew, joined two by two.

A *part* is a subsystem, or several. All that the pool needs to know of it is its `RepairLoad`, and
two parts' loads give that of both by a convolution. Parts of like length are joined side by side in
one array, so a plant of thousands takes some dozens of rounds. Going back through the same rounds
splits the chances of the total in repair into those of each part.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._core import NEVER, Floats, Ints, log_queueing, look_at_clock
from .._models._states import RepairLoad

# exp of anything lower is subnormal, and slow.
LOWEST_EXPONENT = -700
# Fewer totals than this are all summed over, which is quicker than finding those that matter.
_FEW_TOTALS = 400
# The values of ln z at which a weight is bounded. Any would do; these lie close enough together.
_TILTS = np.arange(0, 12, 0.5)


class _Round(NamedTuple):
    """Pairs of parts, by their numbers, and the number and length of the part that each gives."""

    firsts: list[int]
    seconds: list[int]
    joined: range
    lengths: list[int]


def in_line(loads: Sequence[RepairLoad], most: int) -> RepairLoad:
    """The load of parts that must all be up, for up to `most` in repair."""
    parts = [np.array(load)[:, : most + 1].swapaxes(0, 1) for load in loads]
    for firsts, seconds, _, lengths in _rounds([len(part) for part in parts], most):
        first, second = (
            _stacked([parts[number] for number in side], np.array([[NEVER], [0], [1]]))
            for side in (firsts, seconds)
        )
        parts += _unstacked(_both_up(first, second, max(lengths)), lengths)
    return RepairLoad(*parts[-1].swapaxes(0, 1))


def in_parallel(loads: Sequence[RepairLoad], most: int) -> RepairLoad:
    """The load of parts of which one must be up: a line, with up and down exchanged."""
    log_weight, down, up = in_line([RepairLoad(logs, d, u) for logs, u, d in loads], most)
    return RepairLoad(log_weight, up, down)


class Parts:
    """Parts of one design, by their log weights, with up to `most` in repair in all."""

    def __init__(self, log_weights: Sequence[Floats], most: int) -> None:
        self._count, self._logs = len(log_weights), [logs[: most + 1] for logs in log_weights]
        self._rounds = list(_rounds([len(logs) for logs in self._logs], most))
        for firsts, seconds, _, lengths in self._rounds:
            joined = _log_convolved(self._logs_of(firsts), self._logs_of(seconds), max(lengths))
            self._logs += _unstacked(joined, lengths)
        # That of each total in repair.
        self.log_weight = self._logs[-1]

    def split(self, chances: Floats) -> list[Floats]:
        """Each part's chance of each number in repair, given the `chances` of their total."""
        found = {len(self._logs) - 1: chances}
        for firsts, seconds, joined, _ in reversed(self._rounds):
            of_both = _stacked([found.pop(number) for number in joined], 0)
            logs = map(self._logs_of, (firsts, seconds, joined))
            for side, of_side in zip((firsts, seconds), _split(of_both, *logs), strict=True):
                lengths = [len(self._logs[number]) for number in side]
                found.update(zip(side, _unstacked(of_side, lengths), strict=True))
        return [found[number] for number in range(self._count)]

    def _logs_of(self, numbers: Sequence[int]) -> Floats:
        return _stacked([self._logs[number] for number in numbers], NEVER)


def most_that_matter(
    log_weights: Sequence[Floats], pools: Ints, least_log: float = LOWEST_EXPONENT
) -> int:
    """A total in repair beyond which every design's (column's) chances have a lower logarithm.

    With G(z) = Σ W(I)·z^I, no weight W(I) is above G(z)/z^I. The queue multiplies it by q(I) ≥ 1,
    so all weights together are at least G(1).
    """
    totals = sum(len(logs) - 1 for logs in log_weights) + 1
    if totals < _FEW_TOTALS:
        return totals - 1
    log_g = np.zeros((len(_TILTS), len(pools)))
    for length in {len(logs) for logs in log_weights}:
        alike = np.stack([logs for logs in log_weights if len(logs) == length], axis=1)
        for row, tilt in enumerate(_TILTS):
            tilted = alike + tilt * np.arange(length)[:, None, None]
            peak = tilted.max(axis=0)
            log_g[row] += (peak + np.log(_exp(tilted - peak).sum(axis=0))).sum(axis=0)
    ceilings = (log_g[:, None] - np.outer(_TILTS, np.arange(totals))[..., None]).min(axis=0)
    shares = ceilings + log_queueing(totals, pools) - log_g[0]
    return int(np.flatnonzero((shares > least_log - 50).any(axis=1))[-1])


def _rounds(lengths: list[int], most: int) -> Iterator[_Round]:
    """The shortest parts are joined first. New parts are numbered on from the given ones."""
    lengths, waiting = list(lengths), list(range(len(lengths)))
    while len(waiting) > 1:
        waiting.sort(key=lengths.__getitem__)
        longest = 1.5 * lengths[waiting[1]]
        pairs = sum(lengths[number] <= longest for number in waiting) // 2
        firsts, seconds = waiting[:pairs], waiting[pairs : 2 * pairs]
        joined = range(len(lengths), len(lengths) + pairs)
        lengths += [
            min(lengths[first] + lengths[second] - 1, most + 1)
            for first, second in zip(firsts, seconds, strict=True)
        ]
        yield _Round(firsts, seconds, joined, lengths[-pairs:])
        waiting = [*waiting[2 * pairs :], *joined]


def _stacked(parts: Sequence[Floats], fill: float | Floats) -> Floats:
    """By number in repair and by part. The shorter are filled up."""
    stack = np.full((max(map(len, parts)), len(parts), *parts[0].shape[1:]), fill, dtype=float)
    for column, part in enumerate(parts):
        stack[: len(part), column] = part
    return stack


def _unstacked(stack: Floats, lengths: Sequence[int]) -> list[Floats]:
    return [stack[:length, column] for column, length in enumerate(lengths)]


def _exp(logs: Floats) -> Floats:
    """exp, in place. What would be subnormal becomes 0."""
    np.exp(np.maximum(logs, LOWEST_EXPONENT, out=logs), out=logs)
    logs -= np.exp(LOWEST_EXPONENT)
    return logs


def _overlaps(first: int, second: int, totals: int) -> Iterator[tuple[int, slice, slice]]:
    """For each number in repair in a first part: those in a second, and the totals they make."""
    for count in range(min(first, totals)):
        if not count % 64:
            look_at_clock()
        length = min(second, totals - count)
        yield count, slice(length), slice(count, count + length)


def _peaks(first: Floats, second: Floats, totals: int) -> Floats:
    """For each total, ln of the largest term of its weight."""
    peaks = np.full((totals, *first.shape[1:]), -np.inf)
    for count, rest, total in _overlaps(len(first), len(second), totals):
        np.maximum(peaks[total], first[count] + second[rest], out=peaks[total])
    return peaks


def _log_convolved(first: Floats, second: Floats, totals: int) -> Floats:
    peaks = _peaks(first, second, totals)
    sums = np.zeros_like(peaks)
    for count, rest, total in _overlaps(len(first), len(second), totals):
        sums[total] += _exp(first[count] + second[rest] - peaks[total])
    logs: Floats = np.maximum(peaks + np.log(sums), NEVER)
    return logs


def _both_up(first: Floats, second: Floats, totals: int) -> Floats:
    """The loads of pairs in line. The axes are number in repair, pair, field of a load, design."""
    (logs, up, down), (other_logs, other_up, other_down) = (
        np.ascontiguousarray(np.moveaxis(side, 2, 0)) for side in (first, second)
    )
    peaks = _peaks(logs, other_logs, totals)
    # The weights of both being up, of the first being down, and of only the second being down.
    works, first_fails, second_fails = np.zeros((3, *peaks.shape))
    for count, rest, total in _overlaps(len(logs), len(other_logs), totals):
        terms = _exp(logs[count] + other_logs[rest] - peaks[total])
        first_fails[total] += terms * down[count]
        terms *= up[count]
        works[total] += terms * other_up[rest]
        second_fails[total] += terms * other_down[rest]
    fails = first_fails + second_fails
    # A total that cannot occur may have no chances at all.
    fails[works + fails == 0] = 1
    whole = works + fails
    return np.stack([np.maximum(peaks + np.log(whole), NEVER), works / whole, fails / whole], 2)


def _split(chances: Floats, first: Floats, second: Floats, both: Floats) -> tuple[Floats, Floats]:
    """The chances of two parts' numbers in repair, from those of their total and three weights."""
    with np.errstate(divide="ignore"):
        factors = np.log(chances) - both
    of_first, of_second = np.zeros_like(first), np.zeros_like(second)
    totals = int(np.flatnonzero(chances.any(axis=1))[-1]) + 1
    for count, rest, total in _overlaps(len(first), len(second), totals):
        terms = _exp(first[count] + second[rest] + factors[total])
        of_first[count] = terms.sum(axis=0)
        of_second[rest] += terms
    return of_first / of_first.sum(axis=0), of_second / of_second.sum(axis=0)
