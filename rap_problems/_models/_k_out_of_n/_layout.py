"""The built-in model's keys as arrays, and the meaning of each of its variables.

The variables are one count for each type of component, member by member; and then each member's
repairmen, if crews are dedicated. Without types that is the paper's (n_1 ... n_y, r_1 ... r_y).
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays import Bools, Floats, Ints
from ..._description._component import load_ratio
from ..._description._sizes import MAX_COMPONENTS
from ..._description._subsystem import Subsystem, component_types, spare_ageing
from ..._description._system import System


class OptionRows(NamedTuple):
    """Many options: for each, its member, its count of each type, and its crew."""

    member: Ints
    counts: Ints
    crew: Ints

    def take(self, rows: Ints | Bools | slice) -> "OptionRows":
        return OptionRows(*(column[rows] for column in self))


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


class Layout:
    """The arrays of some k-out-of-n subsystems, its members."""

    def __init__(self, system: System, members: Sequence[Subsystem]) -> None:
        self.size = len(members)
        self.dedicated = system.crews == "dedicated"
        self.pooled = system.crews == "pooled"

        # One entry for each member.
        self.k = _ints(own.k for own in members)
        self.ageing = np.array([spare_ageing(own) for own in members])
        self.fewest = _ints(own.min_components or own.k for own in members)
        self.most = _ints(own.max_components or MAX_COMPONENTS for own in members)
        self.min_crew = _ints(own.min_repairmen for own in members)
        self.max_crew = _ints(own.max_repairmen or MAX_COMPONENTS for own in members)
        self.n_types = _ints(len(component_types(own)) for own in members)
        self.first_count: Ints = np.cumsum(self.n_types) - self.n_types
        # The components that are still good, and suspended, when no more can fail.
        self.suspended = np.zeros_like(self.k) if system.shutoff == "none" else self.k - 1

        # One entry for each count among the variables: whose it is, and of which type.
        self.count_member: Ints = np.repeat(np.arange(self.size), self.n_types)
        self.n_counts = len(self.count_member)
        self.count_type: Ints = np.arange(self.n_counts) - self.first_count[self.count_member]
        self.typed = self.n_counts > self.size
        self.mixing = system.mixing and self.typed
        self.most_types = int(self.n_types.max())

        # Where the counts and the crews stand among the variables.
        self.count_columns = slice(0, self.n_counts)
        self.crew_columns = slice(self.n_counts, self.n_counts + self.size * self.dedicated)
        self.n_var = self.crew_columns.stop

        # ρ = λ/μ of each member (row) and type (column), padded with 1.
        self.load_ratios: Floats = np.ones((self.size, self.most_types))
        self.load_ratios[self.count_member, self.count_type] = [
            load_ratio(kind) for own in members for kind in component_types(own)
        ]

    def totals(self, designs: Ints) -> Ints:
        """The number of components in each member of each design."""
        counts = designs[..., self.count_columns]
        return np.add.reduceat(counts, self.first_count, axis=-1) if self.typed else counts

    def counts(self, designs: Ints) -> Ints:
        """The counts by design, member and type, padded with 0."""
        counts = np.zeros((*designs.shape[:-1], self.size, self.most_types), dtype=np.int64)
        counts[..., self.count_member, self.count_type] = designs[..., self.count_columns]
        return counts

    def crews(self, designs: Ints) -> Ints:
        """Each member's own repairmen; where it has none, one for each component."""
        return designs[..., self.crew_columns] if self.dedicated else self.totals(designs)

    def options(self, designs: Ints) -> OptionRows:
        """The options that designs are made of, design by design."""
        member = np.tile(np.arange(self.size), len(designs))
        counts = self.counts(designs).reshape(len(member), self.most_types)
        return OptionRows(member, counts, self.crews(designs).ravel())

    def most_failed(self, options: OptionRows) -> Ints:
        """The most components of each option that can be failed at once."""
        most: Ints = options.counts.sum(axis=1) - self.suspended[options.member]
        return most

    def most_failed_of(self, totals: Ints) -> Ints:
        """The same, for a number of components in each member."""
        most: Ints = totals - self.suspended
        return most

    def crew_ceiling(self, totals: Ints, member: Ints | slice = slice(None)) -> Ints:
        """The most repairmen that `totals` components can keep busy and the file allows."""
        busy = np.minimum(totals - self.suspended[member], self.max_crew[member])
        ceiling: Ints = np.maximum(busy, self.min_crew[member])
        return ceiling

    def normalise(self, designs: Ints) -> None:
        """Make each row valid, in place.

        The most numerous type wins where types cannot mix, and counts and crews are brought within
        their rules.
        """
        counts = designs[:, self.count_columns]
        if self.typed:
            valid = self._valid_counts(np.maximum(self.counts(designs), 0))
            counts[:] = valid[:, self.count_member, self.count_type]
        else:
            np.minimum(np.maximum(counts, self.fewest), self.most, out=counts)
        if self.dedicated:
            crews, ceiling = designs[:, self.crew_columns], self.crew_ceiling(self.totals(designs))
            np.minimum(np.maximum(crews, self.min_crew), ceiling, out=crews)

    def _valid_counts(self, counts: Ints) -> Ints:
        leading = counts.argmax(axis=-1)[..., None] == np.arange(counts.shape[-1])
        if not self.mixing:
            counts = counts * leading
        totals = counts.sum(axis=-1)
        if (totals > self.most).any():
            counts = counts * np.minimum(totals, self.most)[..., None]
            counts //= np.maximum(totals, 1)[..., None]
        missing = np.minimum(np.maximum(totals, self.fewest), self.most) - counts.sum(axis=-1)
        valid: Ints = counts + leading * missing[..., None]
        return valid
