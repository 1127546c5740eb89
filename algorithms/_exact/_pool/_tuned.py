"""The tuned numbers of the searches with a pool. Any values give true bounds."""

# The depths to list at first, each with the most rows at which that depth is still cheap.
FIRST_DEPTHS = ((8, 1_000), (4, 300_000))
# The depth to start from if those are too large or take too long.
SHALLOWEST = 2
# The steps that the search for a cheaper design of the same value may take. It proves nothing.
STEPS_FOR_TIES = 60

# The widest beam of a search that only bounds some sizes of the pool.
EFFORT_FOR_SIZES = 200

# The terms are worked out again while dropping options raises the least load by this share.
WORTH_A_PASS = 0.01
# The widest beam for a node's knapsack at first. If that is too narrow, it grows by this factor.
FIRST_EFFORT, MORE_EFFORT = 2_048, 8
# A knapsack counts as solved when its own gap is under this share of the node's.
CLOSE_ENOUGH = 0.2
# After this many steps, a new best design is improved by a descent, if the gap is still so wide.
STEPS_A_DESCENT, WIDE_GAP = 25, 0.03
# The crowding leaves out the states with more in repair than this, beyond twice the pool; and those
# whose chance has a logarithm below the second.
MOST_IN_REPAIR, LEAST_LOG_CHANCE = 400, -100
# The most ways to build a module, times their numbers in repair.
MOST_CELLS = 3_000_000
# Under a demand: the sweeps for the bound at one size, and the designs that are rated in one call.
STEPS_UNDER_A_DEMAND, RATED_AT_ONCE = 8, 500

# A descent's changes do not quite add up. So after a step that fails, each is charged the next of
# these shares of a subsystem's mean loss, which leaves only those that are well worth it.
CHARGES = (0, 0.03, 0.1, 0.3, 1)
# A step need not prove anything, so its beam is the narrowest.
DESCENT_EFFORT = 0
