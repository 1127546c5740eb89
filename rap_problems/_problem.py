"""The pymoo problem that every structure extends."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.problem import ElementwiseProblem, LoopedElementwiseEvaluation

from ._arrays import Floats, Ints
from ._bounds import Bounds, find_bounds
from ._chain import design_availabilities, loss_of
from ._design import Design
from ._errors import InputError
from ._fields import decimal
from ._layout import Layout
from ._lookup import Lookup
from ._resources import Resources
from ._system import System, minimised_resource

# Rounding must not turn away a design that meets its target exactly.
_TARGET_SLACK = 1e-12
# Below this, 1 - A has fewer than six good digits.
_FEW_DIGITS = 1e-10


class Figures(NamedTuple):
    """The system's long-run figures, with one value for each design."""

    availability: Floats
    unavailability: Floats
    loss: Floats


class Scores(NamedTuple):
    """What a search learns of each design. Among equal values, the smaller `tie` wins."""

    designs: Ints
    value: Floats
    constraints: Floats
    tie: Floats


class RedundancyProblem(ElementwiseProblem):
    """The choice of components and repairmen for a `System`, as a pymoo problem.

    The variables are integers. The objective is the loss, -ln A, or the cost that the system
    asks to minimise. There is one constraint for each limit, use / limit - 1 <= 0, and a last one
    for the target if there is one. A structure is a subclass that defines `system_availability`.
    """

    def __init__(self, system: System, **options: Any) -> None:
        self.system = system
        self._check_rules()
        self._layout = Layout(system)
        self._resources = resources = Resources(self._layout)
        super().__init__(
            n_var=self._layout.n_var,
            n_ieq_constr=len(resources.limited) + (system.target is not None),
            vtype=int,
            **options,
        )
        # Evaluating one given design needs no bounds, so they are found when first asked for.
        del self.xl, self.xu
        stated = resources.stated[resources.limited]
        self._limit_sizes = np.where(stated > 0, stated, 1.0)
        self._minimised = minimised_resource(system)
        self._cost_column = resources.names.index(self._minimised or "cost")
        self._downtime_price = (system.downtime_cost or 0.0) * (system.horizon or 0.0)
        if system.objective != "total-cost":
            self._downtime_price = 0.0
        self._target_loss = math.inf
        if system.target is not None:
            self._target_loss = -float(decimal(system.target).ln()) * (1 + _TARGET_SLACK)
        # When set, it scores every batch in place of `_score`; this is how a run is metered.
        self._meter: Callable[[Ints], Scores] | None = None

    def system_availability(self, a: Floats) -> Floats:
        """The system's availability, where `a[j]` holds subsystem j's for each design."""
        raise NotImplementedError("a structure must define system_availability(self, a)")

    def system_unavailability(self, a: Floats, u: Floats) -> Floats:
        """1 - A. Override it to keep full precision near A = 1; `u[j]` is 1 - `a[j]`, exactly."""
        down: Floats = np.maximum(1 - np.asarray(self.system_availability(a), dtype=float), 0)
        return down

    def decode(self, x: ArrayLike) -> Design:
        """The design that the variables `x` stand for."""
        if x is None or np.size(x) != self.n_var:
            raise InputError(
                f"decode takes the {self.n_var} variables of one design; "
                "pymoo gives None when it found no feasible one."
            )
        return self._layout.decode(self._layout.normalise(x)[0])

    @cached_property
    def xl(self) -> Floats:
        return self._bounds.low.astype(float)

    @cached_property
    def xu(self) -> Floats:
        return self._bounds.high.astype(float)

    @cached_property
    def _bounds(self) -> Bounds:
        return find_bounds(self._resources)

    @cached_property
    def _lookup(self) -> Lookup:
        return Lookup(self._layout, self._bounds)

    def _evaluate(self, x: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        scores = self._look_at(self._layout.normalise(x))
        out["F"], out["G"] = scores.value[0], scores.constraints[0]

    def _evaluate_elementwise(
        self, X: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any
    ) -> None:
        if self._takes_batches():
            scores = self._look_at(self._layout.normalise(X))
            out["F"], out["G"] = scores.value, scores.constraints
        else:
            super()._evaluate_elementwise(X, out, *args, **kwargs)

    def _takes_batches(self) -> bool:
        """Whether numpy may score a population at once: nobody asked to see each design."""
        return (
            type(self)._evaluate is RedundancyProblem._evaluate
            and "_evaluate" not in vars(self)
            and isinstance(self.elementwise_runner, LoopedElementwiseEvaluation)
        )

    def _look_at(self, designs: Ints) -> Scores:
        return (self._meter or self._score)(designs)

    def _score(self, designs: Ints) -> Scores:
        return self._scores_from(designs, self._figures(designs, self._lookup))

    def _scores_from(self, designs: Ints, figures: Figures) -> Scores:
        resources, column = self._resources, self._cost_column
        cost = designs @ resources.units[:, column] / resources.scale[column]
        constraints = resources.overrun(designs) / self._limit_sizes
        if self._minimised is None:
            return Scores(designs, figures.loss, constraints, cost)
        if self.system.target is not None:
            miss = np.log(np.maximum(figures.loss, 1e-300) / self._target_loss)
            constraints = np.column_stack([constraints, miss])
        value = cost + self._downtime_price * figures.unavailability
        return Scores(designs, value, constraints, figures.loss)

    def _figures(self, designs: Ints, lookup: Lookup | None = None) -> Figures:
        up, down = lookup(designs) if lookup else design_availabilities(self._layout, designs)
        return self._combine(up.T, down.T)

    def _combine(self, a: Floats, u: Floats) -> Figures:
        """The system's figures from its subsystems', with a plug-in's answers checked."""
        structure = f"structure {self.system.structure!r}"
        precise = self._has_precise_unavailability()
        try:
            up = np.asarray(self.system_availability(a), dtype=float)
            down = np.asarray(self.system_unavailability(a, u), dtype=float) if precise else 1 - up
        except Exception as error:
            raise InputError(
                f"{structure} failed on a system of {len(a)} subsystems: "
                f"{type(error).__name__}: {error}"
            ) from error
        for values in (up, down):
            if values.shape != a.shape[1:] or not (np.abs(values - 0.5) <= 0.5 + 1e-9).all():
                raise InputError(f"{structure} must give one value from 0 to 1 for each design.")
        if (np.abs(up + down - 1) > 1e-6).any():
            raise InputError(f"{structure}: its availability and unavailability must add up to 1.")
        up, down = np.clip(up, 0, 1), np.clip(down, 0, 1)
        return Figures(up, down, loss_of(up, down))

    def _has_precise_unavailability(self) -> bool:
        return type(self).system_unavailability is not RedundancyProblem.system_unavailability

    def _subsystem_figures(self, design: Ints) -> tuple[Floats, Floats]:
        """A and U of each subsystem of one design."""
        up, down = design_availabilities(self._layout, design[None])
        return up[0], down[0]

    def _downtime_weights(self, up: Floats, down: Floats) -> Floats:
        """Each subsystem's part in the downtime: how much would go if it never failed."""
        removed = np.empty(len(up))
        for start in range(0, len(up), 200):
            perfect = np.arange(len(up))[:, None] == np.arange(start - 1, min(start + 200, len(up)))
            perfect[:, 0] = False
            a, u, _ = self._combine(
                np.where(perfect, 1, up[:, None]), np.where(perfect, 0, down[:, None])
            )
            removed[start : start + 200] = u[0] - u[1:] if u[0] < 0.5 else a[1:] - a[0]
        return np.maximum(removed, 0)

    def _precision_notes(self, unavailability: float) -> list[str]:
        if self._has_precise_unavailability() or unavailability >= _FEW_DIGITS:
            return []
        return [
            f"Structure {self.system.structure!r} gives the unavailability as 1 - A, which has "
            "run out of digits here, so close designs cannot be told apart. "
            "Define system_unavailability(a, u) for full precision."
        ]

    def _check_rules(self) -> None:
        """Refuse the rules that hold for series systems alone."""
        for key, value in (("shutoff", "system"), ("crews", "pooled")):
            if getattr(self.system, key) == value:
                raise InputError(
                    f'{key} = "{value}" is for series systems, '
                    f"not for structure {self.system.structure!r}."
                )
