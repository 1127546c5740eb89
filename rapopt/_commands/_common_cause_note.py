"""The warning for a design whose figure rests on its components failing independently."""

from collections.abc import Iterator

from rap_problems import RedundancyProblem
from rap_problems._inner import Supposition, TooLargeError, scorer_of

from .. import _words as words
from .._result_data._rating import Rating

# A low share: the tables of IEC 61508-6 run from 0.5% to 10%.
_USUAL_SHARE = 0.02
_WORTH_SAYING = 2


def common_cause_note(problem: RedundancyProblem, rating: Rating) -> Iterator[str]:
    """What a modest common cause would do, if none is given and it would matter."""
    if any(subsystem.common_cause is not None for subsystem in problem.system.subsystems):
        return
    scorer, designs = scorer_of(problem), problem.encode(rating.design)[None]
    supposed = scorer.space.supposing(Supposition(common_cause=_USUAL_SHARE))
    try:
        down = float(scorer.structure.figures(supposed, designs).unavailability[0])
    except TooLargeError:
        return
    system, now = problem.system, rating._measured(problem.system.measure)[1]
    if down > _WORTH_SAYING * now:
        verb = "fall short by" if scorer.objective.counts_output else "be down"
        yield (
            "This figure rests on redundancy, and no common cause is given. If "
            f"{_USUAL_SHARE:.0%} of failures took out all like components at once, the design "
            f"would {verb} {words.yearly_loss(system, down)} a year, not "
            f"{words.yearly_loss(system, now)}. Give common_cause, or set it to 0."
        )
