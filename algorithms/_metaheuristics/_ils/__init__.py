"""Iterated local search with a price on every constraint.

Within tight limits a design improves only by trades, and good trades are rare among all pairs of
changes. With a Lagrange multiplier as the price of each constraint, a change can be judged alone.
All that the search knows of a change comes from the scores of designs that it has paid for.

Its constants were chosen with `benchmarks/metaheuristic_quality.py --choosing`.
"""

from ._algorithm import ILS

__all__ = ["ILS"]
