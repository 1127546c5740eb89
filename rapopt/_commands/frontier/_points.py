"""Rate a frontier's designs within its time limit. In a large plant that outweighs the search."""

from algorithms._core import Deadline
from algorithms._running import Front
from rap_problems import RedundancyProblem
from rap_problems._core import Ints
from rap_problems._problem import space_of

from ..._rating import Rating, rate

# The seconds that rating may go on after the limit, and after Ctrl-C.
_OVERTIME, _AFTER_CTRL_C = 0.5, 1.5
# About what it takes to write one subsystem of one design as JSON.
_SECONDS_A_ROW = 5e-5
_BOTH_ENDS = 2


class PointRater:
    """Rates up to `points` designs. It starts with the smallest, to learn how long one takes."""

    def __init__(
        self, problem: RedundancyProblem, column: int, points: int, deadline: Deadline
    ) -> None:
        self._problem, self._points = problem, points
        self._deadline, self._kept_for_result = deadline, deadline.kept_back
        self._seconds_to_write = _SECONDS_A_ROW * space_of(problem).size
        self._known: dict[bytes, Rating] = {}
        self._seconds_to_rate = 0.0
        if space_of(problem).fits(smallest := space_of(problem).smallest_design(column)):
            self._rated(smallest)

    def seconds_to_keep(self, designs: int) -> float:
        """How long before the limit a search must end that has so many designs."""
        needed = min(designs, self._points) * (self._seconds_to_rate + self._seconds_to_write)
        return self._kept_for_result + needed - _OVERTIME

    def ratings(self, front: Front) -> tuple[Rating, ...]:
        """As many of its designs as there is time for, and at least two, by rising use."""
        deadline, found = self._deadline, dict[int, Rating]()
        end = deadline.limit - self._kept_for_result + _OVERTIME
        with deadline.until_interrupted():
            for place in front.spread.tolist():
                if deadline.interrupted:
                    end = min(end, deadline.elapsed + _AFTER_CTRL_C)
                needed = self._seconds_to_rate + (len(found) + 1) * self._seconds_to_write
                if len(found) >= _BOTH_ENDS and deadline.elapsed + needed > end:
                    break
                found[place] = self._rated(front.designs[place])
                deadline.report_if_due()
        if len(front.designs) and not found:
            raise KeyboardInterrupt
        return tuple(found[place] for place in sorted(found))

    def _rated(self, design: Ints) -> Rating:
        if (key := design.tobytes()) not in self._known:
            began = self._deadline.elapsed
            self._known[key] = rate(self._problem, design)
            self._seconds_to_rate = self._deadline.elapsed - began
        return self._known[key]
