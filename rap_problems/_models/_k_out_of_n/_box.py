"""The range of the built-in model's variables, and the steps within it."""

import numpy as np

from ..._core import Bools, Floats, Ints, Random
from ..._keys._sizes import MAX_COMPONENTS
from .._resources import affordable
from .._variables import Scope, SwitchingBox
from ._claims import Growth, extra_spares, useful_values
from ._layout import Layout
from ._usage import Usage

# Where types mix, the chance that a switch changes all components of a type, not just one.
_WHOLE_SWITCH = 0.4


class KOutOfNBox(SwitchingBox):
    """Counts go as far as the limits afford and as they help. Crews follow their components."""

    def __init__(self, layout: Layout, usage: Usage, units: Floats, scope: Scope) -> None:
        self._layout, member = layout, layout.count_member
        counts = _highest_counts(layout, usage, scope)
        # The most components of each member.
        self.most: Ints = np.maximum.reduceat(counts, layout.first_count)
        installed = layout.installed[member, layout.count_type]
        if layout.mixing:
            together = np.add.reduceat(counts, layout.first_count)
            self.most = np.minimum(together, usage.affordable_totals(scope))
        low, high = (
            [np.where(layout.n_types[member] > 1, installed, layout.fewest[member])],
            [counts],
        )
        if layout.dedicated:
            low.append(layout.min_crew)
            high.append(np.minimum(usage.affordable_crews(scope), layout.crew_ceiling(self.most)))
        for further, of_one in zip(layout.further, usage.of_further, strict=True):
            members = further.members
            useful = useful_values(layout, further, members, self.most[members]) + scope.margin
            extra = np.maximum(affordable(scope.slack, of_one[members]), 0)
            low.append(further.low[members])
            high.append(np.minimum(np.minimum(low[-1] + extra, further.high[members]), useful))
        super().__init__(np.concatenate(low), np.concatenate(high), units)
        self._has_rivals = layout.may_add.sum(axis=1) > 1
        self.switchable = int(self._has_rivals.sum())
        if layout.dedicated:
            self.followers = np.arange(layout.n_var)[layout.crew_columns]
            self.companions[layout.count_columns] = self.followers[member]

    def normalise(self, designs: Ints) -> None:
        self._layout.normalise(designs)

    def can_grow(self, designs: Ints) -> Bools:
        layout, totals = self._layout, self._layout.totals(designs)
        allowed = super().can_grow(designs)
        if layout.dedicated:
            crews = layout.crew_columns
            allowed[:, crews] &= designs[:, crews] < totals - layout.suspended
        if layout.typed:
            counts = layout.count_columns
            allowed[:, counts] &= (totals < self.most)[:, layout.count_member]
            if not layout.mixing:
                allowed[:, counts] &= designs[:, counts] > 0
        return allowed

    def can_shrink(self, designs: Ints) -> Bools:
        layout, allowed = self._layout, super().can_shrink(designs)
        if layout.typed:
            has_spare = layout.totals(designs) > layout.fewest
            allowed[:, layout.count_columns] &= has_spare[:, layout.count_member]
        return allowed

    def follower_ceilings(self, designs: Ints) -> Ints:
        return self._layout.crew_ceiling(self._layout.totals(designs))

    def switch(self, designs: Ints, random: Random) -> Ints:
        """Change one or all components of a type to another type."""
        layout, rows = self._layout, np.arange(len(designs))
        added = designs[:, layout.count_columns] - self.low[layout.count_columns]
        # A type with none to change is taken only as a last resort, and nothing then changes.
        present = np.where(added > 0, 1, 1e-30) * self._has_rivals[layout.count_member]
        source = (present * random.random(present.shape)).argmax(axis=1)
        member = layout.count_member[source]
        other_type = layout.count_type[source] + random.integers(1, layout.n_types[member])
        target: Ints = layout.first_count[member] + other_type % layout.n_types[member]
        count = added[rows, source]
        if layout.mixing:
            count = np.where(random.random(len(rows)) < _WHOLE_SWITCH, count, np.minimum(count, 1))
        designs[rows, source] -= count
        designs[rows, target] += count
        return target

    def random_starts(self, count: int, random: Random) -> tuple[Ints, Bools]:
        layout, designs = self._layout, np.tile(self.low, (count, 1))
        chosen = layout.first_count + random.integers(layout.n_types, size=(count, layout.size))
        counts = np.where(layout.n_types > 1, self.low[chosen] - layout.installed_totals, 0)
        np.put_along_axis(designs, chosen, counts + layout.fewest, axis=1)
        may_grow = designs > 0
        np.put_along_axis(may_grow, chosen, True, axis=1)
        for further in layout.further:
            columns, is_count = further.columns, further.behaviour.decision is not None
            may_grow[:, columns] = is_count
            if not is_count:
                designs[:, columns] = random.integers(
                    self.high[columns] + 1, size=designs[:, columns].shape
                )
        return designs, may_grow

    def high_with(self, most_components: int) -> Ints:
        layout, high = self._layout, self.high.copy()
        allowed = np.clip(most_components, layout.fewest, layout.most)
        high[layout.count_columns] = allowed[layout.count_member]
        return high


def _highest_counts(layout: Layout, usage: Usage, scope: Scope) -> Ints:
    most = usage.affordable_counts(scope)
    if scope.margin >= MAX_COMPONENTS:
        return most
    margins = np.full(layout.size, scope.margin) + extra_spares(layout)
    if layout.pooled:
        # Spares must also outlast the queue that the others' components can form.
        queues = layout.fewest - layout.suspended - 1
        margins += queues @ layout.copies - queues
    fewest = layout.fewest[layout.count_member]
    useful = Growth(layout, usage, scope).useful_counts(np.maximum(most, fewest))
    highest: Ints = np.minimum(useful + margins[layout.count_member], most)
    return highest
