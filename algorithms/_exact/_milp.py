"""Hand a core that is too wide for the beam to HiGHS."""

import highspy
import numpy as np

from .._deadline import Deadline
from ._dual import new_highs
from ._knapsack import Knapsack
from ._search import SEARCH_GAP, Incumbent

# HiGHS's tolerances are absolute, so the best value so far is scaled to this.
_SCALED_VALUE = 1e5


def solve_with_highs(core: Knapsack, best: Incumbent, deadline: Deadline) -> None:
    """Offer `best` the optimum of `core`, which must hold every option that can beat it."""
    least = core.least(core.values)
    reference = best.value if np.isfinite(best.value) else core.values.sum()
    scale = _SCALED_VALUE / max(reference, 1e-300)
    highs = _model(core, (core.values - core.spread(least)) * scale)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", SEARCH_GAP * _SCALED_VALUE / 2)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    if best.choice is not None and (start := np.isin(core.rows, best.choice)).sum() == len(least):
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(float))
    while True:
        deadline.check()
        highs.setOptionValue("time_limit", deadline.left)
        _run(highs, deadline)
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            best.prove(np.inf)
            return
        info = highs.getInfo()
        bound = least.sum() + info.mip_dual_bound / scale
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return
        picks = core.argmin(-np.array(highs.getSolution().col_value))
        rows, value, cost = core.summary(picks)
        if core.fits(picks):
            best.offer(rows, value, cost)
        best.prove(bound)
        if best.settled or value >= best.good_enough:
            return
        # It was over a limit by less than HiGHS's tolerance: forbid it, and solve again.
        highs.addRow(0, len(picks) - 1, len(picks), picks.astype(np.int32), np.ones(len(picks)))


def _model(core: Knapsack, objective: np.ndarray) -> highspy.Highs:
    highs, size = new_highs(), len(objective)
    columns = np.arange(size, dtype=np.int32)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, columns, objective)
    highs.changeColsIntegrality(size, columns, np.ones(size, dtype=np.uint8))
    ones = np.ones(len(core.starts))
    highs.addRows(len(ones), ones, ones, size, core.starts.astype(np.int32), columns, np.ones(size))
    for usage, room in zip(core.usage, core.room, strict=True):
        unit = usage.max() / 1000 or 1.0
        highs.addRow(-np.inf, room / unit, size, columns, usage / unit)
    return highs


def _run(highs: highspy.Highs, deadline: Deadline) -> None:
    """Solve in a thread of HiGHS's own, so that Ctrl-C reaches Python."""
    highs.HandleUserInterrupt = True
    thread = highs.startSolve()
    with deadline.guard():
        while not highs.wait(0.1)[0]:
            pass
    if deadline.interrupted:
        highs.cancelSolve()
    thread.join()
