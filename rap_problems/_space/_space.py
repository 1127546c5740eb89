"""How a design is laid out as a vector of integers, what it uses, and its subsystems' figures."""

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._behaviours import REPAIRMAN
from .._capacity import Carried
from .._core import Bools, Floats, Ints, decimal
from .._description._design import Design, design_from
from .._description._system import System, copies_of
from .._keys._declarations import Decisions
from .._keys._sizes import MAX_COMPONENTS
from .._models import (
    Batch,
    CarryingOptions,
    Options,
    PooledOptions,
    joined_options,
    make_batches,
    model_classes,
)
from .._models._abilities import Carrying, Pooling
from .._models._batch import FigureSource, WhatIf
from .._models._options import Shortlist, joined_shortlists
from .._models._resources import ROUNDING, Resources, UsageColumns
from .._models._states import RepairLoad
from .._models._variables import Scope, Variables
from .._uncertainty import Uncertainty, Worlds
from ._given import given_decisions
from ._pool import PoolVariable
from ._reals import Reals
from ._search_box import Columns, SearchBox, as_slice, whole_numbers

# A structure's constraints may call for components that do not help. A search allows this many.
_MARGIN_FOR_CONSTRAINTS = 100


class Space:
    """All designs of a system. It joins the models' variables, and knows none of them by name.

    The vector holds every subsystem's components, then the repairmen, then all other decisions.
    If `constrained`, a structure has constraints of its own.
    """

    def __init__(self, system: System, constrained: bool = False) -> None:
        self.system, self.size, self._constrained = system, len(system.subsystems), constrained
        # How often each subsystem is built; and the subsystem of each copy, the first copies first.
        self.copies: Ints = np.array(copies_of(system))
        further = np.repeat(np.arange(self.size), self.copies - 1)
        self.every_copy: list[int] = [*range(self.size), *further.tolist()]
        self.model_classes = model_classes(system)
        self.batches = make_batches(system)
        self.pool = PoolVariable(system) if system.crews == "pooled" else None
        sets: list[Variables] = [*self.batches, *([self.pool] if self.pool else [])]

        subsystem = np.concatenate([variables.subsystem for variables in sets])
        order = np.lexsort([subsystem, np.concatenate([variables.block for variables in sets])])
        self.n_var = len(order)
        # The position of each variable's subsystem.
        self.subsystem: Ints = subsystem[order]
        ends = np.cumsum([len(variables.subsystem) for variables in sets])
        columns = map(as_slice, np.split(np.argsort(order), ends[:-1]))
        self._sets = list(zip(sets, columns, strict=True))
        # Each batch, and where its variables stand in the vector.
        self.placed: list[tuple[Batch, Columns]] = [
            (batch, columns) for batch, columns in self._sets if isinstance(batch, Batch)
        ]
        self.pool_column = int(np.argsort(order)[-1]) if self.pool else None

        amounts = np.concatenate([variables.amounts for variables in sets])
        self.reals, usage_columns = Reals(self._sets, self.n_var), UsageColumns(system)
        if self.reals:
            usage_columns.are_computed = [True] * len(usage_columns.names)
        self.resources = Resources(
            usage_columns, amounts, max(variables.most_repeats for variables in sets)
        )
        for variables in sets:
            variables.count_in(self.resources)
        # Whether anything uses each resource, and the least that any design does.
        self.is_used: Bools = amounts.max(axis=0) > 0
        self.least_usage: Floats = np.sum([variables.least_usage() for variables in sets], axis=0)

    # Between vectors and designs.

    def normalise(self, vectors: ArrayLike) -> Ints:
        """The valid design that each row stands for, so that any box of numbers can be searched."""
        designs = whole_numbers(np.asarray(vectors))
        for variables, columns in self._sets:
            part = designs[:, columns]
            variables.normalise(part)
            designs[:, columns] = part
        return designs

    def designs_of(self, vectors: ArrayLike) -> Ints:
        """The same for vectors of the pymoo problem, which hold real values as they are."""
        return self.normalise(self.reals.from_pymoo(vectors))

    def decisions(self, vector: Ints) -> list[Decisions]:
        """Each subsystem's decisions."""
        found: dict[int, Decisions] = {}
        for batch, columns in self.placed:
            found.update(zip(batch.positions.tolist(), batch.decode(vector[columns]), strict=True))
        return [found[position] for position in range(self.size)]

    def pool_size(self, vector: Ints) -> int | None:
        return None if self.pool_column is None else int(vector[self.pool_column])

    def decode(self, vector: Ints) -> Design:
        return design_from(self.decisions(vector), self.pool_size(vector))

    def encode(self, design: Design, complete: bool = False) -> Ints:
        """The vector of a design that a user gives, checked. It may break limits and bounds.

        If `complete`, the decisions that it leaves out take their smallest values.
        """
        smallest_pool = int(self.pool.smallest(None)[0]) if self.pool and complete else None
        decisions, pool = given_decisions(self.system, design, smallest_pool)
        vector = np.full(self.n_var, pool or 0)
        for batch, columns in self.placed:
            given = [decisions[position] for position in batch.positions]
            if complete:
                given = [batch.default_decisions(i) | stated for i, stated in enumerate(given)]
            vector[columns] = batch.encode(given)
        return vector

    def assemble(self, values: Ints) -> Ints:
        """The designs made of options, given their `values` by design and subsystem. No pool."""
        designs = np.zeros((*values.shape[:-2], self.n_var), dtype=np.int64)
        for batch, columns in self.placed:
            designs[..., columns] = values[..., batch.subsystem, batch.slot]
        return designs

    def broken_bounds(self, vector: Ints) -> Iterator[str]:
        for variables, columns in self._sets:
            yield from variables.broken_bounds(vector[columns])

    # What designs use.

    def usage(self, designs: Ints) -> Floats:
        """What each design (row) uses of each resource, in the units of `resources`."""
        first, columns = self._sets[0]
        used = first.usage(designs[:, columns])
        for variables, columns in self._sets[1:]:
            used += variables.usage(designs[:, columns])
        return used

    @cached_property
    def step_usage(self) -> Floats:
        """The least that growing each variable (row) can add to the use of each resource."""
        return self.uncut_box().step_usage

    def amounts_used(self, designs: Ints, columns: Sequence[int]) -> Floats:
        """What each design (row) uses of some resources, in the user's units."""
        amounts: Floats = (self.usage(designs) / self.resources.scale)[:, list(columns)]
        return amounts

    def used(self, vector: Ints, column: int) -> float:
        return float(self.usage(vector[None])[0, column])

    def exact_usage(self, vector: Ints) -> dict[str, Decimal]:
        """What one design uses of each resource, as its author would add it up."""
        names, resources = self.resources.names, self.resources.columns.resources
        return {name: self._exact(vector, names.index(name)) for name in resources}

    def _exact(self, vector: Ints, column: int) -> Decimal:
        with localcontext(prec=200):
            terms = (
                variables.usage_terms(vector[columns], column) for variables, columns in self._sets
            )
            return sum((term for of_set in terms for term in of_set), Decimal(0))

    def overrun(self, designs: Ints, usage: Floats) -> Floats:
        """Use less limit, for each design and limited resource. Its sign is exact."""
        resources, limited = self.resources, self.resources.limited
        stated, is_rounded = resources.stated[limited], ~resources.whole[limited]
        over: Floats = usage[:, limited] / resources.scale[limited] - stated
        if is_rounded.any():
            close = (np.abs(over) <= 2 * ROUNDING * stated) & is_rounded
            for row, place in zip(*np.nonzero(close), strict=True):
                over[row, place] = self._exact(designs[row], limited[place]) - decimal(
                    stated[place]
                )
        return over

    def fits(self, vector: Ints) -> bool:
        return bool((self.overrun(vector[None], self.usage(vector[None])) <= 0).all())

    def smallest_design(self, column: int | None = None) -> Ints:
        """The design that uses least of one resource, or else the least share of all limits."""
        vector = np.empty(self.n_var, dtype=np.int64)
        for variables, columns in self._sets:
            vector[columns] = variables.smallest(column)
        return vector

    def refuse_unbounded(self, *charged: str | None) -> None:
        """Refuse a system in which something could grow for ever. Objectives charge some uses."""
        resources = self.resources
        is_charged = np.isfinite(resources.stated)
        for name in filter(None, charged):
            is_charged[resources.columns.of_objective(name)] = True
        for variables, _ in self._sets:
            variables.refuse_unbounded(is_charged)

    # The subsystems' figures.

    def figures(self, designs: Ints, remember: bool = False) -> tuple[Floats, Floats]:
        """A and U of each subsystem (column) on its own, in each design (row).

        To `remember` pays over a search, and needs the search's box.
        """
        sources = self._remembering if remember else [batch.figures for batch in self.batches]
        if len(self.placed) == 1:
            return sources[0](designs[:, self.placed[0][1]])
        up, down = np.empty((2, len(designs), self.size))
        for source, (batch, columns) in zip(sources, self.placed, strict=True):
            up[:, batch.positions], down[:, batch.positions] = source(designs[:, columns])
        return up, down

    def figures_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> tuple[Floats, Floats]:
        """A and U of each subsystem (row) of one design, in each world (column)."""
        up, down = np.empty((2, worlds.count, self.size))
        for batch, columns in self.placed:
            figures = batch.figures_in(uncertainty, worlds, design[columns])
            up[:, batch.positions], down[:, batch.positions] = figures
        return up.T, down.T

    @cached_property
    def _remembering(self) -> list[FigureSource]:
        pairs = zip(self.batches, self.box.boxes, strict=False)
        return [batch.remembered_figures(box) for batch, (box, _) in pairs]

    def what_if(self, change: WhatIf) -> "Space":
        """The same space, whose figures are those after a change."""
        changed = copy.copy(self)
        changed.placed = [(batch.what_if(change), columns) for batch, columns in self.placed]
        changed.batches = [batch for batch, _ in changed.placed]
        if REPAIRMAN in change.without:
            changed.pool_column = None
        return changed

    # A system with a pool or a demand has one batch, which has that ability.

    @property
    def pooling(self) -> Pooling:
        (batch,) = self.batches
        assert batch.pooling
        return batch.pooling

    @property
    def carrying(self) -> Carrying:
        (batch,) = self.batches
        assert batch.carrying
        return batch.carrying

    def most_in_repair(self, designs: Ints) -> Ints:
        """For each design and subsystem, the most components that can want the pool at once."""
        return self.pooling.most_in_repair(designs[..., self.placed[0][1]])

    def repair_loads(self, designs: Ints, remember: bool) -> list[RepairLoad]:
        """What each subsystem asks of the pool."""
        return self.pooling.repair_loads(designs[:, self.placed[0][1]], remember)

    def repair_loads_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> list[RepairLoad]:
        """The same for one design, with a column for each world."""
        return self.pooling.repair_loads_in(uncertainty, worlds, design[self.placed[0][1]])

    def carried(self, designs: Ints, remember: bool = False) -> list[tuple[Carried, Ints]]:
        """For each subsystem, what its distinct options carry, and each design's among those."""
        by_repairs = self.pool_column is not None
        return self.carrying.carried(designs[:, self.placed[0][1]], by_repairs, remember)

    def full_amounts(self, design: Ints) -> Ints:
        """What each subsystem of one design carries while nothing is failed."""
        return self.carrying.full_amounts(design[self.placed[0][1]])

    # How far the variables go.

    @cached_property
    def box(self) -> SearchBox:
        """The range that a search covers: what the limits afford, and the models find useful."""
        return self._box(self._scope(_MARGIN_FOR_CONSTRAINTS if self._constrained else 0))

    @property
    def cuts_hold(self) -> bool:
        """Whether a design that `box` leaves out, as of no help, is sure to be no better.

        A model speaks for one subsystem on its own, not for a shared crew, nor for constraints.
        """
        depends_on_others = self._constrained or (self.pool and len(self.every_copy) > 1)
        return not depends_on_others and all(batch.cuts_hold for batch in self.batches)

    def uncut_box(self, limits: Floats | None = None) -> SearchBox:
        """All that the limits afford, whether it helps or not."""
        return self._box(self._scope(MAX_COMPONENTS, limits))

    def _scope(self, margin: int = 0, limits: Floats | None = None) -> Scope:
        limits = self.resources.limits if limits is None else limits
        slack = limits - self.least_usage
        return Scope(limits, slack, margin, self.pool.largest(slack) if self.pool else None)

    def _box(self, scope: Scope) -> SearchBox:
        boxes = [(batch.box(scope), columns) for batch, columns in self.placed]
        if self.pool:
            # No more repairmen than can ever be busy, unless a constraint may ask for them.
            busy = self.pooling.most_in_repair_within(boxes[0][0])
            spare = scope.margin if self._constrained else 0
            largest = min(scope.largest_pool or 0, busy + spare)
            boxes.append((self.pool.box(replace(scope, largest_pool=largest)), self._sets[-1][1]))
        return SearchBox(boxes, scope)

    # Options, for the methods that prove.

    def every_option(self, box: SearchBox) -> Options:
        """Each subsystem's options within `box`, but for those that no design can afford."""
        pairs = zip(self.batches, box.boxes, strict=False)
        tables = [batch.listing.every_option(box.scope, part) for batch, (part, _) in pairs]
        return joined_options(tables)[0]

    def options_within(self, allowances: Floats, most_rows: int) -> list[CarryingOptions]:
        """Under a demand, each subsystem's options up to its allowance beyond its least use."""
        return self.carrying.options_within(Scope(self.resources.limits, allowances), most_rows)

    def pooled_shortlist(
        self, depths: Ints, subsystems: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> dict[int, PooledOptions]:
        """Under a pooled crew, some subsystems' options down to their depths, if all have some."""
        return self.pooling.shortlist(self._scope(), depths, subsystems, most_rows, check_time)

    def shortlist(self, depths: Ints, most_rows: int, check_time: Callable[[], None]) -> Shortlist:
        """Each subsystem's options down to its depth, and stand-ins for the rest."""
        scope = self._scope()
        return joined_shortlists(
            [
                batch.listing.shortlist(scope, depths[batch.positions], most_rows, check_time)
                for batch in self.batches
            ]
        )
