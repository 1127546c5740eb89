"""How a design is laid out as a vector of integers.

The vector holds one count for each kind of component, subsystem by subsystem; then each
subsystem's repairmen, if crews are dedicated; or the size of the pool, if they are pooled.
Without types that is the paper's (n_1 ... n_y, r_1 ... r_y).
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Ints
from ._design import Design
from ._fields import MAX_COMPONENTS
from ._parts import Pool, kinds, load_ratio, spare_ageing, type_names
from ._system import System


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


class Layout:
    """A system's figures as arrays, and the meaning of each position in a design vector."""

    def __init__(self, system: System) -> None:
        parts = system.subsystems
        self.system = system
        self.size = len(parts)
        self.dedicated = system.crews == "dedicated"
        self.pooled = system.crews == "pooled"
        self.pool = system.pool or Pool()

        # One entry for each subsystem.
        self.k = _ints(part.k for part in parts)
        self.ageing = np.array([spare_ageing(part) for part in parts])
        self.fewest = _ints(part.min_components or part.k for part in parts)
        self.most = _ints(part.max_components or MAX_COMPONENTS for part in parts)
        self.min_crew = _ints(part.min_repairmen for part in parts)
        self.max_crew = _ints(part.max_repairmen or MAX_COMPONENTS for part in parts)
        self.n_types = _ints(len(kinds(part)) for part in parts)
        self.starts: Ints = np.cumsum(self.n_types) - self.n_types
        # The chain of a subsystem with n components ends at state n - this.
        self.idle = np.zeros_like(self.k) if system.shutoff == "none" else self.k - 1

        # One entry for each count in the vector: whose it is, and which of the owner's types.
        self.owner: Ints = np.repeat(np.arange(self.size), self.n_types)
        self.n_counts = len(self.owner)
        self.slot: Ints = np.arange(self.n_counts) - self.starts[self.owner]
        self.typed = self.n_counts > self.size
        self.mixing = system.mixing and self.typed
        self.n_var = self.n_counts + (self.size if self.dedicated else int(self.pooled))

        # ρ of each subsystem (row) and type (column), padded with 1.
        self.ratios: Floats = np.ones((self.size, int(self.n_types.max())))
        self.ratios[self.owner, self.slot] = [
            load_ratio(kind) for part in parts for kind in kinds(part)
        ]

    def totals(self, designs: Ints) -> Ints:
        """The number of components in each subsystem of each design."""
        counts = designs[..., : self.n_counts]
        return np.add.reduceat(counts, self.starts, axis=-1) if self.typed else counts

    def counts(self, designs: Ints) -> Ints:
        """The counts by design, subsystem and type, padded with 0."""
        counts = np.zeros(designs.shape[:-1] + self.ratios.shape, dtype=np.int64)
        counts[..., self.owner, self.slot] = designs[..., : self.n_counts]
        return counts

    def crews(self, designs: Ints) -> Ints:
        """Each subsystem's own repairmen; where it has none, one for each component."""
        return designs[..., self.n_counts :] if self.dedicated else self.totals(designs)

    def crew_ceiling(self, totals: Ints, subsystem: Ints | slice = slice(None)) -> Ints:
        """The most repairmen that `totals` components can keep busy and the file allows."""
        busy = np.minimum(totals - self.idle[subsystem], self.max_crew[subsystem])
        ceiling: Ints = np.maximum(busy, self.min_crew[subsystem])
        return ceiling

    def assemble(self, counts: Ints, crews: Ints) -> Ints:
        """The inverse of `counts` and `crews`, without the pool."""
        flat = counts[..., self.owner, self.slot]
        return np.concatenate([flat, crews], axis=-1) if self.dedicated else flat

    def normalise(self, vectors: ArrayLike) -> Ints:
        """The valid design that each row stands for. A valid design is left as it is.

        So any algorithm can search a box of real numbers: they are rounded, the most numerous
        type wins where types cannot mix, and counts and crews are brought within their rules.
        """
        raw = np.atleast_2d(vectors)
        designs: Ints = (raw if raw.dtype.kind == "i" else np.rint(raw.astype(float))).astype(
            np.int64
        )
        counts = designs[:, : self.n_counts]
        if self.typed:
            counts[:] = self._valid_counts(np.maximum(self.counts(designs), 0))[
                :, self.owner, self.slot
            ]
        else:
            np.minimum(np.maximum(counts, self.fewest), self.most, out=counts)
        crews = designs[:, self.n_counts :]
        if self.dedicated:
            ceiling = self.crew_ceiling(self.totals(designs))
            np.minimum(np.maximum(crews, self.min_crew), ceiling, out=crews)
        elif self.pooled:
            np.clip(crews, self.pool.min_repairmen, self.pool.max_repairmen, out=crews)
        return designs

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

    def decode(self, vector: Ints) -> Design:
        types = tuple(
            {name: int(n) for name, n in zip(type_names(part), row, strict=False) if n}
            if part.types
            else None
            for part, row in zip(self.system.subsystems, self.counts(vector), strict=True)
        )
        return Design(
            components=tuple(self.totals(vector).tolist()),
            repairmen=tuple(self.crews(vector).tolist()) if self.dedicated else None,
            types=types if any(types) else None,
            pool=int(vector[-1]) if self.pooled else None,
        )

    def encode(self, design: Design) -> Ints:
        """The vector of a design that fits this system (see `checked_design`)."""
        values: list[int] = []
        for position, part in enumerate(self.system.subsystems):
            chosen = design.types[position] if design.types else None
            if chosen:
                values += [chosen.get(name, 0) for name in type_names(part)]
            else:
                values.append(design.components[position])
        values += design.repairmen or ()
        values += [design.pool] if design.pool else []
        return _ints(values)
