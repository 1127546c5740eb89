"""The exact solvers for subsystems that share one crew: in a line, in a tree, and under a demand.

Each first rules out sizes of the pool, by problems in which the subsystems are independent and no
worse off. That gives a good design and a bound within moments. The proof comes after that.
"""
