"""Hand a core that does not suit the beam to HiGHS.

That is one on which the beam stalls or would need too much memory, or one of mostly identical
subsystems, where HiGHS only has to count how many take each option.
"""

import threading

import highspy
import numpy as np

from rap_problems._core import Floats, Ints, TooLargeError

from ..._core import Deadline
from .._search._incumbent import SEARCH_GAP, Incumbent
from ._dual import new_highs
from ._knapsack import Knapsack

# HiGHS's tolerances are absolute, so the best value so far is scaled to this.
_SCALED_VALUE = 1e5
# highspy refuses to start a thread while that of any other model is running.
_ONE_AT_A_TIME = threading.Lock()
# The longest that Ctrl-C goes unnoticed.
_POLL_SECONDS = 0.1
# Each limit's row is scaled so that its largest use is this, since HiGHS's tolerances are absolute.
_SCALED_USAGE = 1000


def solve_with_highs(core: Knapsack, best: Incumbent, deadline: Deadline) -> None:
    """Offer `best` the optimum of `core`, which must hold every option that can beat it."""
    model = _Model(core, [[subsystem] for subsystem in range(len(core.starts))], best)
    while (choice := model.solve(deadline)) is not None and not best.settled:
        if best.turned_away:
            best.prove(np.inf)  # This ends the search, which is then repeated in narrower limits.
            return
        # It was over a limit by less than HiGHS's tolerance.
        model.forbid(choice)
    if not best.settled:
        deadline.check()
        raise TooLargeError("HiGHS could not finish the proof; use a metaheuristic.")


def count_twins(core: Knapsack, best: Incumbent, deadline: Deadline) -> None:
    """Solve for how many of each set of twins take each option, since which ones is no matter."""
    _Model(core, core.twins(), best).solve(deadline)


class _Model:
    """The core as an integer program: how many of each set of twins take each option."""

    def __init__(self, core: Knapsack, twins: list[list[int]], best: Incumbent) -> None:
        self._core, self._best = core, best
        self._subsystems = np.concatenate(twins)
        leaders = [alike[0] for alike in twins]
        copies = np.array([len(alike) for alike in twins], dtype=float)
        sizes = core.sizes[leaders]
        starts = (np.cumsum(sizes) - sizes).astype(np.int32)
        columns = np.arange(sizes.sum(), dtype=np.int32)
        # Each column's place within its subsystem.
        self._places = columns - np.repeat(starts, sizes)
        options = np.repeat(core.starts[leaders], sizes) + self._places

        least = core.least(core.values)
        reference = best.value if np.isfinite(best.value) else core.values.sum()
        self._offset, self._scale = least.sum(), _SCALED_VALUE / max(reference, 1e-300)
        objective = (core.values - core.spread(least))[options] * self._scale

        self._highs = highs = new_highs()
        size = len(columns)
        highs.addVars(size, np.zeros(size), np.repeat(copies, sizes))
        highs.changeColsCost(size, columns, objective)
        highs.changeColsIntegrality(size, columns, np.ones(size, dtype=np.uint8))
        highs.addRows(len(twins), copies, copies, size, starts, columns, np.ones(size))
        for usage, room in zip(core.usage[:, options], core.room, strict=True):
            unit = usage.max() / _SCALED_USAGE or 1.0
            highs.addRow(-np.inf, room / unit, size, columns, usage / unit)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", SEARCH_GAP * _SCALED_VALUE / 2)
        highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
        highs.HandleUserInterrupt = True
        # Start from the best choice so far, if the core holds it.
        chosen = np.isin(core.rows, () if best.choice is None else best.choice)
        if chosen.sum() == len(least):
            first_columns = np.repeat(starts, copies.astype(np.int64))
            taken = first_columns + (np.flatnonzero(chosen) - core.starts)[self._subsystems]
            highs.setSolution(size, columns, np.bincount(taken, minlength=size).astype(float))

    def solve(self, deadline: Deadline) -> Ints | None:
        """Tell the incumbent what HiGHS finds and proves, and return its choice, if any."""
        core, best, highs = self._core, self._best, self._highs
        _run(highs, deadline)
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            best.prove(np.inf)
            return None
        info = highs.getInfo()
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        counts: Floats = np.rint(highs.getSolution().col_value)
        choice = core.starts.copy()
        choice[self._subsystems] += np.repeat(self._places, counts.astype(np.int64))
        if core.fits(choice):
            best.offer(*core.summary(choice))
        best.prove(self._offset + info.mip_dual_bound / self._scale)
        return choice

    def forbid(self, choice: Ints) -> None:
        """Rule out one choice, in a model without twins."""
        size = len(choice)
        self._highs.addRow(0, size - 1, size, choice.astype(np.int32), np.ones(size))


def _run(highs: highspy.Highs, deadline: Deadline) -> None:
    """Solve in a thread of HiGHS's own, so that Ctrl-C reaches Python."""
    while not _ONE_AT_A_TIME.acquire(timeout=min(_POLL_SECONDS, deadline.left)):
        deadline.check()
    try:
        deadline.check()
        highs.setOptionValue("time_limit", deadline.left)
        thread = highs.startSolve()
        with deadline.guard():
            while not highs.wait(_POLL_SECONDS)[0]:
                deadline.report_if_due()
        if deadline.interrupted:
            highs.cancelSolve()
        thread.join()
    finally:
        _ONE_AT_A_TIME.release()
