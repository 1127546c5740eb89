"""All the options of one subsystem with a user's model."""

import copy
import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from ..._core import Floats, InputError, Ints, look_at_clock
from ..._keys._component import component_uses
from ..._keys._declarations import Decisions
from ..._uncertainty import Averaging, Worlds
from .._options import MAX_OPTIONS, refuse_too_many
from .._resources import UsageColumns, as_typed
from ._asking import CheckedModel
from ._decision import Decision
from ._real_decision import RealDecision

# A model's own usage may fall again, so the default range of components ends only after at least
# this many counts in a row that the limits do not afford.
_LOOK_AHEAD = 100
# A table lists this many values of a subsystem's only real decision, and fewer of each of several.
_SAMPLES = 5


class OptionTable:
    """A subsystem's options, with the usage of each and the figures of those asked about so far.

    The options are in the order of `itertools.product` over the decisions. Of a real decision
    it lists only a few values, which show what is light and what a step takes.
    """

    def __init__(self, model: CheckedModel, columns: UsageColumns, copies: int) -> None:
        self.model, self._columns, self._copies = model, columns, copies
        self.decisions = model.decisions()
        self._compute: Callable[[Decisions], tuple[float, float]] = model.figures
        # The figures are kept by option, so that a problem with other limits can share them.
        self.known_figures: dict[tuple[int, ...], tuple[float, float]] = {}
        if not model.has_own_decisions:
            self.decisions, self.amounts = self._affordable_counts(columns.stated)
        self.reals = [each for each in self.decisions if isinstance(each, RealDecision)]
        ranges = [each.samples(max(_SAMPLES + 1 - len(self.reals), 2)) for each in self.decisions]
        self.shape = [len(listed) for listed in ranges]
        refuse_too_many(math.prod(self.shape), MAX_OPTIONS)
        for real in self.reals:
            self._try_ends(real)
        self.values: Ints = np.array(list(itertools.product(*ranges)), dtype=np.int64)
        if model.has_own_decisions:
            self.amounts = self.usage(self.values.tolist())

    def option(self, variables: Sequence[int]) -> Decisions:
        pairs = zip(self.decisions, variables, strict=False)
        return {decision.name: decision.value(variable) for decision, variable in pairs}

    def usage(self, options: Sequence[Sequence[int]]) -> Floats:
        """What each option (row), given by its variables, uses in all its copies."""
        return self._columns.widened(as_typed(np.array([*map(self.asked_usage, options)])))

    def asked_usage(self, variables: Sequence[int]) -> list[float]:
        """The same of one option, as the model's arithmetic leaves it."""
        amounts = self.model.usage(self.option(variables), self._columns.resources)
        return [amount * self._copies for amount in amounts]

    def figures(self, variables: Sequence[int]) -> tuple[float, float]:
        """A and U of an option, which the model computes once."""
        key = tuple(variables[: len(self.decisions)])
        if key not in self.known_figures:
            look_at_clock()
            self.known_figures[key] = self._compute(self.option(key))
        return self.known_figures[key]

    def figures_in(self, worlds: Worlds, variables: Sequence[int]) -> list[tuple[float, float]]:
        """A and U of an option in each world."""
        return [
            self.figures(variables)
            if model is self.model
            else model.figures(self.option(variables))
            for model in self.model.in_worlds(worlds)
        ]

    def averaged(self, averaging: Averaging, position: int) -> "OptionTable":
        """The table whose options have their mean figures."""
        kinds = len(self.model.subsystem.types)
        # Only the model knows which types an option uses, so any may be mixed.
        rule = averaging.rule(position, range(kinds) if kinds > 1 else ())
        if len(rule.weights) == 1:
            return self
        models = self.model.in_worlds(rule.worlds)

        def mean(option: Decisions) -> tuple[float, float]:
            figures = []
            for model in models:
                averaging.check_time()
                figures.append(model.figures(option))
            up, down = (rule.weights @ figures).tolist()
            return up, down

        table = copy.copy(self)
        table._compute, table.known_figures = mean, {}
        return table

    def _try_ends(self, real: RealDecision) -> None:
        """A search may reach an end of a range late or never, so a fault there must show now."""
        for end, variable in ("lower", real.low), ("upper", real.high):
            variables = [
                variable if each is real else (each.low + each.high) // 2 for each in self.decisions
            ]
            try:
                self.usage([variables])
                self.figures(variables)
            except InputError as error:
                raise InputError(
                    f"{str(error).rstrip('.')}. There decision {real.name!r} is at the {end} end "
                    "of its range, and a model must answer at both ends."
                ) from error.__cause__

    def _affordable_counts(self, limits: Floats) -> tuple[list[Decision | RealDecision], Floats]:
        """The default decision, cut to what the limits afford, and the usage of each count."""
        (components,), subsystem = self.decisions, self.model.subsystem
        assert isinstance(components, Decision)
        counts = np.array(components.values)[:, None]
        if self.model.has_own_usage:
            parts = []
            for start in range(0, len(counts), _LOOK_AHEAD):
                parts.append(self.usage(counts[start : start + _LOOK_AHEAD].tolist()))
                if not (parts[-1] <= limits).all(axis=1).any():
                    break
            amounts = np.concatenate(parts)
        else:
            each = self._columns.amounts_of([component_uses(subsystem, subsystem)]) * self._copies
            amounts = as_typed(self.usage(counts[:1].tolist()) + (counts - counts[0]) * each)
        kept = np.flatnonzero((amounts <= limits).all(axis=1)).max(initial=0) + 1
        return [Decision(components.name, components.values[:kept])], amounts[:kept]
