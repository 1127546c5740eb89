"""The exact solver for a line whose subsystems share one crew.

The line's loss is the sum of the *terms* -ln P(j is up | all before j are up). A term depends on
the other subsystems only through the load that they put on the pool, and more load never helps. So
under the others' least load each option has a least term, and those make a knapsack whose optimum
is a bound. Dropping options and branching raise the least load, until the bound is met.
"""
