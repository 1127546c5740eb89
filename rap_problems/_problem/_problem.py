"""The pymoo problem that every structure extends.

A user's subclass may take any name. So rapopt's own attributes start with `_rapopt_`, its helpers
are functions, and it never calls `encode` or `decode` itself.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.problem import ElementwiseProblem, LoopedElementwiseEvaluation
from pymoo.core.variable import Integer, Real

from .._core import Floats, InputError, Ints
from .._description._design import Design
from .._description._system import System, copies_or_events
from .._space import Space
from .._structures import Events, Formula, Pooled, Structure
from .._structures._grouping import Grouping
from ._constraints import Constraints, takes_a_design
from ._scorer import Scorer, Scores

# The methods through which a subclass can change what pymoo learns of a design.
_EVALUATION_METHODS = ("_evaluate", "_evaluate_elementwise", "do", "evaluate")


class RedundancyProblem(ElementwiseProblem):
    """The choice of each subsystem's decisions in a `System`, as a pymoo problem.

    The variables are integers, but for a model's real decisions. The objective is the loss, -ln A,
    or the cost that the system asks to minimise. There is one constraint for each limit,
    use / limit - 1 <= 0; then the structure's own; and a last one for the target if there is one.
    A structure is a subclass that defines `system_availability`.
    """

    # The columns of the resources whose uses are further objectives.
    _rapopt_traded: Sequence[int] = ()

    def __init__(self, system: System, **options: Any) -> None:
        self.system = system
        self._rapopt_events = events = Events(system)
        has_gates = system.groups or events.at_sites
        self._rapopt_grouping = Grouping(system, events.at_sites) if has_gates else None
        structure = self._rapopt_structure()
        if isinstance(structure, Formula) and (what := copies_or_events(system)):
            raise InputError(
                f"{what} cannot be used with structure {system.structure!r}, which has a formula "
                "of its own; describe the plant by groups, paths or edges."
            )
        if system.crews == "pooled" and not structure.serves_pool:
            structure = Pooled(structure)
        method = self.constraints if overrides(self, "constraints") else None
        space = Space(system, takes_a_design(method) or has_own_evaluation(self))
        constraints = Constraints(space, method)
        self._rapopt_scorer = Scorer(space, structure, constraints, self._rapopt_grouping, events)
        super().__init__(n_var=space.n_var, vtype=float if space.reals else int, **options)
        # Evaluating one given design needs none of these, so they are found when first asked for.
        del self.xl, self.xu, self.n_ieq_constr
        # When set, it scores every batch in place of the scorer; this is how a run is metered.
        self._rapopt_meter: Callable[[Ints], Scores] | None = None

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

    def decode(self, x: ArrayLike | Mapping[str, float]) -> Design:
        """The design that the variables `x` stand for."""
        vector = _as_vector(self, x)
        if vector is None or np.size(vector) != self.n_var:
            raise InputError(
                f"decode takes the {self.n_var} variables of one design; "
                "pymoo gives None when it found no feasible one."
            )
        space = self._rapopt_scorer.space
        return space.decode(space.designs_of(vector)[0])

    def encode(self, design: Design) -> Ints | Floats:
        """The variables of a design, which is the inverse of `decode`."""
        space = self._rapopt_scorer.space
        return space.reals.for_pymoo(space.encode(design))

    @cached_property
    def xl(self) -> Floats:
        space = self._rapopt_scorer.space
        return space.reals.for_pymoo(space.box.low).astype(float)

    @cached_property
    def xu(self) -> Floats:
        space = self._rapopt_scorer.space
        return space.reals.for_pymoo(space.box.high).astype(float)

    @cached_property
    def n_ieq_constr(self) -> int:
        return self._rapopt_scorer.count_constraints()

    @cached_property
    def vars(self) -> dict[str, Integer | Real]:
        """The variables by name, as pymoo's mixed-variable algorithms take them."""
        reals = set(self._rapopt_scorer.space.reals.columns.tolist())
        return {
            f"x{column}": Real(bounds=(low, high))
            if column in reals
            else Integer(bounds=(int(low), int(high)))
            for column, (low, high) in enumerate(np.column_stack([self.xl, self.xu]).tolist())
        }

    def do(self, X: Any, return_values_of: list[str], *args: Any, **kwargs: Any) -> Any:
        """pymoo's evaluation of a population. Named variables are first put in order."""
        if isinstance(X, Mapping):
            X = [X]
        if len(X) and isinstance(X[0], Mapping):
            X = np.array([_as_vector(self, x) for x in X])
        return super().do(X, return_values_of, *args, **kwargs)

    def _evaluate(self, x: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        scores = _look_at(self, x)
        out["F"], out["G"] = scores.value[0], scores.constraints[0]

    def _evaluate_elementwise(
        self, X: ArrayLike, out: dict[str, Any], *args: Any, **kwargs: Any
    ) -> None:
        if runs_in_a_loop(self) and not overrides(self, "_evaluate"):
            # Nobody has asked to see each design, so numpy may score the population at once.
            scores = _look_at(self, X)
            out["F"], out["G"] = scores.value, scores.constraints
        else:
            super()._evaluate_elementwise(X, out, *args, **kwargs)

    def _rapopt_structure(self) -> Structure:
        refuse_series_rules(self.system)
        if self.system.groups:
            raise InputError(
                f"groups are given, but structure {self.system.structure!r} has a formula of its "
                "own; drop the one or the other."
            )
        precise = self.system_unavailability if overrides(self, "system_unavailability") else None
        return Formula(self.system.structure, self.system_availability, precise)


def overrides(problem: RedundancyProblem, *methods: str) -> bool:
    """Whether a subclass, or this very object, has its own version of any of the methods."""
    for name in methods:
        version = problem.__dict__.get(name, getattr(type(problem), name))
        if callable(version) and version is not getattr(RedundancyProblem, name):
            return True
    return False


def has_own_evaluation(problem: RedundancyProblem) -> bool:
    """Whether the problem changes its values or constraints in pymoo's way, as in `_evaluate`."""
    return overrides(problem, *_EVALUATION_METHODS)


def is_constrained(problem: RedundancyProblem) -> bool:
    """Whether anything but the limits and the target may rule a design out."""
    return has_own_evaluation(problem) or problem._rapopt_scorer.constraints.apply()


def runs_in_a_loop(problem: RedundancyProblem) -> bool:
    return isinstance(problem.elementwise_runner, LoopedElementwiseEvaluation)


def _look_at(problem: RedundancyProblem, vectors: ArrayLike) -> Scores:
    scorer, meter = problem._rapopt_scorer, problem._rapopt_meter
    designs = scorer.space.designs_of(vectors)
    scores = meter(designs) if meter else scorer.score(designs, remember=True)
    if not problem._rapopt_traded:
        return scores
    used = scorer.space.amounts_used(designs, problem._rapopt_traded)
    return scores._replace(value=np.column_stack([scores.value, used]))


def _as_vector(problem: RedundancyProblem, x: Any) -> Any:
    """Named variables in their order, or None if they are not the problem's."""
    if not isinstance(x, Mapping):
        return x
    names = [f"x{column}" for column in range(problem.n_var)]
    return [x[name] for name in names] if x.keys() == set(names) else None


def refuse_series_rules(system: System) -> None:
    """Refuse the rule that holds for series systems alone."""
    if system.shutoff == "system":
        raise InputError(
            f'shutoff = "system" is for series systems, not for structure {system.structure!r}.'
        )
