"""The pymoo problem that every structure extends."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.problem import ElementwiseProblem, LoopedElementwiseEvaluation
from pymoo.core.variable import Integer

from .._arrays import Floats, Ints
from .._description._design import Design
from .._description._system import System
from .._errors import InputError
from .._space import Space
from .._structures import Formula, Pooled, Structure
from .._structures._grouping import Grouping
from ._scorer import Scorer, Scores

# The methods through which a subclass can change what pymoo learns of a design.
_EVALUATION_METHODS = ("_evaluate", "_evaluate_elementwise", "do", "evaluate")


class RedundancyProblem(ElementwiseProblem):
    """The choice of each subsystem's decisions in a `System`, as a pymoo problem.

    The variables are integers. The objective is the loss, -ln A, or the cost that the system
    asks to minimise. There is one constraint for each limit, use / limit - 1 <= 0; then the
    structure's own; and a last one for the target if there is one. A structure is a subclass that
    defines `system_availability`.
    """

    def __init__(self, system: System, **options: Any) -> None:
        self.system = system
        self._grouping = Grouping(system) if system.groups else None
        structure = self._make_structure()
        if system.crews == "pooled" and not structure.serves_pool:
            structure = Pooled(structure)
        has_constraints = self._overrides("constraints")
        space = Space(system, has_constraints or self._overrides(*_EVALUATION_METHODS))
        self._scorer = Scorer(
            space, structure, self.constraints if has_constraints else None, self._grouping
        )
        super().__init__(n_var=space.n_var, vtype=int, **options)
        # Evaluating one given design needs none of these, so they are found when first asked for.
        del self.xl, self.xu, self.n_ieq_constr
        # When set, it scores every batch in place of the scorer; this is how a run is metered.
        self._meter: Callable[[Ints], Scores] | None = None

    def system_availability(self, a: Floats) -> Floats:
        """The system's availability, where `a[j]` holds subsystem j's for each design."""
        raise NotImplementedError("a structure must define system_availability(self, a)")

    def system_unavailability(self, a: Floats, u: Floats) -> Floats:
        """1 - A. Override it to keep full precision near A = 1; `u[j]` is 1 - `a[j]`, exactly."""
        down: Floats = np.maximum(1 - np.asarray(self.system_availability(a), dtype=float), 0)
        return down

    def constraints(self, design: Design) -> Sequence[float]:
        """Override it to give numbers that must all be at most 0 in a feasible design."""
        return ()

    def decode(self, x: ArrayLike | Mapping[str, int]) -> Design:
        """The design that the variables `x` stand for."""
        vector = self._as_vector(x)
        if vector is None or np.size(vector) != self.n_var:
            raise InputError(
                f"decode takes the {self.n_var} variables of one design; "
                "pymoo gives None when it found no feasible one."
            )
        space = self._scorer.space
        return space.decode(space.normalise(vector)[0])

    def encode(self, design: Design) -> Ints:
        """The variables of a design, which is the inverse of `decode`."""
        return self._scorer.space.encode(design)

    @cached_property
    def xl(self) -> Floats:
        return self._scorer.space.box.low.astype(float)

    @cached_property
    def xu(self) -> Floats:
        return self._scorer.space.box.high.astype(float)

    @cached_property
    def n_ieq_constr(self) -> int:
        return self._scorer.count_constraints()

    @cached_property
    def vars(self) -> dict[str, Integer]:
        """The variables by name, as pymoo's mixed-variable algorithms take them."""
        bounds = zip(self.xl.astype(int).tolist(), self.xu.astype(int).tolist(), strict=True)
        return {f"x{column}": Integer(bounds=pair) for column, pair in enumerate(bounds)}

    def do(self, X: Any, return_values_of: list[str], *args: Any, **kwargs: Any) -> Any:
        """pymoo's evaluation of a population. Named variables are first put in order."""
        if isinstance(X, Mapping):
            X = [X]
        if len(X) and isinstance(X[0], Mapping):
            X = np.array([self._as_vector(x) for x in X])
        return super().do(X, return_values_of, *args, **kwargs)

    def _as_vector(self, x: Any) -> Any:
        if not isinstance(x, Mapping):
            return x
        return [x[name] for name in self.vars] if x.keys() == self.vars.keys() else None

    def _evaluate(self, x: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        scores = self._look_at(x)
        out["F"], out["G"] = scores.value[0], scores.constraints[0]

    def _evaluate_elementwise(
        self, X: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any
    ) -> None:
        if self._runs_in_a_loop() and not self._overrides("_evaluate"):
            # Nobody has asked to see each design, so numpy may score the population at once.
            scores = self._look_at(X)
            out["F"], out["G"] = scores.value, scores.constraints
        else:
            super()._evaluate_elementwise(X, out, *args, **kwargs)

    def _look_at(self, vectors: ArrayLike) -> Scores:
        designs = self._scorer.space.normalise(vectors)
        return self._meter(designs) if self._meter else self._scorer.score(designs, remember=True)

    def _runs_in_a_loop(self) -> bool:
        return isinstance(self.elementwise_runner, LoopedElementwiseEvaluation)

    def _overrides(self, *methods: str) -> bool:
        """Whether a subclass, or this very object, has its own version of any of the methods."""
        for name in methods:
            own = self.__dict__.get(name, getattr(type(self), name))
            if callable(own) and own is not getattr(RedundancyProblem, name):
                return True
        return False

    def _make_structure(self) -> Structure:
        refuse_series_rules(self.system)
        if self.system.groups:
            raise InputError(
                f"groups are given, but structure {self.system.structure!r} has a formula of its "
                "own; drop the one or the other."
            )
        precise = self.system_unavailability if self._overrides("system_unavailability") else None
        return Formula(self.system.structure, self.system_availability, precise)


def refuse_series_rules(system: System) -> None:
    """Refuse the rule that holds for series systems alone."""
    if system.shutoff == "system":
        raise InputError(
            f'shutoff = "system" is for series systems, not for structure {system.structure!r}.'
        )
