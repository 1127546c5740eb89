"""Made-up runs, and scorers whose runs are a formula of the setting."""

from typing import Annotated

from algorithms import Parameter
from algorithms._running import Method
from rap_problems import Design, make_problem
from tests.cases import case
from tuning._runs import Reference, Runner, RunRecord, case_of
from tuning._settings import SettingScorer

CASE = case_of("first", make_problem(case("jahromi-1")))


def record(value, seed=1, history=None, status="feasible", algorithm="sa", parameters=None):
    """A run with a budget of 1,000 that ends at `value`, or with no design if that is None."""
    identity = (CASE.digest, algorithm, parameters or {}, seed, 1000)
    if value is None:
        return RunRecord(*identity, "not-found", 0.5, 1000, None, None, None, None, ())
    steps = tuple(history or [(1000, 0.5, value)])
    figures = (value, 1 - value / 100, value / 100)
    return RunRecord(*identity, status, 0.5, 1000, *figures, Design((2, 3), (1, 1)), steps)


def reference(value=1.0, proved=True):
    return Reference(CASE, record(value, status="optimal" if proved else "feasible"))


def toy(
    x: Annotated[float, Parameter(search=(0, 1))] = 0.9,
    idle: Annotated[float, Parameter(search=(0, 1))] = 0.5,
): ...


class FormulaWorkers:
    def __init__(self, formula, count):
        self.formula, self.count, self.made = formula, count, 0

    def perform(self, tasks):
        for task in tasks:
            self.made += 1
            value = self.formula(seed=task.seed, **task.method.setting)
            yield record(value, task.seed, algorithm="toy", parameters=dict(task.method.parameters))


def scorer_of(formula, workers=1):
    """`formula(seed, x, idle)` gives a run's value, of which the optimum is 1."""
    runner = Runner(FormulaWorkers(formula, workers))
    return SettingScorer(runner, Method("toy", toy, {}), [reference()], 1000)
