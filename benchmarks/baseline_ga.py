"""pymoo's integer GA as its manual sets it up: the baseline for the metaheuristics."""

import math

from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling

from algorithms import FeasibleSampling, LimitRepair
from rap_problems import RedundancyProblem


def _integer_ga(**operators) -> GA:
    return GA(
        pop_size=25,
        crossover=SBX(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        mutation=PM(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        eliminate_duplicates=True,
        **operators,
    )


def documented_ga() -> GA:
    return _integer_ga(sampling=IntegerRandomSampling())


def repaired_ga() -> GA:
    """The same GA, given rapopt's sampling and repair and nothing else of it."""
    return _integer_ga(sampling=FeasibleSampling(), repair=LimitRepair())


class PlainProblem(ElementwiseProblem):
    """The paper's model in plain Python, one design at a time, within the same bounds as ours."""

    def __init__(self, problem: RedundancyProblem) -> None:
        self.subsystems, self.limits = problem.system.subsystems, problem.system.limits
        super().__init__(
            n_var=problem.n_var, n_ieq_constr=3, xl=problem.xl, xu=problem.xu, vtype=int
        )

    def _evaluate(self, x, out, *args, **kwargs) -> None:
        counts = x.tolist()
        loss = cost = weight = volume = 0.0
        for subsystem, n, r in zip(
            self.subsystems, counts, counts[len(self.subsystems) :], strict=False
        ):
            ratio, state, total = subsystem.failure_rate / subsystem.repair_rate, 1.0, 1.0
            for failed in range(1, int(n) - subsystem.k + 2):
                state *= ratio * (n - failed + 1) / min(failed, r)
                total += state
            loss -= math.log1p(-state / total)
            cost += n * subsystem.cost + r * subsystem.repairman_cost
            weight += n * subsystem.weight
            volume += n * subsystem.volume
        used = {"cost": cost, "weight": weight, "volume": volume}
        out["F"], out["G"] = loss, [used[name] - self.limits[name] for name in used]
