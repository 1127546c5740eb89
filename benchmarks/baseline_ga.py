"""pymoo's integer GA as its manual sets it up: the baseline for the metaheuristics."""

import math

from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling

from rap_problems import RedundancyProblem


def documented_ga() -> GA:
    return GA(
        pop_size=25,
        sampling=IntegerRandomSampling(),
        crossover=SBX(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        mutation=PM(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        eliminate_duplicates=True,
    )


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
