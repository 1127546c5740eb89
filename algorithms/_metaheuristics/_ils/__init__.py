"""Iterated local search with a price on every constraint.

Within tight limits a design improves only by trades, and good trades are rare among all pairs of
changes. With a Lagrange multiplier as the price of each constraint, a change can be judged alone.
All that the search knows of a change comes from the scores of designs that it has paid for.

`_search` tells the whole story. Its stages are `_fitting`, `_kicks` or `_flood`, and `_descent`.
The constants were chosen on generated lines and networks, with other seeds than those that judge.
"""

from ._algorithm import ILS

__all__ = ["ILS"]
