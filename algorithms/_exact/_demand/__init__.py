"""The exact solver for a line of blocks under a demand curve.

There U = Σ w_l · (1 - exp(-X_l)), where X_l is the sum of the blocks' losses at threshold l.
That is concave in X. So within a range of each X_l it lies above its secants, which are linear, and
a linear U makes the problem a knapsack. The knapsack bounds a sweep through the blocks that
keeps each partial design's true X. Where the sweep grows too wide, the ranges are split.
"""
