"""The tuned numbers of the knapsack. Any values give true bounds."""

# The dual.

# The most cuts: a number, and more for each limit. Stopping early only weakens the bound.
MOST_CUTS, CUTS_A_LIMIT = 60, 25

# The core.

# The first search is small, since the design that it finds narrows the gap for the next. Its core
# has this many options beyond one for each subsystem, and its beam is this wide.
FIRST_CORE = 64
FIRST_WIDTH = 512
# Both grow by a factor, so that all the searches together cost little more than the last.
CORE_GROWTH, WIDENING = 2, 4
# The beam's memory grows with its width times its levels, and each level's work with its width.
MOST_BEAM_CELLS = 30_000_000
MOST_WIDTH = 150_000
# Subsystems that are alike tie in so many ways that, from this many on, counting them is quicker.
MANY_TWINS = 20
# A beam has stalled unless it closes this share of the gap for each unit of its width, or else the
# ample share. HiGHS then takes over, provided that the candidates are few enough for it.
SHARE_A_WIDTH, AMPLE_SHARE = 5e-5, 0.5
FEW_FOR_HIGHS = 4_000

# The beam.

# The most children to bound in one batch, which keeps its arrays small and the deadline near.
CHILDREN_AT_ONCE = 6_250
# With no more children than this, dominance and sharper bounds cost more than they save.
FEW_CHILDREN = 40
# The most children to hold, as a multiple of the width, until the dominated ones are dropped.
SURPLUS = 8
# Each shift goes so far that this many later options have a reduced cost below 0.
SHIFT_RANKS = (1, 5)
# Finding shifts takes a pass over all later options, so this many levels share them.
LEVELS_A_SHIFT = 4
# A full grid has 3^limits - 1 directions. Past this many limits, some random ones stand in for it.
MOST_GRID_LIMITS, RANDOM_DIRECTIONS = 3, 16
